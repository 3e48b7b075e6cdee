/* uv_spawn() resets every signal to its default, so under nohup a hang-up would end the program.
 * Hence posix_spawnp(), with libuv to deliver SIGCHLD. */
#include "platform/child.h"

#include <errno.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <uv.h>

#include "platform/posix/internal.h"

#define SIGNAL_DELAY (500 * DURATION_MS)
#define KILL_DELAY (3 * DURATION_SECOND)

extern char **environ; /* NOLINT(readability-redundant-declaration): only glibc declares it */

struct child_process {
    uv_signal_t sigchld;
    struct loop *loop;
    pid_t id;
    bool may_have_exited, exited;
    int next_signal;
    uint64_t signal_due;
    struct process_list inherited; /* ours before it started, as after `tee log & exec vfdemu` */
};

static void on_sigchld(uv_signal_t *handle, int number)
{
    struct child_process *process = (struct child_process *)handle;
    (void)number;
    process->may_have_exited = true;
    loop_wake_at(process->loop, 0);
}

bool child_start(struct child *child, struct loop *loop, char *const *arguments,
                 struct error *error)
{
    struct child_process *process = calloc(1, sizeof *process);
    if (!process || !succeeded(uv_signal_init(loop_uv(loop), &process->sigchld))) {
        free(process);
        return error_set_errno(error, "cannot start %s", arguments[0]);
    }
    child->process = process;
    process->loop = loop;
    process->signal_due = DURATION_NEVER;
    process->inherited = descendants_list(&process->inherited);
    descendants_adopt();
    uv_signal_start(&process->sigchld, on_sigchld, SIGCHLD);
    signal_set_blocked(SIGCHLD, false);
    if ((errno = posix_spawnp(&process->id, arguments[0], NULL, NULL, arguments, environ)) != 0)
        return error_set_errno(error, "cannot start %s", arguments[0]);
    child->started = child->running = true;
    return true;
}

/* All are listed before any is signalled, which spares the commands that a program then runs to
 * clean up. A suspended process takes its signal only once it continues. */
static void signal_all(const struct child_process *process, int number)
{
    struct process_list list = descendants_list(&process->inherited);
    if (!process->exited && !process_list_has(&list, process->id))
        kill(process->id, number);
    for (size_t i = 0; i < list.count; i++) {
        kill(list.ids[i], number);
        kill(list.ids[i], SIGCONT);
    }
}

void child_close(struct child *child)
{
    if (child->running)
        signal_all(child->process, SIGKILL);
    handle_close(child->process);
    child->process = NULL;
    child->running = false;
}

static void reap(struct child *child)
{
    struct child_process *process = child->process;
    int status;
    process->may_have_exited = false;
    for (pid_t id; (id = waitpid(-1, &status, WNOHANG)) > 0;) {
        if (id != process->id || process->exited)
            continue;
        process->exited = true;
        child->status = WIFSIGNALED(status) ? 128 + WTERMSIG(status) : WEXITSTATUS(status);
    }
    child->running = !process->exited ||
                     (process->next_signal && descendants_list(&process->inherited).count > 0);
}

void child_stop(struct child *child, int signal_number)
{
    struct child_process *process = child->process;
    if (!child->started || process->next_signal)
        return;
    process->next_signal = signal_number;
    process->signal_due = loop_now(process->loop) + SIGNAL_DELAY;
    loop_wake_at(process->loop, process->signal_due);
    reap(child);
}

void child_serve(struct child *child)
{
    struct child_process *process = child->process;
    if (!child->started)
        return;
    uint64_t now = loop_now(process->loop);
    if (process->may_have_exited || now >= process->signal_due)
        reap(child);
    if (!child->running)
        return;
    if (now >= process->signal_due) {
        /* What a shell leaves in the background ignores SIGINT and SIGQUIT. */
        int number = process->next_signal;
        signal_all(process, process->exited && number != SIGKILL ? SIGTERM : number);
        child->signalled |= !process->exited;
        process->next_signal = SIGKILL;
        process->signal_due = now + KILL_DELAY;
    }
    loop_wake_at(process->loop, process->signal_due);
}
