#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <unistd.h>
#include <uv.h>

#include "platform/posix/internal.h"

struct watch {
    uv_poll_t poll;
    bool wants_input;
};

/* libuv stops watching after an error, so that one is not reported again. */
static void on_ready(uv_poll_t *poll, int status, int events)
{
    (void)events;
    if (status < 0)
        loop_wake_at(poll->loop->data, 0);
}

struct watch *watch_open(struct loop *loop, int descriptor)
{
    struct watch *watch = descriptor >= 0 ? calloc(1, sizeof *watch) : NULL;
    int flags = watch ? fcntl(descriptor, F_GETFL) : -1;
    if (flags < 0 || !succeeded(uv_poll_init(loop_uv(loop), &watch->poll, descriptor))) {
        free(watch);
        return NULL;
    }
    fcntl(descriptor, F_SETFL, flags); /* libuv set O_NONBLOCK, which other programs would share */
    watch_want_input(watch, true);
    return watch;
}

void watch_want_input(struct watch *watch, bool wanted)
{
    if (wanted != watch->wants_input)
        uv_poll_start(&watch->poll, wanted ? UV_READABLE : UV_DISCONNECT, on_ready);
    watch->wants_input = wanted;
}

void descriptor_close(int descriptor)
{
    int reason = errno;
    if (descriptor >= 0)
        close(descriptor);
    errno = reason;
}

bool descriptor_has_event(int descriptor, int events)
{
    struct pollfd item = {descriptor, (short)events, 0};
    return poll(&item, 1, 0) > 0 && (item.revents & events);
}

bool terminal_is_in_background(int descriptor)
{
    pid_t foreground = tcgetpgrp(descriptor);
    return foreground > 0 && foreground != getpgrp();
}

int errno_from_uv(int code)
{
    return -code;
}
