/* Windows has no signal to ask a program to end. One that outlasts the delay is terminated, along
 * with its descendants, which a job object keeps track of. */
#include "platform/child.h"

#include <stdlib.h>
#include <uv.h>

#include "platform/internal.h"

#define STOP_DELAY (500 * DURATION_MS)

struct child_process {
    uv_process_t uv;
    struct loop *loop;
    HANDLE job;
    bool exited;
    int status, signal_number;
    uint64_t stop_due;
};

static void on_exit_of(uv_process_t *handle, int64_t status, int signal_number)
{
    struct child_process *process = (struct child_process *)handle;
    (void)signal_number;
    process->exited = true;
    process->status = (int)status;
    loop_wake_at(process->loop, 0);
}

bool child_start(struct child *child, struct loop *loop, char *const *arguments,
                 struct error *error)
{
    struct child_process *process = child->process = error_if_null(malloc(sizeof *process), error);
    if (!process)
        return false;
    *process = (struct child_process){.loop = loop, .stop_due = DURATION_NEVER};
    uv_stdio_container_t streams[] = {
        {UV_INHERIT_FD, {.fd = 0}}, {UV_INHERIT_FD, {.fd = 1}}, {UV_INHERIT_FD, {.fd = 2}}};
    uv_process_options_t options = {.exit_cb = on_exit_of,
                                    .file = arguments[0],
                                    .args = (char **)arguments,
                                    .stdio_count = 3,
                                    .stdio = streams};
    if (!succeeded(uv_spawn(loop_uv(loop), &process->uv, &options)))
        return error_set_errno(error, "cannot start %s", arguments[0]);
    process->job = CreateJobObjectW(NULL, NULL);
    AssignProcessToJobObject(process->job, process->uv.process_handle);
    child->started = child->running = true;
    return true;
}

static void terminate(const struct child_process *process)
{
    UINT status = 128 + (UINT)process->signal_number;
    TerminateJobObject(process->job, status);
    TerminateProcess(process->uv.process_handle, status);
}

void child_close(struct child *child)
{
    if (child->running)
        terminate(child->process);
    if (child->started && child->process)
        CloseHandle(child->process->job);
    handle_close(child->process);
    child->process = NULL;
    child->running = false;
}

void child_stop(struct child *child, int signal_number)
{
    struct child_process *process = child->process;
    if (!child->started || process->signal_number)
        return;
    process->signal_number = signal_number;
    process->stop_due = loop_now(process->loop) + STOP_DELAY;
    loop_wake_at(process->loop, process->stop_due);
}

void child_serve(struct child *child)
{
    struct child_process *process = child->process;
    if (!child->started)
        return;
    child->running = !process->exited;
    child->status = process->status;
    if (child->running && loop_now(process->loop) >= process->stop_due) {
        terminate(process);
        child->signalled = true;
        process->stop_due = DURATION_NEVER;
    }
    if (child->running)
        loop_wake_at(process->loop, process->stop_due);
}
