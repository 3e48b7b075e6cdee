/* `vfdemu run`: the event loop of a live module, which follows the wall clock. A simulator takes
 * the place of its ports, and runs at full speed when nobody can look. */
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "app/live/control_commands.h"
#include "app/live/live_clock.h"
#include "app/live/recorder.h"
#include "app/module_factory.h"
#include "frontends/common/environment.h"
#include "frontends/common/live/live.h"
#include "frontends/common/live/ports.h"
#include "frontends/common/outputs.h"
#include "frontends/common/program.h"
#include "frontends/common/view/view.h"
#include "platform/child.h"
#include "platform/clock.h"
#include "platform/control_server.h"
#include "platform/file.h"
#include "platform/signals.h"
#include "util/minmax.h"

/* When a run is stopped, bytes that were sent just before get this long to reach the glass. */
#define DRAIN_TIME (250 * VFD_MS)

/* A program that has ended may have left megabytes in a socket's buffers. They are played, but with
 * a limit, so that another client that never pauses cannot keep the run going. */
enum { MAX_REFILLS = 256 };

/* A simulator may be slower than real time. It runs this long between looks at the user. */
#define SIMULATOR_SLICE (20 * VFD_MS)

struct live {
    const struct options *options;
    vfd *module;
    struct error *error;
    vfd_time stop_at;
    struct wall_clock wall_clock;
    int stop_signals; /* a descriptor */
    struct tx_queue *queue;
    struct live_clock clock;
    struct outputs *outputs;
    const struct simulator *simulator; /* or NULL */
    struct ports *ports;               /* NULL with a simulator */
    struct view *view;
    struct control_context control;
    struct control_server *control_server; /* or NULL */
    struct child child;
    struct stream_file recording; /* open only for --record */
    struct recorder recorder;
    bool watched, stopping, failed;
    int signal_number; /* that stopped it, or 0 */
};

/* ---- Callbacks from app/ and platform/ ---- */

static vfd_time next_sample(void *outputs)
{
    return outputs_next_sample(outputs);
}

static void take_sample(void *outputs)
{
    outputs_sample(outputs);
}

static bool save_screenshot(void *owner, const char *path, struct error *error)
{
    const struct live *live = owner;
    return outputs_save_now(live->module, &live->options->settings, path, error);
}

static char *handle_request(void *control, struct control_request *request)
{
    struct control_wait wait = {.elapsed = request->now - request->received,
                                .glass_hash = request->state};
    char *reply = control_answer(control, request->line, request->length, &wait);
    request->retry_at = request->received + wait.timeout;
    request->state = wait.glass_hash;
    return reply;
}

/* ---- Starting ---- */

static bool open_module_side(struct live *live, const struct live_host *host)
{
    const struct options *options = live->options;
    struct error *error = live->error;
    if (!(live->queue = tx_queue_new(live->module, options->settings.flow)))
        return error_set(error, "out of memory");
    if (!(live->outputs = outputs_open(options, live->module, error)))
        return false;
    live->clock = (struct live_clock){.queue = live->queue,
                                      .host = host,
                                      .next_sample = next_sample,
                                      .sample = take_sample,
                                      .sampler = live->outputs};
    live->control = (struct control_context){
        .clock = &live->clock, .save_screenshot = save_screenshot, .owner = live};
    live->watched = view_is_watched(options);
    return !options->record || stream_file_open(&live->recording, options->record, error);
}

static bool open_client_side(struct live *live)
{
    const struct options *options = live->options;
    struct error *error = live->error;
    if ((live->stop_signals = signals_catch()) < 0)
        return error_set_errno(error, "cannot catch signals");
    if (!wall_clock_start(&live->wall_clock, error) ||
        !(live->simulator || (live->ports = ports_open(options, live->queue, error))))
        return false;
    live->wall_clock.origin -= vfd_now(live->module); /* a setup takes no real time */
    if (live->stop_at != VFD_NEVER)
        live->stop_at += vfd_now(live->module);
    if (options->control && !(live->control_server = control_server_open(
                                  options->control, handle_request, &live->control, error)))
        return false;
    if (live->ports)
        ports_announce(live->ports);
    return (live->view = view_open(options, live->module, NULL, error)) != NULL;
}

