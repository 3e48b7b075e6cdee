/* libuv's uv_tty_t will not do here. Its raw mode turns off Ctrl-C and Ctrl-Z, and it reopens
 * standard output, which a PROGRAM shares. And the terminal must be restored within the handler of
 * a signal that stops or ends us, where libuv would only call back later. */
#include "platform/tty.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>
#include <uv.h>

#include "platform/posix/internal.h"
#include "util/minmax.h"

static const int exit_signals[] = {SIGINT,  SIGTERM, SIGHUP,  SIGQUIT, SIGTSTP,
                                   SIGABRT, SIGSEGV, SIGALRM, SIGUSR1, SIGUSR2};
static const int redraw_signals[] = {SIGWINCH, SIGCONT};

/* Signal handlers need all of this. */
static struct {
    struct loop *loop;
    uv_signal_t *redraws[COUNT(redraw_signals)];
    bool needs_redraw;
    int keyboard;
    struct watch *watch;     /* of the keyboard, while we have it */
    struct termios settings; /* as they were found */
    const char *volatile undo;
    volatile sig_atomic_t has_keyboard;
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

/* ---- Taking and restoring ---- */

static void restore_modes(void)
{
    if (tty.undo)
        tty_write(tty.undo, strlen(tty.undo));
    if (tty.has_keyboard)
        tcsetattr(tty.keyboard, TCSANOW, &tty.settings);
    tty.undo = NULL;
    tty.has_keyboard = false;
}

static void stop_watching(void)
{
    handle_close(tty.watch);
    tty.watch = NULL;
}

void tty_take(const char *undo)
{
    fflush(stdout);
    restore_modes();
    stop_watching();
    tty.undo = undo;
    if (terminal_is_in_background(tty.keyboard) || tcgetattr(tty.keyboard, &tty.settings) != 0)
        return;
    struct termios settings = tty.settings;
    settings.c_lflag &= ~(tcflag_t)(ICANON | ECHO);
    settings.c_cc[VMIN] = 1;
    settings.c_cc[VTIME] = 0;
    tty.has_keyboard = true;
    tcsetattr(tty.keyboard, TCSANOW, &settings);
    tty.watch = watch_open(tty.loop, tty.keyboard);
}

/* ---- Signals ---- */

static void set_handler(int number, void (*handler)(int))
{
    struct sigaction action = {.sa_handler = handler, .sa_flags = SA_RESTART | SA_NODEFER};
    sigaction(number, &action, NULL);
}

static void on_redraw_signal(uv_signal_t *handle, int number)
{
    (void)handle, (void)number;
    tty.needs_redraw = true;
    loop_wake_at(tty.loop, 0);
}

static void on_exit_signal(int number)
{
    int saved = errno;
    restore_modes();
    set_handler(number, SIG_DFL);
    raise(number);
    set_handler(number, on_exit_signal); /* reached only after a stop and continue */
    raise(SIGWINCH);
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
}

bool tty_needs_redraw(void)
{
    bool needed = tty.needs_redraw;
    tty.needs_redraw = false;
    return needed;
}

/* ---- Opening, and keys ---- */

/* It is opened anew: standard input may be the trace, and must not turn non-blocking. Its own name
 * comes first, as macOS cannot watch /dev/tty; but after `su` only that may be opened. */
static int open_keyboard(void)
{
    enum { FLAGS = O_RDONLY | O_NOCTTY | O_NONBLOCK | O_CLOEXEC };
    const char *path = ttyname(STDOUT_FILENO);
    int keyboard = path ? open(path, FLAGS) : -1;
    return keyboard < 0 && tcgetpgrp(STDOUT_FILENO) > 0 ? open("/dev/tty", FLAGS) : keyboard;
}

bool tty_open(struct loop *loop, bool keyboard, struct error *error)
{
    tty.loop = loop;
    tty.keyboard = keyboard ? open_keyboard() : -1;
    for (size_t i = 0; i < COUNT(redraw_signals); i++) {
        uv_signal_t *handle = malloc(sizeof *handle);
        if (!handle || !succeeded(uv_signal_init(loop_uv(loop), handle))) {
            error_set_errno(error, "cannot watch the terminal");
            free(handle);
            tty_close();
            return false;
        }
        uv_signal_start(tty.redraws[i] = handle, on_redraw_signal, redraw_signals[i]);
    }
    catch_signals(true);
    return true;
}

void tty_close(void)
{
    fflush(stdout);
    restore_modes();
    catch_signals(false);
    for (size_t i = 0; i < COUNT(redraw_signals); i++) {
        handle_close(tty.redraws[i]);
        tty.redraws[i] = NULL;
    }
    stop_watching();
    descriptor_close(tty.keyboard);
}

bool tty_has_keyboard(void)
{
    return tty.has_keyboard;
}

int tty_read_byte(void)
{
    unsigned char byte = 0;
    if (tty.has_keyboard && read(tty.keyboard, &byte, 1) == 0) /* hung up */
        tty.has_keyboard = false;
    if (!tty.has_keyboard)
        stop_watching(); /* or it would wake the loop for ever */
    return byte;
}
