#include "frontends/common/trace_file.h"

#include <stdlib.h>
#include <string.h>

#include "frontends/common/environment.h"
#include "frontends/common/outputs.h"
#include "frontends/common/program.h"
#include "platform/clock.h"
#include "platform/file.h"
#include "platform/input.h"

#define PROGRESS_DELAY (500 * VFD_MS)
#define PROGRESS_INTERVAL (200 * VFD_MS)

/* A pipe has paused when it is empty this long after input came. Input that comes in bulk restarts
 * the time, and a trickle does not, so that a slow and steady writer is followed too. */
#define PAUSE_TIME (100 * VFD_MS)
enum { BULK_SIZE = 4096, BLOCK_SIZE = 65536 };

/* The cursor goes back to the start of the line, so that any message overwrites this. */
static void show_progress(struct trace_file *file)
{
    if (clock_now() < file->progress_due)
        return;
    file->progress_due = clock_now() + PROGRESS_INTERVAL;
    double read = (double)file->position / 1e6, size = (double)file->size / 1e6;
    file->progress_width =
        read <= size ? fprintf(stderr, "read %.0f%% of %.0f MB\r", 100 * read / size, size)
                     : fprintf(stderr, "read %.0f MB\r", read);
}

static void erase_progress(struct trace_file *file)
{
    if (file->progress_width > 0)
        fprintf(stderr, "%*s\r", file->progress_width, "");
    file->progress_width = 0;
}

static enum session_status read_block(struct trace_file *file, struct error *error)
{
    char block[BLOCK_SIZE];
    ptrdiff_t count = input_read(file->input, block, sizeof block);
    if (count == INPUT_FAILED) {
        error_set_errno(error, "cannot read %s", file->name);
        return SESSION_FAILED;
    }
    if (count == INPUT_ENDED)
        session_end_input(file->session);
    if (count <= 0)
        return SESSION_RUNNING;

    session_feed(file->session, block, (size_t)count);
    file->position += (uint64_t)count;
    if (count >= BULK_SIZE)
        show_progress(file);
    if (count >= BULK_SIZE || file->pause_due == VFD_NEVER)
        file->pause_due = clock_now() + PAUSE_TIME;
    return SESSION_RUNNING;
}

static enum session_status supply_input(struct trace_file *file, struct error *error)
{
    if (file->is_regular || input_await(file->input, 0))
        return read_block(file, error);
    if (clock_now() < file->pause_due)
        return SESSION_NEEDS_INPUT;
    file->pause_due = VFD_NEVER;
    erase_progress(file);
    session_pause_input(file->session);
    return SESSION_RUNNING;
}

enum session_status trace_file_step(struct trace_file *file, struct error *error)
{
    vfd_time sample = file->outputs
                          ? outputs_sample(file->outputs, session_quiet_until(file->session))
                          : VFD_NEVER;
    enum session_status status = session_run(file->session, sample, error);
    if (status == SESSION_REACHED)
        return SESSION_RUNNING;
    if (status == SESSION_NEEDS_INPUT)
        status = supply_input(file, error);
    if (status == SESSION_DONE || status == SESSION_FAILED)
        erase_progress(file);
    return status;
}

vfd_time trace_file_timeout(const struct trace_file *file)
{
    vfd_time now = clock_now();
    if (file->pause_due == VFD_NEVER)
        return VFD_NEVER;
    return file->pause_due > now ? file->pause_due - now : 0;
}

/* Standard output is flushed before each wait, so that a listing keeps up with a pipe. */
static enum session_status step_or_wait(struct trace_file *file, struct error *error)
{
    enum session_status status = trace_file_step(file, error);
    if (status != SESSION_NEEDS_INPUT)
        return status;
    if (!file_flush(stdout, "standard output", error))
        return SESSION_FAILED;
    input_await(file->input, trace_file_timeout(file));
    return SESSION_RUNNING;
}

bool trace_file_open(struct trace_file *file, const char *path, const struct settings *settings,
                     struct session_options wanted, struct error *error)
{
    bool is_stdin = strcmp(path, "-") == 0;
    *file = (struct trace_file){
        .name = is_stdin ? "<stdin>" : path,
        .pause_due = VFD_NEVER,
        .progress_due = file_is_terminal(STANDARD_ERROR) ? clock_now() + PROGRESS_DELAY : VFD_NEVER,
    };
    if (!(file->input = input_open(is_stdin ? NULL : path)))
        return error_set_errno(error, "cannot read %s", file->name);
    file->is_regular = input_is_regular(file->input, &file->size);

    wanted.name = file->name;
    wanted.notes = file_stderr();
    wanted.environment = system_environment;
    if (!(file->session = session_open(settings, &wanted, error)))
        return false;
    while (!session_module(file->session))
        if (step_or_wait(file, error) == SESSION_FAILED)
            return false;
    return true;
}

void trace_file_close(struct trace_file *file)
{
    erase_progress(file);
    outputs_discard(file->outputs);
    session_close(file->session);
    input_close(file->input);
    *file = (struct trace_file){0};
}

bool trace_file_play(struct trace_file *file, struct error *error)
{
    enum session_status status = SESSION_RUNNING;
    while (status == SESSION_RUNNING)
        status = step_or_wait(file, error);
    return status == SESSION_DONE;
}

bool trace_file_commit(struct trace_file *file, struct error *error)
{
    struct outputs *outputs = file->outputs;
    file->outputs = NULL;
    return !outputs || outputs_commit(outputs, error);
}

bool trace_file_play_outputs(struct trace_file *file, const struct options *options,
                             struct error *error)
{
    return (file->outputs = outputs_open(options, session_module(file->session), error)) &&
           trace_file_play(file, error) && trace_file_commit(file, error);
}

int trace_file_status(const struct trace_file *file, bool played)
{
    if (!played)
        return EXIT_TROUBLE;
    return session_is_as_expected(file->session, file_stderr()) ? EXIT_SUCCESS : EXIT_UNMET;
}
