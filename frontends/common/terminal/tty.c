#include "frontends/common/terminal/tty.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

#include "render/ui/keys.h"
#include "util/minmax.h"

static const int exit_signals[] = {SIGINT,  SIGTERM, SIGHUP,  SIGQUIT, SIGTSTP,
                                   SIGABRT, SIGSEGV, SIGALRM, SIGUSR1, SIGUSR2};
static const int redraw_signals[] = {SIGWINCH, SIGCONT};

/* Signal handlers need all of this. */
static struct {
    int signal_pipe[2]; /* a byte for each signal that calls for a redraw */
    int keyboard;
    struct termios settings; /* as they were found */
    volatile sig_atomic_t has_rows, has_keyboard;
} tty;

struct tty_size tty_size(void)
{
    struct winsize size;
    if (ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) != 0)
        return (struct tty_size){0, 0};
    return (struct tty_size){size.ws_col ? size.ws_col : 80, size.ws_row ? size.ws_row : 24};
}

void tty_write(const char *bytes, size_t count)
{
    while (count > 0) {
        ssize_t written = write(STDOUT_FILENO, bytes, count);
        if (written < 0 && errno == EAGAIN)
            poll(&(struct pollfd){STDOUT_FILENO, POLLOUT, 0}, 1, -1);
        else if (written < 0 && errno != EINTR)
            return;
        bytes += written > 0 ? written : 0;
        count -= written > 0 ? (size_t)written : 0;
    }
}

/* ---- Reserving and restoring ---- */

static void restore_modes(void)
{
    /* Resets the scroll region, keeping the cursor; then erases below the cursor and shows it. */
    static const char sequence[] = "\0337\033[r\0338\033[J\033[?25h";
    if (tty.has_rows)
        tty_write(sequence, sizeof sequence - 1);
    if (tty.has_keyboard)
        tcsetattr(tty.keyboard, TCSANOW, &tty.settings);
    tty.has_rows = tty.has_keyboard = false;
}

/* A job in the background leaves the keyboard to the shell. */
static void take_keyboard(void)
{
    pid_t foreground = tcgetpgrp(tty.keyboard);
    if ((foreground > 0 && foreground != getpgrp()) || tcgetattr(tty.keyboard, &tty.settings) != 0)
        return;
    struct termios settings = tty.settings;
    settings.c_lflag &= ~(tcflag_t)(ICANON | ECHO);
    settings.c_cc[VMIN] = 1;
    settings.c_cc[VTIME] = 0;
    tty.has_keyboard = true;
    tcsetattr(tty.keyboard, TCSANOW, &settings);
}

void tty_reserve(int rows, struct tty_size size)
{
    fflush(stdout);
    restore_modes();
    take_keyboard();
    tty.has_rows = true;
    for (int i = 0; i < rows; i++)
        fputs("\033D", stdout); /* down, scrolling if it must */
    printf("\033[%dA\0337\033[1;%dr\0338%s", rows, size.rows - rows,
           tty.has_keyboard ? "\033[?25l" : "");
    fflush(stdout);
}

/* ---- Signals ---- */

static void set_handler(int number, void (*handler)(int))
{
    struct sigaction action = {.sa_handler = handler, .sa_flags = SA_RESTART | SA_NODEFER};
    sigaction(number, &action, NULL);
}

static void on_redraw_signal(int number)
{
    int saved = errno;
    ssize_t written = write(tty.signal_pipe[1], &(char){(char)number}, 1);
    (void)written; /* a full pipe is readable already */
    errno = saved;
}

static void on_exit_signal(int number)
{
    int saved = errno;
    restore_modes();
    set_handler(number, SIG_DFL);
    raise(number);
    set_handler(number, on_exit_signal); /* reached only after a stop and continue */
    on_redraw_signal(number);
    errno = saved;
}

/* Signals that someone else handles or ignores are left to them. */
static void swap_handler(int number, void (*from)(int), void (*to)(int))
{
    struct sigaction action;
    if (sigaction(number, NULL, &action) == 0 && action.sa_handler == from)
        set_handler(number, to);
}

static void catch_signals(bool on)
{
    for (size_t i = 0; i < COUNT(exit_signals); i++)
        swap_handler(exit_signals[i], on ? SIG_DFL : on_exit_signal, on ? on_exit_signal : SIG_DFL);
    for (size_t i = 0; i < COUNT(redraw_signals); i++)
        set_handler(redraw_signals[i], on ? on_redraw_signal : SIG_DFL);
}

bool tty_needs_redraw(void)
{
    char numbers[64];
    return read(tty.signal_pipe[0], numbers, sizeof numbers) > 0;
}

/* The keyboard is opened anew: standard input may be the trace, and must not turn non-blocking. */
bool tty_init(bool keyboard, struct error *error)
{
    if (pipe2(tty.signal_pipe, O_NONBLOCK | O_CLOEXEC) != 0)
        return error_set_errno(error, "cannot watch the terminal");
    const char *path = tcgetpgrp(STDOUT_FILENO) > 0 ? "/dev/tty" : ttyname(STDOUT_FILENO);
    tty.keyboard = keyboard && path ? open(path, O_RDONLY | O_NOCTTY | O_NONBLOCK | O_CLOEXEC) : -1;
    catch_signals(true);
    return true;
}

void tty_restore(void)
{
    fflush(stdout);
    restore_modes();
    catch_signals(false);
    close(tty.signal_pipe[0]);
    close(tty.signal_pipe[1]);
    if (tty.keyboard >= 0)
        close(tty.keyboard);
}

/* ---- Keys ---- */

void tty_watch(struct pollset *pollset)
{
    pollset_add(pollset, tty.signal_pipe[0], POLLIN);
    pollset_add(pollset, tty.has_keyboard ? tty.keyboard : -1, POLLIN);
}

bool tty_has_keyboard(void)
{
    return tty.has_keyboard;
}

static int read_byte(void)
{
    unsigned char byte = 0;
    ssize_t count = tty.has_keyboard ? read(tty.keyboard, &byte, 1) : -1;
    if (count == 0) /* hung up, and would poll readable for ever */
        tty.has_keyboard = false;
    return byte;
}

int tty_read_key(void)
{
    static const struct {
        const char *sequence; /* after ESC [ or ESC O */
        int key;
    } named[] = {
        {"A", KEY_UP},  {"B", KEY_DOWN},  {"C", KEY_RIGHT}, {"D", KEY_LEFT}, {"H", KEY_HOME},
        {"F", KEY_END}, {"1~", KEY_HOME}, {"4~", KEY_END},  {"P", KEY_F1},
    };
    int byte = read_byte();
    if (byte != KEY_ESCAPE || !read_byte())
        return byte;

    char sequence[16] = "";
    for (size_t i = 0; i + 1 < sizeof sequence; i++)
        if (!(sequence[i] = (char)read_byte()) || sequence[i] >= '@')
            break;
    for (size_t i = 0; i < COUNT(named); i++)
        if (strcmp(sequence, named[i].sequence) == 0)
            return named[i].key;
    return 0;
}