static bool start_program(struct live *live)
{
    return live->simulator || live->options->argument_count == 0 ||
           (ports_export(live->ports, live->error) &&
            child_start(&live->child, live->options->arguments, live->error));
}

static void begin_recording(struct live *live)
{
    struct trace_header header =
        module_header(live->module, &live->options->settings, &system_environment);
    stream_file_begin(&live->recording);
    recorder_begin(&live->recorder, live->module, &header, &live->recording.writer);
}

/* ---- The loop ---- */

/* The loop goes on until the program has ended, so that its last bytes reach the module. */
static void stop(struct live *live, int signal_number)
{
    if (live->stopping)
        return;
    live->stopping = true;
    live->signal_number = signal_number;
    child_stop(&live->child, signal_number ? signal_number : SIGTERM,
               wall_clock_now(&live->wall_clock));
}

static void close_control(struct live *live)
{
    control_server_close(live->control_server);
    live->control_server = NULL;
}

static void answer_control(struct live *live, vfd_time now)
{
    control_server_answer(live->control_server, now);
    if (live->control.quit)
        stop(live, 0);
    if (live->control.quit && live->child.id) /* it may be waiting in `ctl quit` */
        close_control(live);
}

static void flush_recording(struct live *live)
{
    if (!live->recording.stream)
        return;
    recorder_end_line(&live->recorder);
    if (file_flush(live->recording.stream, live->recording.path, live->error))
        return;
    recorder_end(&live->recorder);
    stream_file_close(&live->recording);
    live->failed = true;
    stop(live, 0);
}

static bool keeps_real_time(const struct live *live)
{
    return !live->simulator || live->watched || live->options->control;
}

static vfd_time time_to_reach(const struct live *live, vfd_time now)
{
    vfd_time until = keeps_real_time(live) ? time_min(now, live->stop_at) : live->stop_at;
    if (live->simulator && !live->clock.host_has_ended)
        return time_min(until, vfd_now(live->module) + SIMULATOR_SLICE);
    return until;
}

/* A signal, a child's exit and a control request are each noticed before the ports are read, and
 * acted on afterwards. So none of them overtakes the bytes that were sent before it. */
static void run_once(struct live *live)
{
    vfd_time now = wall_clock_now(&live->wall_clock), until = time_to_reach(live, now);
    int signal_number = signals_take();
    if (signal_number || until >= live->stop_at)
        stop(live, signal_number);
    child_serve(&live->child, now);
    if (live->control_server)
        control_server_receive(live->control_server);

    live_clock_advance(&live->clock, until);
    if (live->ports) {
        ports_serve(live->ports, wall_clock_now(&live->wall_clock));
        live_clock_advance(&live->clock, until);
    }
    flush_recording(live); /* before a client can learn that its bytes have been executed */
    if (live->control_server)
        answer_control(live, now);
}

/* A window or a control socket stays open after a simulator has ended. */
static bool simulator_is_over(const struct live *live)
{
    bool stays = live->stop_at != VFD_NEVER || live->options->control ||
                 view_choose(live->options) == VIEW_WINDOW;
    return live->simulator->failure || (live->clock.host_has_ended && !stays);
}

/* An ended program's remaining bytes are played in real time only if someone watches. */
static bool is_over(const struct live *live)
{
    if (!live->child.id)
        return live->stopping || (live->simulator && simulator_is_over(live));
    if (live->child.running)
        return false;
    return live->stopping || !live->watched ||
           (live->stop_at == VFD_NEVER && tx_queue_is_executed(live->queue));
}

