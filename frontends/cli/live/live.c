#include "frontends/cli/live/live.h"

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>

#include "app/live/control_commands.h"
#include "app/live/live_clock.h"
#include "app/live/recorder.h"
#include "formats/trace/vfd_writer.h"
#include "frontends/cli/commands.h"
#include "frontends/cli/live/ports.h"
#include "frontends/cli/view/view.h"
#include "platform/child.h"
#include "platform/signals.h"
#include "platform/wall_clock.h"
#include "util/minmax.h"

/* When a run is stopped, bytes that were sent just before get this long to reach the glass. */
#define LAST_MOMENT (250 * VFD_MS)

/* A program that has ended may have left megabytes in a socket's buffers. A client that floods
 * from elsewhere must not keep the run going, so the feed is refilled only so many times. */
enum { LAST_REFILLS = 256 };

struct live {
    const struct options *options;
    vfd *module;
    struct error *error;
    struct wall_clock clock;
    int interrupts;
    struct tx_queue *queue;
    struct pace pace;
    struct remote remote;
    struct ports *ports;
    struct view *view;
    struct control *control; /* these three may be NULL */
    struct recorder *recorder;
    struct child *child;
    bool watched, stopping, failed;
    int signal_number; /* that stopped it, or 0 */
};

/* ---- Beginning ---- */

static bool open_module_side(struct live *live, const char *prelude)
{
    const struct options *options = live->options;
    struct error *error = live->error;
    if (!(live->queue = tx_queue_new(live->module, options->settings.flow)))
        return error_set(error, "out of memory");
    live->pace.queue = live->queue;
    live->remote = (struct remote){.options = options, .queue = live->queue};
    live->watched = view_is_watched(options);

    return (live->pace.outputs = outputs_open(options, live->module, error)) &&
           (!prelude || (live->pace.prelude = player_open_text(prelude, live->module, error))) &&
           (!options->record ||
            (live->recorder = recorder_open(options->record, live->module, error)));
}

static bool open_client_side(struct live *live)
{
    const struct options *options = live->options;
    struct error *error = live->error;
    if ((live->interrupts = signals_catch()) < 0)
        return error_set_errno(error, "cannot catch signals");
    if (!wall_clock_start(&live->clock, error) ||
        !(live->ports = ports_open(options, live->queue, error)))
        return false;
    if (options->control &&
        !(live->control = control_open(options->control, verbs_answer, &live->remote, error)))
        return false;
    ports_announce(live->ports);
    return (live->view = view_open(options, live->module, error)) != NULL;
}

static bool start_program(struct live *live)
{
    return live->options->argument_count == 0 ||
           (ports_export(live->ports, live->error) &&
            (live->child = child_start(live->options->arguments, live->error)));
}

static void begin_recording(struct live *live)
{
    const struct options *options = live->options;
    struct trace_header header =
        notation_header_of(live->module, options->settings.model, options->settings.flow);
    header.cold = options->settings.cold;
    header.self_test = options->settings.self_test;
    recorder_begin(live->recorder, &header);
}

/* ---- The loop ---- */

/* The loop goes on until the program has ended, so that it can say its goodbyes to the module. */
static void stop(struct live *live, int signal_number)
{
    if (live->stopping)
        return;
    live->stopping = true;
    live->signal_number = signal_number;
    if (live->child)
        child_stop(live->child, signal_number ? signal_number : SIGTERM,
                   wall_clock_now(&live->clock));
}

static void close_control(struct live *live)
{
    control_close(live->control);
    live->control = NULL;
}

static void answer_control(struct live *live, vfd_time now)
{
    control_answer(live->control, now);
    if (live->remote.was_reset)
        pace_drop_prelude(&live->pace);
    if (live->remote.quit)
        stop(live, 0);
    if (live->remote.quit && live->child) /* it may be the one that waits for us to hang up */
        close_control(live);
}

static void flush_recording(struct live *live)
{
    if (!live->recorder || recorder_flush(live->recorder, live->error))
        return;
    recorder_close(live->recorder);
    live->recorder = NULL;
    live->failed = true;
    stop(live, 0);
}

/* Whatever depends on the bytes sent so far is noticed before the ports are read, and is acted on
 * after. So no byte is overtaken by its sender's exit, signal or request. */
