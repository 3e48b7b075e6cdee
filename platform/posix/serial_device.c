#include "platform/serial_device.h"

#include <errno.h>
#include <fcntl.h>
#include <grp.h>
#include <inttypes.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "platform/posix/internal.h"

struct serial_device {
    int descriptor;
    struct watch *watch;
    int rts; /* as last set, or -1 */
};

/* ---- Opening ---- */

/* Programs claim a port in either of two ways. */
static bool claim(int descriptor)
{
    if (!isatty(descriptor))
        return false;
    if (!serial_is_exclusive(descriptor) && flock(descriptor, LOCK_EX | LOCK_NB) == 0)
        return true;
    errno = EBUSY;
    return false;
}

/* Debian's is dialout, and Arch's uucp. */
static const char *group_to_join(const char *path)
{
    struct stat status;
    bool has_group = stat(path, &status) == 0 && status.st_gid != 0 && status.st_mode & S_IRGRP;
    const struct group *group = has_group ? getgrgid(status.st_gid) : NULL;
    return group ? group->gr_name : "dialout";
}

static bool means_missing(int reason)
{
    return reason == ENOENT || reason == ENODEV || reason == ENXIO;
}

static void explain(const char *path, uint32_t baud, int reason, struct error *error)
{
    if (means_missing(reason))
        error_set(error,
                  "--device %s: there is no such port; plug the adapter in, and find its name with "
                  "`ls /dev/ttyUSB* /dev/ttyACM*`",
                  path);
    else if (reason == EACCES || reason == EPERM)
        error_set(error,
                  "--device %s: permission denied; run `sudo usermod -aG %s $USER`, then log out "
                  "and in again",
                  path, group_to_join(path));
    else if (reason == EBUSY)
        error_set(error,
                  "--device %s: the port is in use; close the program that has it, such as a "
                  "serial monitor (`fuser -v` names it)",
                  path);
    else if (reason == ENOTTY || reason == EISDIR)
        error_set(error,
                  "--device %s is not a serial port; name one such as /dev/ttyUSB0, or play a file "
                  "with `vfdemu replay`",
                  path);
    else
        error_set(error, "--device %s: cannot open it at %" PRIu32 " baud: %s", path, baud,
                  strerror(reason));
}

struct serial_device *serial_device_open(struct loop *loop, const char *path, uint32_t baud,
                                         bool *is_missing, struct error *error)
{
    struct serial_device *device = malloc(sizeof *device);
    int descriptor = device ? open(path, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC) : -1;
    if (descriptor >= 0 && claim(descriptor) && serial_make_raw(descriptor, baud, true) &&
        (device->watch = watch_open(loop, descriptor))) {
        ioctl(descriptor, TIOCEXCL);
        device->descriptor = descriptor;
        device->rts = -1;
        return device;
    }
    *is_missing = means_missing(errno);
    explain(path, baud, errno, error);
    descriptor_close(descriptor);
    free(device);
    return NULL;
}

void serial_device_close(struct serial_device *device)
{
    if (!device)
        return;
    ioctl(device->descriptor, TIOCNXCL);
    handle_close(device->watch);
    close(device->descriptor);
    free(device);
}

void serial_device_watch(const struct serial_device *device, bool wants_input)
{
    watch_want_input(device->watch, wants_input);
}

bool serial_device_is_unplugged(const struct serial_device *device)
{
    return descriptor_has_event(device->descriptor, POLLHUP | POLLERR | POLLNVAL);
}

/* ---- Bytes and lines ---- */

size_t serial_device_read(struct serial_device *device, uint8_t *bytes, size_t capacity)
{
    ssize_t count = read(device->descriptor, bytes, capacity);
    return count > 0 ? (size_t)count : 0;
}

void serial_device_write(struct serial_device *device, const uint8_t *bytes, size_t count)
{
    ssize_t written = count > 0 ? write(device->descriptor, bytes, count) : 0;
    (void)written;
}

/* Each change is a USB transfer, so only changes are made. */
void serial_device_set_rts(struct serial_device *device, bool asserted)
{
    if (device->rts != asserted)
        ioctl(device->descriptor, asserted ? TIOCMBIS : TIOCMBIC, &(int){TIOCM_RTS});
    device->rts = asserted;
}