static void fill_pollset(const struct live *live, struct pollset *pollset)
{
    pollset_add(pollset, live->stop_signals, POLLIN);
    if (live->ports)
        ports_watch(live->ports, pollset);
    if (live->control_server)
        control_server_watch(live->control_server, pollset);
    child_watch(&live->child, pollset);
    if (vfd_now(live->module) < live->stop_at)
        pollset_until(pollset, time_min(live_clock_next_change(&live->clock), live->stop_at));
    wall_clock_set_alarm(&live->wall_clock, pollset);
}

static void draw_and_sleep(struct live *live)
{
    vfd_time redraw = keeps_real_time(live) ? view_draw(live->view) : 0;
    struct pollset pollset = {.deadline = VFD_NEVER};
    fill_pollset(live, &pollset);
    enum view_request request = view_wait(live->view, &pollset, redraw);
    if (request == VIEW_QUIT)
        stop(live, 0);
    if (request == VIEW_RESET) {
        run_once(live);
        live_clock_reset(&live->clock);
    }
}

/* ---- Ending ---- */

static void drain(struct live *live)
{
    vfd_time at = live->stop_at;
    vfd_time until = live->stopping ? time_min(at, vfd_now(live->module) + DRAIN_TIME) : at;
    for (int i = 0; i < MAX_REFILLS && live_clock_send(&live->clock, until); i++) {
        ports_serve(live->ports, wall_clock_now(&live->wall_clock));
        if (tx_queue_is_empty(live->queue))
            break;
    }
    if (!live->clock.host)
        live_clock_finish(&live->clock, until);
    if (!live->stopping && at != VFD_NEVER)
        live_clock_advance(&live->clock, at);
    ports_serve(live->ports, wall_clock_now(&live->wall_clock)); /* the last replies */
}

static int run(struct live *live)
{
    if (live->recording.stream)
        begin_recording(live);
    for (run_once(live); !is_over(live); run_once(live))
        draw_and_sleep(live);
    if (live->simulator)
        live->simulator->finish(live->simulator->host.context);
    else
        drain(live);
    view_draw(live->view);
    view_close(live->view);
    live->view = NULL;
    if (live->child.id)
        ports_report_silence(live->ports);

    if (live->recording.stream) {
        recorder_end(&live->recorder);
        live->failed |= !file_flush(live->recording.stream, live->recording.path, live->error);
    }
    live->failed |= !outputs_commit(live->outputs, live->error);
    live->outputs = NULL;
    if (live->failed)
        return EXIT_TROUBLE;
    return live->child.signalled && !live->signal_number ? EXIT_SUCCESS : live->child.status;
}

static void close_all(struct live *live)
{
    child_kill(&live->child);
    view_close(live->view);
    if (live->ports)
        ports_close(live->ports);
    stream_file_close(&live->recording);
    outputs_discard(live->outputs);
    tx_queue_free(live->queue);
    wall_clock_stop(&live->wall_clock);
    fflush(stdout);
    close_control(live); /* last, because `ctl quit` returns when it closes */
}

static int open_and_run(struct live live, const struct live_host *host)
{
    live.stop_at = live.options->settings.at;
    live.wall_clock.timer = -1;
    bool started = open_module_side(&live, host) && open_client_side(&live) && start_program(&live);
    int status = started ? run(&live) : EXIT_TROUBLE;
    close_all(&live);
    return status;
}

int live_run(const struct options *options, vfd *module, const struct live_host *host,
             struct error *error)
{
    return open_and_run((struct live){.options = options, .module = module, .error = error}, host);
}

int live_simulate(const struct options *options, vfd *module, const struct simulator *simulator,
                  struct error *error)
{
    struct live live = {
        .options = options, .module = module, .error = error, .simulator = simulator};
    int status = open_and_run(live, &simulator->host);
    if (!simulator->failure)
        return status;
    *error = *simulator->failure;
    return EXIT_TROUBLE;
}
