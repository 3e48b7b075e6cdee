#include "platform/pty.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>
#include <uv.h>

#include "platform/posix/internal.h"

/* Writers are stopped when as much is waiting as a serial driver would hold. If we merely stopped
 * reading, the kernel would take 20 KB more, and drop most of it when a client flushes the port. */
enum { HIGH_WATER = 4096, LOW_WATER = HIGH_WATER / 2 };

/* So many clients that the last never seems to leave. */
enum { UNCOUNTED = INT_MAX / 2 };

struct pty {
    int master;
    int slave; /* held open, or the master would poll as hung up once a client has left */
    struct watch *watch;
    struct client_events *events; /* or NULL */
    int clients;
    bool stopped;
    char path[64];
    const char *symlink; /* or NULL */
};

static bool open_ends(struct pty *pty)
{
    const char *path;
    pty->master = posix_openpt(O_RDWR | O_NOCTTY);
    if (pty->master < 0 || fcntl(pty->master, F_SETFD, FD_CLOEXEC) != 0 ||
        grantpt(pty->master) != 0 || unlockpt(pty->master) != 0 || !(path = ptsname(pty->master)))
        return false;
    snprintf(pty->path, sizeof pty->path, "%s", path);
    pty->slave = open(pty->path, O_RDWR | O_NOCTTY | O_CLOEXEC);
    return pty->slave >= 0 && fcntl(pty->master, F_SETFL, O_NONBLOCK) == 0;
}

struct pty *pty_open(struct loop *loop, uint32_t baud, struct error *error)
{
    struct pty *pty = malloc(sizeof *pty);
    if (pty)
        *pty = (struct pty){.master = -1, .slave = -1};
    if (!pty || !open_ends(pty) || !serial_make_raw(pty->slave, baud, false) ||
        !(pty->watch = watch_open(loop, pty->master))) {
        error_set_errno(error, "cannot make a pseudo-terminal");
        pty_close(pty);
        return NULL;
    }
    if (!(pty->events = client_events_open(loop, pty->path)))
        pty->clients = UNCOUNTED;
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

static bool is_later(uv_timespec_t a, uv_timespec_t b)
{
    return a.tv_sec != b.tv_sec ? a.tv_sec > b.tv_sec : a.tv_nsec > b.tv_nsec;
}

/* After kill -9 the link dangles, until its terminal's number is given out again. A terminal that
 * is newer than the link is therefore not the one that the link was made for. */
static bool is_stale(const char *path, const char *target, const char *terminal)
{
    uv_fs_t link, destination;
    if (fs_finish(&destination, uv_fs_stat(NULL, &destination, path, NULL)) < 0)
        return errno == ENOENT;
    if (strcmp(target, terminal) == 0)
        return true;
    return strncmp(target, "/dev/pts/", strlen("/dev/pts/")) == 0 &&
           fs_finish(&link, uv_fs_lstat(NULL, &link, path, NULL)) == 0 &&
           is_later(destination.statbuf.st_ctim, link.statbuf.st_mtim);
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
    if (pty->events)
        client_events_close(pty->events);
    handle_close(pty->watch);
    descriptor_close(pty->slave);
    descriptor_close(pty->master);
    free(pty);
}

void pty_watch(const struct pty *pty, bool wants_input)
{
    watch_want_input(pty->watch, wants_input);
}

/* Our slave descriptor would keep alive what the last close of a real port ends: a client's
 * TIOCEXCL, and the input that it left unread. */
static void client_closed(struct pty *pty)
{
    ioctl(pty->slave, TIOCNXCL);
    if (pty->clients > 0 && --pty->clients == 0)
        tcflush(pty->slave, TCIFLUSH);
}

enum pty_opening pty_handle_open_close(struct pty *pty)
{
    enum pty_opening opening = PTY_NOT_OPENED;
    for (enum client_event event; pty->events && (event = client_events_next(pty->events));) {
        if (event == CLIENT_EVENTS_LOST)
            pty->clients = UNCOUNTED;
        else if (event == CLIENT_CLOSED)
            client_closed(pty);
        else if (pty->clients++ == 0)
            opening = PTY_OPENED_AFRESH;
        else if (opening == PTY_NOT_OPENED)
            opening = PTY_OPENED_AGAIN;
    }
    return opening;
}

void pty_get_settings(const struct pty *pty, uint32_t *baud, bool *odd_parity,
                      bool *translates_newlines)
{
    struct termios settings;
    if (tcgetattr(pty->master, &settings) != 0)
        return;
    *baud = serial_get_baud(pty->master);
    *odd_parity = settings.c_cflag & PARODD;
    *translates_newlines =
        (settings.c_oflag & OPOST) && (settings.c_oflag & (ONLCR | OCRNL | ONOCR));
}

void pty_throttle(struct pty *pty, size_t unsent)
{
    bool stop = unsent >= (pty->stopped ? LOW_WATER : HIGH_WATER);
    if (stop != pty->stopped)
        tcflow(pty->slave, stop ? TCOOFF : TCOON);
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
