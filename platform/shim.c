/* A library to preload into a host program. It gives an emulator's pseudo-terminal the modem lines
 * and the transmit queue of a real port. Calls on any other descriptor go to the C library.
 * It keeps no descriptor and no state, so threads, fork() and dup() need no care. */
#include <dlfcn.h>
#include <errno.h>
#include <linux/major.h>
#include <stdarg.h>
#include <stdbool.h>
#include <sys/ioctl.h>
#include <sys/sysmacros.h>
#include <termios.h>
#include <unistd.h>

#include "platform/shim_protocol.h"

enum { FAILED = -1, NOT_OURS = -2 };

/* The definition that ours hides. ISO C has no cast from dlsym()'s result to a function. */
union original {
    void *address;
    int (*ioctl)(int, unsigned long, ...);
    int (*tcdrain)(int);
    int (*tcflush)(int, int);
    int (*tcsetattr)(int, int, const struct termios *);
};

static union original original(const char *name)
{
    return (union original){.address = dlsym(RTLD_NEXT, name)};
}

/* A connection to the emulator behind this descriptor, or -1. */
static int connect_to_emulator(int descriptor)
{
    struct stat terminal;
    if (fstat(descriptor, &terminal) != 0 || !S_ISCHR(terminal.st_mode) ||
        major(terminal.st_rdev) != UNIX98_PTY_SLAVE_MAJOR)
        return -1;

    struct sockaddr_un address;
    socklen_t size = shim_address(&terminal, &address);
    int connection = socket(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0);
    if (connection >= 0 && (connect(connection, (struct sockaddr *)&address, size) != 0 ||
                            shim_peer_uid(connection) != terminal.st_uid)) {
        close(connection);
        return -1;
    }
    return connection;
}

/* Returns the answer, or minus an error number. As on a real port, only a wait is interrupted. */
static int round_trip(int connection, struct shim_request request)
{
    bool waits = request.verb == SHIM_DRAIN || request.verb == SHIM_AWAIT_CHANGE;
    int32_t answer;
    if (send(connection, &request, sizeof request, MSG_NOSIGNAL) < 0)
        return -EIO;
    while (true) {
        ssize_t size = recv(connection, &answer, sizeof answer, 0);
        if (size >= 0 || errno != EINTR)
            return size == sizeof answer ? answer : -EIO;
        if (waits)
            return -EINTR;
    }
}

/* Returns the emulator's answer, NOT_OURS, or FAILED with errno set. */
static int call_emulator(int descriptor, enum shim_verb verb, int lines)
{
    int saved = errno;
    int connection = connect_to_emulator(descriptor);
    if (connection < 0) {
        errno = saved;
        return NOT_OURS;
    }
    int answer = round_trip(connection, (struct shim_request){(int32_t)verb, lines});
    close(connection);
    errno = answer < 0 ? -answer : saved;
    return answer < 0 ? FAILED : answer;
}

static int call_get(int descriptor, enum shim_verb verb, int *result)
{
    int answer = result ? call_emulator(descriptor, verb, 0) : NOT_OURS;
    if (answer < 0)
        return answer;
    *result = answer;
    return 0;
}

static int call_set(int descriptor, enum shim_verb verb, const int *lines)
{
    return lines ? call_emulator(descriptor, verb, *lines) : NOT_OURS;
}

static int emulate_ioctl(int descriptor, unsigned long request, void *argument)
{
    switch (request) {
    case TIOCMGET:
        return call_get(descriptor, SHIM_GET_LINES, argument);
    case TIOCOUTQ:
        return call_get(descriptor, SHIM_COUNT_UNSENT, argument);
    case TIOCSERGETLSR:
        return call_get(descriptor, SHIM_IS_DRAINED, argument);
    case TIOCMSET:
        return call_set(descriptor, SHIM_SET_LINES, argument);
    case TIOCMBIS:
        return call_set(descriptor, SHIM_RAISE_LINES, argument);
    case TIOCMBIC:
        return call_set(descriptor, SHIM_DROP_LINES, argument);
    case TIOCMIWAIT:
        return call_emulator(descriptor, SHIM_AWAIT_CHANGE, (int)(intptr_t)argument);
    case TCSBRK: /* tcdrain() uses this */
        return call_emulator(descriptor, SHIM_DRAIN, 0);
    default:
        return NOT_OURS;
    }
}

int ioctl(int fd, unsigned long request, ...)
{
    va_list arguments;
    va_start(arguments, request);
    void *argument = va_arg(arguments, void *);
    va_end(arguments);

    int result = emulate_ioctl(fd, request, argument);
    return result == NOT_OURS ? original("ioctl").ioctl(fd, request, argument) : result;
}

int tcdrain(int fd)
{
    int result = call_emulator(fd, SHIM_DRAIN, 0);
    return result == NOT_OURS ? original("tcdrain").tcdrain(fd) : result;
}

/* Any request makes the emulator take what has been written, so that a flush cannot drop it. */
int tcflush(int fd, int queue_selector)
{
    call_emulator(fd, SHIM_GET_LINES, 0);
    return original("tcflush").tcflush(fd, queue_selector);
}

/* Likewise, bytes already written are checked against the old settings and not the new. */
int tcsetattr(int fd, int optional_actions, const struct termios *termios_p)
{
    if (call_emulator(fd, optional_actions == TCSANOW ? SHIM_GET_LINES : SHIM_DRAIN, 0) == FAILED)
        return -1;
    return original("tcsetattr").tcsetattr(fd, optional_actions, termios_p);
}

/* A program built with gcc's AddressSanitizer would refuse to start with a library preloaded. */
const char *__asan_default_options(void) /* NOLINT(bugprone-reserved-identifier) */
{
    return "verify_asan_link_order=0";
}
