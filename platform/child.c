#include "platform/child.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

#define TIME_TO_END (500 * VFD_MS)
#define TIME_TO_TIDY (3 * VFD_SECOND)

struct child {
    pid_t id;
    bool ended, stopped;
    int status;
    int next_signal;
    vfd_time signal_due;
};

/* SIGCHLD rings here, where poll() can hear it. */
static int bell[2] = {-1, -1};

static void ring(int number)
{
    (void)number;
    int saved = errno;
    ssize_t written = write(bell[1], "", 1);
    (void)written;
    errno = saved;
}

static bool hang_bell(void)
{
    struct sigaction action = {.sa_handler = ring, .sa_flags = SA_RESTART | SA_NOCLDSTOP};
    return (bell[0] >= 0 || pipe2(bell, O_NONBLOCK | O_CLOEXEC) == 0) &&
           sigaction(SIGCHLD, &action, NULL) == 0;
}

struct child *child_start(char *const *arguments, struct error *error)
{
    struct child *child = calloc(1, sizeof *child);
    if (!child || !hang_bell() ||
        (errno = posix_spawnp(&child->id, arguments[0], NULL, NULL, arguments, environ)) != 0) {
        error_set_errno(error, "cannot start %s", arguments[0]);
        free(child);
        return NULL;
    }
    child->signal_due = VFD_NEVER;
    return child;
}

void child_free(struct child *child)
{
    if (child && !child->ended && kill(child->id, SIGKILL) == 0)
        waitpid(child->id, NULL, 0);
    free(child);
}

void child_stop(struct child *child, int signal_number, vfd_time now)
{
    if (child->next_signal)
        return;
    child->next_signal = signal_number;
    child->signal_due = now + TIME_TO_END;
}

void child_watch(const struct child *child, struct pollset *pollset)
{
    if (child->ended)
        return;
    pollset_add(pollset, bell[0], POLLIN);
    pollset_until(pollset, child->signal_due);
}

static void reap(struct child *child)
{
    char rings[16];
    int status;
    if (read(bell[0], rings, sizeof rings) <= 0 || waitpid(child->id, &status, WNOHANG) <= 0)
        return;
    child->ended = true;
    child->status = WIFSIGNALED(status) ? 128 + WTERMSIG(status) : WEXITSTATUS(status);
}

void child_serve(struct child *child, vfd_time now)
{
    if (!child->ended)
        reap(child);
    if (child->ended || now < child->signal_due)
        return;
    kill(child->id, child->next_signal);
    child->stopped = true;
    child->next_signal = SIGKILL;
    child->signal_due = now + TIME_TO_TIDY;
}

bool child_has_ended(const struct child *child)
{
    return child->ended;
}

int child_status(const struct child *child)
{
    return child->status;
}

bool child_was_stopped(const struct child *child)
{
    return child->stopped;
}
