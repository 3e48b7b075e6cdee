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

#include "platform/linux/shim_protocol.h"

enum { FAILED = -1, NOT_OURS = -2 };
enum { FRAMING = CSIZE | PARENB };

/* The kernel's, for TCGETS2 and its kin. Its header cannot be included with termios.h. */
struct termios2 {
    tcflag_t c_iflag, c_oflag, c_cflag, c_lflag;
    cc_t c_line, c_cc[19];
    speed_t c_ispeed, c_ospeed;
};

/* The definition that ours hides. ISO C has no cast from dlsym()'s result to a function. */
union original {
    void *address;
    int (*ioctl)(int, unsigned long, ...);
    int (*tcdrain)(int);
    int (*tcflush)(int, int);
    int (*tcsendbreak)(int, int);
    int (*tcgetattr)(int, struct termios *);
    int (*tcsetattr)(int, int, const struct termios *);
};

static union original original(const char *name)
{
    return (union original){.address = dlsym(RTLD_NEXT, name)};
}

/* A connection to the emulator behind this terminal, or -1. */
static int connect_to_emulator(const struct stat *terminal)
{
    if (!S_ISCHR(terminal->st_mode) || major(terminal->st_rdev) != UNIX98_PTY_SLAVE_MAJOR)
        return -1;

    struct sockaddr_un address;
    socklen_t size = shim_address(terminal, &address);
    int connection = socket(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0);
    if (connection >= 0 && (connect(connection, (struct sockaddr *)&address, size) != 0 ||
                            shim_peer_uid(connection) != terminal->st_uid)) {
        close(connection);
        return -1;
    }
    return connection;
}

/* Returns the answer, or minus an error number. As on a real port, only a wait is interrupted. */
static int round_trip(int connection, const struct shim_request *request)
{
    bool waits = request->verb == SHIM_DRAIN || request->verb == SHIM_AWAIT_CHANGE;
    int32_t answer;
    if (send(connection, request, sizeof *request, MSG_NOSIGNAL) < 0)
        return -EIO;
    while (true) {
        ssize_t size = recv(connection, &answer, sizeof answer, 0);
        if (size >= 0 || errno != EINTR)
            return size == sizeof answer ? answer : -EIO;
        if (waits)
            return -EINTR;
    }
}

void shim_tell(const struct stat *terminal, const struct shim_request *request)
{
    int connection = connect_to_emulator(terminal);
    if (connection < 0)
        return;
    round_trip(connection, request);
    close(connection);
}

/* Returns the emulator's answer, NOT_OURS, or FAILED with errno set. */
static int call_emulator(int descriptor, enum shim_verb verb, int lines)
{
    int saved = errno;
    struct stat terminal;
    int connection = fstat(descriptor, &terminal) == 0 ? connect_to_emulator(&terminal) : -1;
    if (connection < 0) {
        errno = saved;
        return NOT_OURS;
    }
    int answer =
        round_trip(connection, &(struct shim_request){.verb = (int32_t)verb, .lines = lines});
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

/* The emulator first takes what has been written, and checks it against the old settings. */
static int set_framing(int descriptor, tcflag_t flags, bool at_once)
{
    int result = at_once ? 0 : call_emulator(descriptor, SHIM_DRAIN, 0);
    return result < 0 ? result
                      : call_emulator(descriptor, SHIM_SET_FRAMING, (int)(flags & FRAMING));
}

static void get_framing(int descriptor, tcflag_t *flags)
{
    int framing = call_emulator(descriptor, SHIM_GET_FRAMING, 0);
    if (framing >= 0)
        *flags = (*flags & ~(tcflag_t)FRAMING) | (tcflag_t)framing;
}

static int send_break(int descriptor)
{
    int result = call_emulator(descriptor, SHIM_DRAIN, 0);
    return result < 0 ? result : call_emulator(descriptor, SHIM_BREAK, 0);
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
    case TCSBRK: /* with an argument, it is tcdrain() */
        return (int)(intptr_t)argument ? call_emulator(descriptor, SHIM_DRAIN, 0)
                                       : send_break(descriptor);
    case TCSBRKP:
    case TIOCSBRK:
        return send_break(descriptor);
    default:
        return NOT_OURS;
    }
}

/* The kernel's structures of settings all begin as the C library's does. */
static int call_ioctl(const char *name, int fd, unsigned long request, void *argument)
{
    int result = emulate_ioctl(fd, request, argument);
    if (result != NOT_OURS)
        return result;
    bool sets_now = request == TCSETS || request == TCSETS2;
    bool sets = sets_now || request == TCSETSW || request == TCSETSF || request == TCSETSW2 ||
                request == TCSETSF2;
    if (sets && argument &&
        set_framing(fd, ((struct termios2 *)argument)->c_cflag, sets_now) == FAILED)
        return -1;
    result = original(name).ioctl(fd, request, argument);
    if (result == 0 && argument && (request == TCGETS || request == TCGETS2))
        get_framing(fd, &((struct termios2 *)argument)->c_cflag);
    return result;
}

/* A 32-bit program with 64-bit time calls ioctl() by the second name. The labels keep the headers
 * from renaming ours in the same way. */
int shim_ioctl(int fd, unsigned long request, ...) __asm__("ioctl");
int shim_ioctl_time64(int fd, unsigned long request, ...) __asm__("__ioctl_time64");

int shim_ioctl(int fd, unsigned long request, ...)
{
    va_list arguments;
    va_start(arguments, request);
    void *argument = va_arg(arguments, void *);
    va_end(arguments);
    return call_ioctl("ioctl", fd, request, argument);
}

int shim_ioctl_time64(int fd, unsigned long request, ...)
{
    va_list arguments;
    va_start(arguments, request);
    void *argument = va_arg(arguments, void *);
    va_end(arguments);
    return call_ioctl(original("__ioctl_time64").address ? "__ioctl_time64" : "ioctl", fd, request,
                      argument);
}

int tcsendbreak(int fd, int duration)
{
    int result = send_break(fd);
    return result == NOT_OURS ? original("tcsendbreak").tcsendbreak(fd, duration) : result;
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

/* Some C libraries fail the call if the terminal does not keep the framing, so it is not asked to.
 */
int tcsetattr(int fd, int optional_actions, const struct termios *termios_p)
{
    struct termios settings = *termios_p;
    int result = set_framing(fd, settings.c_cflag, optional_actions == TCSANOW);
    if (result == FAILED)
        return -1;
    if (result != NOT_OURS)
        settings.c_cflag = (settings.c_cflag & ~(tcflag_t)FRAMING) | CS8;
    return original("tcsetattr").tcsetattr(fd, optional_actions, &settings);
}

int tcgetattr(int fd, struct termios *termios_p)
{
    int result = original("tcgetattr").tcgetattr(fd, termios_p);
    if (result == 0)
        get_framing(fd, &termios_p->c_cflag);
    return result;
}

/* A program built with gcc's AddressSanitizer would refuse to start with a library preloaded. */
const char *__asan_default_options(void) /* NOLINT(bugprone-reserved-identifier) */
{
    return "verify_asan_link_order=0";
}
