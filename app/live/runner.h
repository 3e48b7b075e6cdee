/* Drives a module that has a live host: a firmware, a script, or whatever writes to its ports. The
 * runner owns the pacing, the pause, the restart, the recording and the verdict, so they are the
 * same for every host. It never blocks and reads no clock; the front end's loop is:
 *
 *     for (runner_turn(runner, now()); !runner_is_over(runner); runner_turn(runner, now()))
 *         sleep_until(runner_next_turn(runner));
 *     runner_end(runner, false);
 */
#ifndef APP_LIVE_RUNNER_H
#define APP_LIVE_RUNNER_H

#include "app/environment.h"
#include "app/live/tx_queue.h"
#include "app/settings.h"

struct advice;
struct wiring;

/* ---- What drives the module ---- */

enum host_status {
    HOST_RUNNING,
    HOST_BLOCKED, /* it waits for something real, such as a key, so time goes at the real rate */
    HOST_ENDED,
    HOST_FAILED /* it has crashed; the error says how, unless the host has told the user itself */
};

/* A program that runs in emulated time. */
struct host {
    void *context;

    /* Lets go of the module's pins, so that the next run begins again from the start. */
    void (*restart)(void *context);

    /* Moves the module's time towards `until`. A slow host stops short after some milliseconds of
     * real time, so that the user is not kept waiting. */
    enum host_status (*run)(void *context, vfd_time until, struct error *error);

    /* The run is over, and the results are about to be written. It may be NULL. */
    void (*stop)(void *context);

    /* For --watch, or NULL: reads its files again, and replaces its module with a new one, which it
     * returns. Nothing refers to the old one by then. After a failure, it is the only call made. */
    vfd *(*reload)(void *context, struct error *error);

    /* How long it runs when nobody could stop it, for a host that seldom ends; or 0. */
    vfd_time default_length;

    /* It is shown only until a reset, or until a port has a byte. */
    bool is_demo;

    bool has_keyboard;    /* it reads the terminal, which a view must then leave alone */
    bool prints_failures; /* in full, so that its error is only a summary for the view */

    /* When it next does anything, if it is asleep; else 0. It may be NULL. */
    vfd_time (*wake_time)(void *context);

    /* Where it keeps its wiring, for inputs.h and for advice; or NULL if it has no pins. */
    struct wiring *const *wiring;
};

/* A way in for a program that runs in real time. */
struct port {
    void *context;

    /* Without blocking, puts the client's bytes in the runner's queue and sends it the replies. */
    void (*serve)(void *context, vfd_time now);
};

/* ---- The runner ---- */

struct runner;

/* What this points to must outlive the runner. */
struct runner_options {
    vfd *module;
    const struct settings *settings; /* that made the module; with `at` and `speed` */
    const struct environment *environment;
    const struct host *host;  /* NULL if there are only ports */
    const char *name;         /* of the host, for the verdict */
    const char *expect;       /* the path of the picture that the glass must end with, or NULL */
    bool real_time;           /* otherwise the host runs as fast as it can */
    struct writer *recording; /* or NULL */
    struct writer *notes;     /* is told which pins are found; or NULL */

    /* Or NULL. A restart then only sets this, for an owner who makes the whole run afresh. */
    bool *restart_wanted;

    /* For an animation, or NULL: takes any frame that is due, and says when the next one is.
     * The module gets no input before `quiet_until`. */
    vfd_time (*sample)(void *sampler, vfd_time quiet_until);
    void *sampler;
};

struct runner *runner_open(const struct runner_options *options, struct error *error);
void runner_close(struct runner *runner);

struct tx_queue *runner_queue(const struct runner *runner);

/* There is room for one port for each of the queue's senders. */
void runner_add_port(struct runner *runner, struct port port);

/* Does what is due by `now`, which is real time, and leaves the recording at the end of a line. */
void runner_turn(struct runner *runner, vfd_time now);

/* The real time of the next turn if no port has input before then, or VFD_NEVER. */
vfd_time runner_next_turn(const struct runner *runner);

/* While it is paused, emulated time stands still, and what the ports receive waits in the queue. */
void runner_pause(struct runner *runner, bool paused);
bool runner_is_paused(const struct runner *runner);

/* Whether it has a host, which a demo does not once it has given way. */
bool runner_has_host(const struct runner *runner);

/* That of its host, or NULL. */
struct wiring *runner_wiring(const struct runner *runner);

/* The first is a reset button for the module alone. The second also starts the host again, once the
 * module is ready. Time, the recording and the diagnostics go on. */
void runner_reset(struct runner *runner);
void runner_restart(struct runner *runner);

/* The emulated time at which the setting `at` ends the run, or VFD_NEVER. */
vfd_time runner_stop_time(const struct runner *runner);

/* Whether that time has come; and whether it has, or there is no more for the host to do. After
 * that, turns still move the module on, for a user who is looking at it. */
bool runner_is_time_up(const struct runner *runner);
bool runner_is_over(const struct runner *runner);

/* Why the host has failed, or NULL. */
const struct error *runner_failure(const struct runner *runner);

/* Stops the host, plays what the ports still hold, and ends the recording. If the run is
 * `cut_short`, those bytes get only a moment. */
void runner_end(struct runner *runner, bool cut_short);

/* See expectation_check(). */
bool runner_is_as_expected(const struct runner *runner, struct writer *out);

/* The options with which the host so far has no mistake, if it fails or sends garbage; or NULL. It
 * can be asked for at every turn, and is final after runner_end(). */
const struct advice *runner_suggestion(const struct runner *runner);

/* The summary that `check` gives too. It is empty if the host failed, or nothing happened. */
void runner_print_verdict(const struct runner *runner, struct writer *out);

#endif
