#include "platform/serial_device.h"

#include <asm/termbits.h> /* termios2 has any baud rate, but cannot be included with termios.h */
#include <errno.h>
#include <fcntl.h>
#include <grp.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "platform/log.h"
#include "platform/socket.h"
#include "util/minmax.h"

#define RETRY_INTERVAL (100 * DURATION_MS)

struct serial_device {
    const char *path;
    uint32_t baud;
    int descriptor; /* -1 while it is unplugged */
    int rts;        /* as last set, or -1 */
    uint64_t retry_at;
    int failures; /* to open it, since it was last missing */
};

/* ---- Opening ---- */

/* Older tools, stty among them, can read only the rates that have a code. */
static tcflag_t code_of_baud(uint32_t baud)
{
    static const struct {
        uint32_t baud;
        tcflag_t code;
    } codes[] = {{1200, B1200},   {2400, B2400},   {4800, B4800},   {9600, B9600},
                 {19200, B19200}, {38400, B38400}, {57600, B57600}, {115200, B115200}};
    for (size_t i = 0; i < COUNT(codes); i++)
        if (codes[i].baud == baud)
            return codes[i].code;
    return BOTHER;
}

bool serial_make_raw(int descriptor, uint32_t baud, bool mark_errors)
{
    struct termios2 settings;
    if (ioctl(descriptor, TCGETS2, &settings) != 0)
        return false;
    settings.c_iflag = mark_errors ? INPCK | PARMRK : 0;
    settings.c_oflag = settings.c_lflag = 0;
    settings.c_cflag = CS8 | CREAD | CLOCAL | code_of_baud(baud);
    settings.c_ispeed = settings.c_ospeed = baud;
    settings.c_cc[VMIN] = 1;
    settings.c_cc[VTIME] = 0;
    return ioctl(descriptor, TCSETS2, &settings) == 0;
}

/* Programs claim a port in either of two ways, and the kernel does not hold root to TIOCEXCL. */
static bool claim(int descriptor)
{
    int exclusive = 0;
    if (ioctl(descriptor, TIOCGEXCL, &exclusive) != 0 && !isatty(descriptor))
        return false;
    if (!exclusive && flock(descriptor, LOCK_EX | LOCK_NB) == 0)
        return true;
    errno = EBUSY;
    return false;
}

/* Returns 0 or an error number. */
static int connect_device(struct serial_device *device)
{
    int descriptor = open(device->path, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
    if (descriptor < 0)
        return errno;
    if (!claim(descriptor) || !serial_make_raw(descriptor, device->baud, true)) {
        int reason = errno;
        close(descriptor);
        return reason;
    }
    ioctl(descriptor, TIOCEXCL);
    device->descriptor = descriptor;
    device->rts = -1;
    return 0;
}

/* Debian's is dialout, and Arch's uucp. */
static const char *group_to_join(const char *path)
{
    struct stat status;
    bool has_group = stat(path, &status) == 0 && status.st_gid != 0 && status.st_mode & S_IRGRP;
    const struct group *group = has_group ? getgrgid(status.st_gid) : NULL;
    return group ? group->gr_name : "dialout";
}

static bool is_missing(int reason)
{
    return reason == ENOENT || reason == ENODEV || reason == ENXIO;
}

static void explain(const struct serial_device *device, int reason, struct error *error)
{
    const char *path = device->path;
    if (is_missing(reason))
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
        error_set(error, "--device %s: cannot open it at %" PRIu32 " baud: %s", path, device->baud,
                  strerror(reason));
}

struct serial_device *serial_device_open(const char *path, uint32_t baud, struct error *error)
{
    struct serial_device *device = error_if_null(malloc(sizeof *device), error);
    if (!device)
        return NULL;
    *device = (struct serial_device){.path = path, .baud = baud, .descriptor = -1};
    int reason = connect_device(device);
    if (reason == 0)
        return device;
    explain(device, reason, error);
    free(device);
    return NULL;
}

static void disconnect(struct serial_device *device)
{
    ioctl(device->descriptor, TIOCNXCL);
    socket_close(&device->descriptor);
}

void serial_device_close(struct serial_device *device)
{
    if (device && device->descriptor >= 0)
        disconnect(device);
    free(device);
}

/* ---- Unplugging ---- */

/* Even with no events asked for, poll() reports a hang-up. */
void serial_device_watch(const struct serial_device *device, bool wants_input,
                         struct pollset *pollset)
{
    pollset_add(pollset, device->descriptor, wants_input ? POLLIN : 0);
    if (device->descriptor < 0)
        pollset_until(pollset, device->retry_at);
}

/* A port that has just appeared is briefly forbidden or busy, while the system sets it up. */
static void report_if_lasting(struct serial_device *device, int reason)
{
    device->failures = is_missing(reason) ? 0 : device->failures + 1;
    if (device->failures != (int)(2 * DURATION_SECOND / RETRY_INTERVAL))
        return;
    struct error error;
    explain(device, reason, &error);
    log_message("%s", error.message);
}

bool serial_device_reconnect(struct serial_device *device, uint64_t now)
{
    struct pollfd state = {.fd = device->descriptor};
    if (poll(&state, 1, 0) > 0) {
        disconnect(device);
        log_message("%s was unplugged; waiting for it to come back", device->path);
    }
    if (device->descriptor >= 0 || now < device->retry_at)
        return false;
    device->retry_at = now + RETRY_INTERVAL;
    int reason = connect_device(device);
    if (reason != 0) {
        report_if_lasting(device, reason);
        return false;
    }
    device->failures = 0;
    log_message("%s is back", device->path);
    return true;
}

/* ---- Bytes and lines ---- */

size_t serial_device_read(struct serial_device *device, uint8_t *bytes, size_t capacity)
{
    ssize_t count = device->descriptor >= 0 ? read(device->descriptor, bytes, capacity) : 0;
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
