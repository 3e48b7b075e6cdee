#include "platform/signals.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdbool.h>
#include <stddef.h>
#include <unistd.h>

/* The handler writes each signal's number to one of these. */
static int stop_pipe[2] = {-1, -1}, child_pipe[2] = {-1, -1};

static void on_signal(int number)
{
    int saved = errno;
    unsigned char byte = (unsigned char)number;
    ssize_t written = write(number == SIGCHLD ? child_pipe[1] : stop_pipe[1], &byte, 1);
    (void)written; /* a full pipe is readable already */
    errno = saved;
}

static void do_nothing(int number)
{
    (void)number;
}

static bool set_handler(int number, void (*handler)(int))
{
    struct sigaction action = {.sa_handler = handler, .sa_flags = SA_RESTART | SA_NOCLDSTOP};
    return sigaction(number, &action, NULL) == 0;
}

static bool is_ignored(int number)
{
    struct sigaction action;
    return sigaction(number, NULL, &action) == 0 && action.sa_handler == SIG_IGN;
}

static bool open_pipe(int ends[2])
{
    return ends[0] >= 0 || pipe2(ends, O_NONBLOCK | O_CLOEXEC) == 0;
}

/* Unlike SIG_IGN, an empty handler is not inherited by the programs that we start. */
void signals_survive_failed_writes(void)
{
    set_handler(SIGPIPE, do_nothing);
    set_handler(SIGXFSZ, do_nothing);
}

int signals_catch(void)
{
    if (!open_pipe(stop_pipe))
        return -1;
    set_handler(SIGINT, on_signal);
    set_handler(SIGTERM, on_signal);
    if (!is_ignored(SIGHUP)) /* as it is under nohup */
        set_handler(SIGHUP, on_signal);
    return stop_pipe[0];
}

int signals_take(void)
{
    unsigned char number;
    return stop_pipe[0] >= 0 && read(stop_pipe[0], &number, 1) == 1 ? number : 0;
}

int signals_catch_child(void)
{
    return open_pipe(child_pipe) && set_handler(SIGCHLD, on_signal) ? child_pipe[0] : -1;
}
