#include "platform/signals.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdbool.h>
#include <stddef.h>
#include <unistd.h>

#include "util/minmax.h"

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

/* Whoever started us may have left the signal blocked. */
static bool set_handler(int number, void (*handler)(int))
{
    struct sigaction action = {.sa_handler = handler, .sa_flags = SA_RESTART | SA_NOCLDSTOP};
    sigset_t set;
    sigemptyset(&set);
    sigaddset(&set, number);
    return sigaction(number, &action, NULL) == 0 && sigprocmask(SIG_UNBLOCK, &set, NULL) == 0;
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
    static const int others[] = {SIGHUP, SIGALRM, SIGUSR1, SIGUSR2, SIGXCPU};
    if (!open_pipe(stop_pipe))
        return -1;
    set_handler(SIGINT, on_signal);
    set_handler(SIGTERM, on_signal);
    set_handler(SIGQUIT, on_signal);
    for (size_t i = 0; i < COUNT(others); i++)
        if (!is_ignored(others[i])) /* as SIGHUP is under nohup */
            set_handler(others[i], on_signal);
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
