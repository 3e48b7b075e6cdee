#include "platform/child.h"

#include <errno.h>
#include <signal.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include "platform/signals.h"

#define SIGNAL_DELAY (500 * DURATION_MS)
#define KILL_DELAY (3 * DURATION_SECOND)

bool child_start(struct child *child, char *const *arguments, struct error *error)
{
    pid_t id;
    int sigchld = signals_catch_child();
    if (sigchld < 0 ||
        (errno = posix_spawnp(&id, arguments[0], NULL, NULL, arguments, environ)) != 0)
        return error_set_errno(error, "cannot start %s", arguments[0]);
    *child =
        (struct child){.id = id, .running = true, .sigchld = sigchld, .signal_due = DURATION_NEVER};
    return true;
}

void child_kill(struct child *child)
{
    if (child->running && kill(child->id, SIGKILL) == 0)
        waitpid(child->id, NULL, 0);
    child->running = false;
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
    if (!child->running)
        return;
    pollset_add(pollset, child->sigchld, POLLIN);
    pollset_until(pollset, child->signal_due);
}

void child_serve(struct child *child, uint64_t now)
{
    char bytes[16];
    int status;
    if (child->running && read(child->sigchld, bytes, sizeof bytes) > 0 &&
        waitpid(child->id, &status, WNOHANG) > 0) {
        child->running = false;
        child->status = WIFSIGNALED(status) ? 128 + WTERMSIG(status) : WEXITSTATUS(status);
    }
    if (!child->running || now < child->signal_due)
        return;
    kill(child->id, child->next_signal);
    child->signalled = true;
    child->next_signal = SIGKILL;
    child->signal_due = now + KILL_DELAY;
}
