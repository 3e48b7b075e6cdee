/* A trace read from a file or a pipe into a session, with progress on a terminal. */
#ifndef FRONTENDS_COMMON_TRACE_FILE_H
#define FRONTENDS_COMMON_TRACE_FILE_H

#include "app/session.h"
#include "frontends/common/options.h"

struct trace_file {
    struct session *session;
    struct outputs *outputs; /* or NULL; sampled on the way, and discarded on closing */
    const char *name;
    struct input *input;
    bool is_regular;
    vfd_time pause_due; /* when to tell the session that a pipe has paused, or VFD_NEVER */

    uint64_t position, size;
    vfd_time progress_due; /* VFD_NEVER shows none */
    int progress_width;    /* of what is on the terminal */
};

/* Opens `path`, or standard input for "-", and reads until the session has its module. It supplies
 * the name, the notes and the environment of `wanted`. Close it even if this fails. */
bool trace_file_open(struct trace_file *file, const char *path, const struct settings *settings,
                     struct session_options wanted, struct error *error);
void trace_file_close(struct trace_file *file);

/* Plays a slice and never blocks. After SESSION_NEEDS_INPUT, call again when the input has
 * more, or the timeout, which may be VFD_NEVER, has passed. */
enum session_status trace_file_step(struct trace_file *file, struct error *error);
vfd_time trace_file_timeout(const struct trace_file *file);

/* Plays to the end, waiting for input as long as it takes. */
bool trace_file_play(struct trace_file *file, struct error *error);

/* The same, and then writes what --print and -o ask for. */
bool trace_file_play_outputs(struct trace_file *file, const struct options *options,
                             struct error *error);

/* Writes the outputs as things are now. */
bool trace_file_commit(struct trace_file *file, struct error *error);

/* The exit status of a run that has been `played`, or not. It prints the verdict on --expect. */
int trace_file_status(const struct trace_file *file, bool played);

#endif
