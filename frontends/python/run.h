/* What `python3 -m vfdemu` has around a script's module: the program's options, view and results.
 */
#ifndef FRONTENDS_PYTHON_RUN_H
#define FRONTENDS_PYTHON_RUN_H

#include "app/host/wiring.h"
#include "app/live/recorder.h"
#include "frontends/common/options.h"
#include "frontends/common/view/view.h"
#include "platform/file.h"

/* Start with all zeros, and do not move it. */
struct script_run {
    struct options options;
    vfd *module; /* the one that is listened to */
    struct outputs *outputs;
    struct view *view;
    struct stream_file recording;
    struct recorder recorder;
};

/* `argv` ends in NULL and must outlive the run. If it asks for help or the version, that is printed
 * and no arguments are left in the options. */
bool script_run_parse(struct script_run *run, int argc, char **argv, struct error *error);

/* Listens to the wiring's module. Call it at the start, and whenever that may have changed. */
bool script_run_follow(struct script_run *run, const struct wiring *wiring, struct error *error);

/* As wiring_advance(), with the samples that an animation needs. */
void script_run_advance(struct script_run *run, struct wiring *wiring, vfd_time to);

/* Opens the view if need be, draws, and takes the user's request without waiting. This and the
 * closing of the view must be done by one thread. */
bool script_run_show(struct script_run *run, enum view_request *request, struct error *error);
void script_run_close_view(struct script_run *run);

/* Draws the glass on standard output, unless the view or --print will leave it there anyway. */
void script_run_print_glass(const struct script_run *run);

/* Writes the results, and returns the exit status. */
int script_run_commit(struct script_run *run, struct error *error);

/* Must come before the wiring is closed. */
void script_run_close(struct script_run *run);

#endif
