/* What Linux adds to POSIX's terminals: any baud rate, and word of who opens one. */
#include <asm/termbits.h> /* termios2 cannot be included with termios.h */
#include <stdlib.h>
#include <string.h>
#include <sys/inotify.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "platform/posix/internal.h"
#include "util/minmax.h"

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

uint32_t serial_get_baud(int descriptor)
{
    struct termios2 settings;
    return ioctl(descriptor, TCGETS2, &settings) == 0 ? settings.c_ospeed : 0;
}

bool serial_is_exclusive(int descriptor)
{
    int exclusive = 0;
    return ioctl(descriptor, TIOCGEXCL, &exclusive) == 0 && exclusive;
}

/* ---- Clients, by inotify: libuv's uv_fs_event_t reports neither opens nor closes ---- */

enum { EVENT_BYTES_PER_TURN = 16384 };

struct client_events {
    int inotify;
    int terminal; /* its watch descriptor */
    struct watch *watch;
    ssize_t at, size; /* in `bytes`; `size` is 0 until they are read for a turn */
    char bytes[EVENT_BYTES_PER_TURN];
};

/* inotify merges an event with an equal one before it, which would spoil the count of clients. The
 * directory is watched only so that its events come between them. */
struct client_events *client_events_open(struct loop *loop, const char *terminal)
{
    struct client_events *events = calloc(1, sizeof *events);
    if (!events)
        return NULL;
    events->inotify = inotify_init1(IN_NONBLOCK | IN_CLOEXEC);
    events->terminal = inotify_add_watch(events->inotify, terminal, IN_OPEN | IN_CLOSE);
    if (events->terminal >= 0 &&
        inotify_add_watch(events->inotify, "/dev/pts", IN_OPEN | IN_CLOSE) >= 0 &&
        (events->watch = watch_open(loop, events->inotify)))
        return events;
    client_events_close(events);
    return NULL;
}

void client_events_close(struct client_events *events)
{
    handle_close(events->watch);
    descriptor_close(events->inotify);
    free(events);
}

enum client_event client_events_next(struct client_events *events)
{
    if (events->size == 0)
        events->size = read(events->inotify, events->bytes, sizeof events->bytes);
    while (events->at < events->size) {
        struct inotify_event event;
        memcpy(&event, events->bytes + events->at, sizeof event);
        events->at += (ssize_t)(sizeof event + event.len);
        if (event.mask & IN_Q_OVERFLOW)
            return CLIENT_EVENTS_LOST;
        if (event.wd == events->terminal)
            return event.mask & IN_CLOSE ? CLIENT_CLOSED : CLIENT_OPENED;
    }
    events->at = events->size = 0;
    return CLIENT_NONE;
}
