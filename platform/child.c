#include "platform/child.h"

#include <errno.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

#include "platform/signals.h"

#define SIGNAL_DELAY (500 * DURATION_MS)
#define KILL_DELAY (3 * DURATION_SECOND)

struct child {
    pid_t id;
    int sigchld; /* a descriptor */
    bool ended, stopped;
    int status;
    int next_signal;
    uint64_t signal_due;
};

struct child *child_start(char *const *arguments, struct error *error)
{
    struct child *child = calloc(1, sizeof *child);
    if (!child || (child->sigchld = signals_catch_child()) < 0 ||
        (errno = posix_spawnp(&child->id, arguments[0], NULL, NULL, arguments, environ)) != 0) {
        error_set_errno(error, "cannot start %s", arguments[0]);
        free(child);
        return NULL;
    }
    child->signal_due = DURATION_NEVER;
    return child;
}

void child_free(struct child *child)
{
    if (child && !child->ended && kill(child->id, SIGKILL) == 0)
        waitpid(child->id, NULL, 0);
    free(child);
}

void child_stop(struct child *child, int signal_number, uint64_t now)
{
    if (child->next_signal)
        return;
    child->next_signal = signal_number;
    child->signal_due = now + SIGNAL_DELAY;
}

void child_watch(const struct child *child, struct pollset *pollset)
{
    if (child->ended)
        return;
    pollset_add(pollset, child->sigchld, POLLIN);
    pollset_until(pollset, child->signal_due);
}

static void reap(struct child *child)
{
    char bytes[16];
    int status;
    if (read(child->sigchld, bytes, sizeof bytes) <= 0 || waitpid(child->id, &status, WNOHANG) <= 0)
        return;
    child->ended = true;
    child->status = WIFSIGNALED(status) ? 128 + WTERMSIG(status) : WEXITSTATUS(status);
}

void child_serve(struct child *child, uint64_t now)
{
    if (!child->ended)
        reap(child);
    if (child->ended || now < child->signal_due)
        return;
    kill(child->id, child->next_signal);
    child->stopped = true;
    child->next_signal = SIGKILL;
    child->signal_due = now + KILL_DELAY;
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
