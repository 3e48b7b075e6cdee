#include "platform/fd.h"

#include <poll.h>
#include <stddef.h>
#include <sys/socket.h>
#include <unistd.h>

void fd_close(int *descriptor)
{
    if (*descriptor >= 0)
        close(*descriptor);
    *descriptor = -1;
}

int fd_accept(int listener)
{
    return accept4(listener, NULL, NULL, SOCK_NONBLOCK | SOCK_CLOEXEC);
}

bool fd_shows(int descriptor, int events)
{
    struct pollfd item = {descriptor, (short)events, 0};
    return poll(&item, 1, 0) > 0 && (item.revents & events);
}
