#include "platform/pty.h"

#include <asm/termbits.h> /* termios2 has any baud rate, but cannot be included with termios.h */
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/inotify.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "platform/serial_device.h"
#include "util/minmax.h"

/* Writers are stopped when as much is waiting as a serial driver would hold. If we merely stopped
 * reading, the kernel would take 20 KB more, and drop most of it when a client flushes the port. */
enum { HIGH_WATER = 4096, LOW_WATER = HIGH_WATER / 2 };
enum { EVENT_BYTES_PER_TURN = 16384 };

/* So many clients that the last never seems to leave. */
enum { UNCOUNTED = INT_MAX / 2 };

struct pty {
    int master;
    int slave;   /* held open, or the master would poll as hung up once a client has left */
    int inotify; /* reports each open and close; -1 if the system has no watches left */
    int watch;   /* of the terminal itself */
    int clients;
    bool stopped;
    char path[64];
    const char *symlink; /* or NULL */
};

static bool open_ends(struct pty *pty)
{
    pty->master = posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
    if (pty->master < 0 || grantpt(pty->master) != 0 || unlockpt(pty->master) != 0 ||
        ptsname_r(pty->master, pty->path, sizeof pty->path) != 0)
        return false;
    pty->slave = open(pty->path, O_RDWR | O_NOCTTY | O_CLOEXEC);
    return pty->slave >= 0;
}

/* inotify merges an event with an equal one before it, which would spoil the count of clients. The
 * directory is watched only so that its events come between them. */
static void watch_clients(struct pty *pty)
{
    pty->inotify = inotify_init1(IN_NONBLOCK | IN_CLOEXEC);
    pty->watch = inotify_add_watch(pty->inotify, pty->path, IN_OPEN | IN_CLOSE);
    if (pty->watch < 0 || inotify_add_watch(pty->inotify, "/dev/pts", IN_OPEN | IN_CLOSE) < 0)
        pty->clients = UNCOUNTED;
}

struct pty *pty_open(uint32_t baud, struct error *error)
{
    struct pty *pty = malloc(sizeof *pty);
    if (pty)
        *pty = (struct pty){.master = -1, .slave = -1, .inotify = -1};
    if (!pty || !open_ends(pty) || !serial_make_raw(pty->slave, baud, false)) {
        error_set_errno(error, "cannot make a pseudo-terminal");
        pty_close(pty);
        return NULL;
    }
    watch_clients(pty);
    return pty;
}

const char *pty_path(const struct pty *pty)
{
    return pty->path;
}

static bool read_link(const char *path, char target[PATH_MAX])
{
    ssize_t length = readlink(path, target, PATH_MAX - 1);
    target[length < 0 ? 0 : length] = '\0';
    return length >= 0;
}

static bool is_later(struct timespec a, struct timespec b)
{
    return a.tv_sec != b.tv_sec ? a.tv_sec > b.tv_sec : a.tv_nsec > b.tv_nsec;
}

/* After kill -9 the link dangles, until its terminal's number is given out again. A terminal that
 * is newer than the link is therefore not the one that the link was made for. */
static bool is_stale(const char *path, const char *target, const char *terminal)
{
    struct stat link, destination;
    if (stat(path, &destination) != 0)
        return errno == ENOENT;
    if (strcmp(target, terminal) == 0)
        return true;
    return strncmp(target, "/dev/pts/", strlen("/dev/pts/")) == 0 && lstat(path, &link) == 0 &&
           is_later(destination.st_ctim, link.st_mtim);
}

bool pty_make_symlink(struct pty *pty, const char *path, struct error *error)
{
    char target[PATH_MAX];
    if (read_link(path, target)) {
        if (!is_stale(path, target, pty->path))
            return error_set(error,
                             "--port %s is already a link to %s; remove it, or name another path",
                             path, target);
        unlink(path);
    }
    if (symlink(pty->path, path) == 0) {
        pty->symlink = path;
        return true;
    }
    if (errno == EEXIST)
        return error_set(error, "--port %s exists and will not be replaced; name a new path", path);
    return error_set_errno(error, "--port %s: cannot make the link", path);
}

void pty_close(struct pty *pty)
{
    if (!pty)
        return;
    char target[PATH_MAX];
    if (pty->symlink && read_link(pty->symlink, target) && strcmp(target, pty->path) == 0)
        unlink(pty->symlink);
    const int descriptors[] = {pty->inotify, pty->slave, pty->master};
    for (size_t i = 0; i < COUNT(descriptors); i++)
        if (descriptors[i] >= 0)
            close(descriptors[i]);
    free(pty);
}

void pty_watch(const struct pty *pty, bool wants_input, struct pollset *pollset)
{
    pollset_add(pollset, pty->inotify, POLLIN);
    if (wants_input)
        pollset_add(pollset, pty->master, POLLIN);
}

/* Our slave descriptor would keep alive what the last close of a real port ends: a client's
 * TIOCEXCL, and the input that it left unread. */
static void handle_close(struct pty *pty)
{
    ioctl(pty->slave, TIOCNXCL);
    if (pty->clients > 0 && --pty->clients == 0)
        ioctl(pty->slave, TCFLSH, TCIFLUSH);
}

enum pty_opening pty_handle_open_close(struct pty *pty)
{
    enum pty_opening opening = PTY_NOT_OPENED;
    char events[EVENT_BYTES_PER_TURN];
    ssize_t size = read(pty->inotify, events, sizeof events);
    struct inotify_event event;
    for (ssize_t at = 0; at < size; at += (ssize_t)(sizeof event + event.len)) {
        memcpy(&event, events + at, sizeof event);
        if (event.mask & IN_Q_OVERFLOW)
            pty->clients = UNCOUNTED;
        else if (event.wd == pty->watch && event.mask & IN_CLOSE)
            handle_close(pty);
        else if (event.wd == pty->watch && pty->clients++ == 0)
            opening = PTY_OPENED_AFRESH;
        else if (event.wd == pty->watch && opening == PTY_NOT_OPENED)
            opening = PTY_OPENED_AGAIN;
    }
    return opening;
}

void pty_get_settings(const struct pty *pty, uint32_t *baud, bool *odd_parity,
                      bool *translates_newlines)
{
    struct termios2 settings;
    if (ioctl(pty->master, TCGETS2, &settings) != 0)
        return;
    *baud = settings.c_ospeed;
    *odd_parity = settings.c_cflag & PARODD;
    *translates_newlines =
        (settings.c_oflag & OPOST) && (settings.c_oflag & (ONLCR | OCRNL | ONOCR));
}

void pty_throttle(struct pty *pty, size_t unsent)
{
    bool stop = unsent >= (pty->stopped ? LOW_WATER : HIGH_WATER);
    if (stop != pty->stopped)
        ioctl(pty->slave, TCXONC, stop ? TCOOFF : TCOON);
    pty->stopped = stop;
}

size_t pty_read(struct pty *pty, uint8_t *bytes, size_t capacity)
{
    ssize_t count = read(pty->master, bytes, capacity);
    return count > 0 ? (size_t)count : 0;
}

void pty_write(struct pty *pty, const uint8_t *bytes, size_t count)
{
    ssize_t written = count > 0 && pty->clients > 0 ? write(pty->master, bytes, count) : 0;
    (void)written;
}
