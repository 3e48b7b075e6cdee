/* What live.c and watch.c share. */
#ifndef FRONTENDS_COMMON_LIVE_INTERNAL_H
#define FRONTENDS_COMMON_LIVE_INTERNAL_H

#include "app/live/control_commands.h"
#include "frontends/common/live/live.h"
#include "frontends/common/view/view.h"
#include "platform/child.h"
#include "platform/file.h"

/* For --watch. All zeros without it. */
struct live_watch {
    struct file_watch *files;
    bool must_reload;
    bool has_results; /* this run's have been written, and it has this exit status */
    int status;
    struct error failure;
    vfd *last_good;        /* a copy of the last module that had something to show, or NULL */
    struct settings still; /* for a runner whose time does not move */
};

struct live {
    const struct options *options;
    const struct host *host;
    struct error *error;
    bool has_ports;
    struct loop *loop;
    struct stream_file recording; /* open only for --record */
    struct ports *ports;
    struct view *view;
    struct control_context control;
    struct control_server *control_server; /* or NULL */
    struct child child;
    struct live_watch watch;

    /* The present run, which --watch replaces. */
    vfd *module;
    struct runner *runner;
    struct outputs *outputs; /* NULL once they are written */

    enum view_request request; /* for the next turn */
    bool view_is_frozen;       /* a pause with only ports, whose clients cannot be made to wait */
    bool stopping, restarting_child, cannot_record, failure_shown;
    int signal_number; /* that stopped it, or 0 */
    char state[64];    /* for the view */
};

/* ---- live.c ---- */

/* Gives a module its outputs and its runner. After a failure, close the run all the same. */
bool live_open_run(struct live *live, vfd *module, struct error *error);
void live_close_run(struct live *live);

/* After runner_end(). Returns the exit status. */
int live_write_results(struct live *live, struct error *error);

/* For the view, or NULL if the host has not failed. */
const char *live_describe_failure(const struct live *live);

/* ---- watch.c ---- */

/* Call after each turn of the runner. Returns false if memory has run out, and there is no run. */
bool live_watch_turn(struct live *live);

#endif