static void take_turn(struct live *live)
{
    vfd_time now = wall_clock_now(&live->clock), until = time_min(now, live->options->settings.at);
    int signal_number = signals_take();
    if (signal_number || now >= live->options->settings.at)
        stop(live, signal_number);
    if (live->child)
        child_serve(live->child, now);
    if (live->control)
        control_receive(live->control);

    pace_advance(&live->pace, until);
    ports_serve(live->ports);
    pace_advance(&live->pace, until);
    flush_recording(live); /* before a client can learn that its bytes have been executed */
    if (live->control)
        answer_control(live, now);
}

/* With nobody watching, what an ended program left is not played in real time. */
static bool is_over(const struct live *live)
{
    if (!live->child)
        return live->stopping;
    if (!child_has_ended(live->child))
        return false;
    return live->stopping || !live->watched ||
           (live->options->settings.at == VFD_NEVER && tx_queue_is_executed(live->queue));
}

static void gather(const struct live *live, struct pollset *pollset)
{
    pollset_add(pollset, live->interrupts, POLLIN);
    ports_watch(live->ports, pollset);
    if (live->control)
        control_watch(live->control, pollset);
    if (live->child)
        child_watch(live->child, pollset);
    if (vfd_now(live->module) < live->options->settings.at)
        pollset_until(pollset, time_min(pace_next_change(&live->pace), live->options->settings.at));
    wall_clock_set_alarm(&live->clock, pollset);
}

static void show_and_sleep(struct live *live)
{
    vfd_time redraw = view_draw(live->view);
    struct pollset pollset = {.deadline = VFD_NEVER};
    gather(live, &pollset);
    enum view_request request = view_wait(live->view, pollset.items, pollset.count, redraw);
    if (request == VIEW_QUIT)
        stop(live, 0);
    if (request == VIEW_RESET) {
        take_turn(live);
        pace_drop_prelude(&live->pace);
        tx_queue_reset_now(live->queue);
    }
}

/* ---- Ending ---- */

static void play_out(struct live *live)
{
    vfd_time at = live->options->settings.at;
    vfd_time until = live->stopping ? time_min(at, vfd_now(live->module) + LAST_MOMENT) : at;
    for (int i = 0; i < LAST_REFILLS && pace_send(&live->pace, until); i++) {
        ports_serve(live->ports);
        if (tx_queue_is_empty(live->queue))
            break;
    }
    if (!live->pace.prelude)
        pace_finish(&live->pace, until);
    if (!live->stopping && at != VFD_NEVER)
        pace_advance(&live->pace, at);
    ports_serve(live->ports); /* the last replies */
}

static int exit_status(const struct live *live)
{
    if (live->failed)
        return EXIT_TROUBLE;
    if (!live->child || (child_was_stopped(live->child) && !live->signal_number))
        return EXIT_SUCCESS;
    return child_status(live->child);
}

static void close_view(struct live *live)
{
    view_close(live->view);
    live->view = NULL;
}

static int run(struct live *live)
{
    if (live->recorder)
        begin_recording(live);
    for (take_turn(live); !is_over(live); take_turn(live))
        show_and_sleep(live);
    play_out(live);
    view_draw(live->view);
    close_view(live);

    if (live->recorder && !recorder_end(live->recorder, live->error))
        live->failed = true;
    if (!outputs_commit(live->pace.outputs, live->error))
        live->failed = true;
    live->pace.outputs = NULL;
    return exit_status(live);
}

static void close_all(struct live *live)
{
    child_free(live->child);
    close_view(live);
    ports_close(live->ports);
    recorder_close(live->recorder);
    outputs_discard(live->pace.outputs);
    pace_drop_prelude(&live->pace);
    tx_queue_free(live->queue);
    wall_clock_stop(&live->clock);
    fflush(stdout);
    close_control(live); /* last, for `ctl quit` returns when it closes */
}

int live_run(const struct options *options, vfd *module, const char *prelude, struct error *error)
{
    struct live live = {.options = options, .module = module, .error = error, .clock.alarm = -1};
    bool started =
        open_module_side(&live, prelude) && open_client_side(&live) && start_program(&live);
    int status = started ? run(&live) : EXIT_TROUBLE;
    close_all(&live);
    return status;
}
