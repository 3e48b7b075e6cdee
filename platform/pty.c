#include "platform/pty.h"

#include <asm/termbits.h> /* termios2 has any baud rate, but cannot be included with termios.h */
#include <fcntl.h>
#include <stdlib.h>
#include <sys/inotify.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "platform/fd.h"
#include "util/minmax.h"

/* Writers are stopped when as much is waiting as a serial driver would hold. Not reading would not
 * do: the kernel would take 20 KB more, and cut it short when the next client flushes the port. */
enum { HIGH_WATER = 4096, LOW_WATER = HIGH_WATER / 2 };
enum { VISITS_PER_TURN = 256 };

struct pty {
    struct uart *uart;
    int master;
    int slave;  /* held open, or the master would poll as hung up once a client has left */
    int visits; /* tells of each open and close; -1 if the system has no watches left */
    bool stopped;
    char path[64];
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

static bool make_raw(const struct pty *pty)
{
    struct termios2 settings;
    if (ioctl(pty->slave, TCGETS2, &settings) != 0)
        return false;
    settings.c_iflag = settings.c_oflag = settings.c_lflag = 0;
    settings.c_cflag = CS8 | CREAD | CLOCAL | code_of_baud(pty->uart->baud);
    settings.c_ispeed = settings.c_ospeed = pty->uart->baud;
    settings.c_cc[VMIN] = 1;
    settings.c_cc[VTIME] = 0;
    return ioctl(pty->slave, TCSETS2, &settings) == 0;
}

struct pty *pty_open(struct uart *uart, struct error *error)
{
    struct pty *pty = malloc(sizeof *pty);
    if (pty)
        *pty = (struct pty){.uart = uart, .master = -1, .slave = -1, .visits = -1};
    if (!pty || !open_ends(pty) || !make_raw(pty)) {
        error_set_errno(error, "cannot make a pseudo-terminal");
        pty_close(pty);
        return NULL;
    }
    pty->visits = inotify_init1(IN_NONBLOCK | IN_CLOEXEC);
    inotify_add_watch(pty->visits, pty->path, IN_OPEN | IN_CLOSE);
    return pty;
}

void pty_close(struct pty *pty)
{
    if (!pty)
        return;
    fd_close(&pty->visits);
    fd_close(&pty->slave);
    fd_close(&pty->master);
    free(pty);
}

const char *pty_path(const struct pty *pty)
{
    return pty->path;
}

static size_t room_in_feed(const struct pty *pty)
{
    return tx_queue_room(pty->uart->queue, SENDER_PTY);
}

void pty_watch(const struct pty *pty, struct pollset *pollset)
{
    pollset_add(pollset, pty->visits, POLLIN);
    if (room_in_feed(pty) > 0)
        pollset_add(pollset, pty->master, POLLIN);
}

/* Does what a serial driver does on open and close. Our own slave descriptor would otherwise keep
 * a departed client's claim of exclusive use alive. */
static void greet_visitors(struct pty *pty)
{
    struct inotify_event event; /* those of a single file carry no name */
    for (int i = 0; i < VISITS_PER_TURN && read(pty->visits, &event, sizeof event) > 0; i++) {
        if (event.mask & IN_OPEN)
            uart_open(pty->uart);
        if (event.mask & IN_CLOSE)
            ioctl(pty->slave, TIOCNXCL);
    }
}

static void read_settings(struct pty *pty)
{
    struct termios2 settings;
    if (ioctl(pty->master, TCGETS2, &settings) != 0)
        return;
    pty->uart->baud = settings.c_ospeed;
    pty->uart->translates_newlines =
        (settings.c_oflag & OPOST) && (settings.c_oflag & (ONLCR | OCRNL | ONOCR));
}

static void throttle(struct pty *pty)
{
    size_t waiting = tx_queue_waiting(pty->uart->queue, SENDER_PTY);
    bool stop = waiting >= (pty->stopped ? LOW_WATER : HIGH_WATER);
    if (stop != pty->stopped)
        ioctl(pty->slave, TCXONC, stop ? TCOOFF : TCOON);
    pty->stopped = stop;
}

static bool take_bytes(struct pty *pty)
{
    uint8_t bytes[4096];
    size_t room = room_in_feed(pty);
    ssize_t count = read(pty->master, bytes, room < sizeof bytes ? room : sizeof bytes);
    if (count <= 0)
        return false;
    read_settings(pty);
    uart_write(pty->uart, bytes, (size_t)count);
    return true;
}

/* As on a real port, replies are lost once a client has left too many unread. */
static void give_replies(struct pty *pty)
{
    uint8_t bytes[TX_QUEUE_REPLY_CAPACITY];
    size_t count = tx_queue_take_replies(pty->uart->queue, SENDER_PTY, bytes, sizeof bytes);
    ssize_t written = count > 0 ? write(pty->master, bytes, count) : 0;
    (void)written;
}

void pty_serve(struct pty *pty)
{
    greet_visitors(pty);
    give_replies(pty);
    do
        throttle(pty);
    while (take_bytes(pty));
}
