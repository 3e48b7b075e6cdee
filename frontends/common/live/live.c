#include "frontends/common/live/live.h"

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>

#include "app/host/inputs.h"
#include "app/verdict.h"
#include "frontends/common/environment.h"
#include "frontends/common/live/internal.h"
#include "frontends/common/live/ports.h"
#include "frontends/common/outputs.h"
#include "frontends/common/program.h"
#include "frontends/common/view/view.h"
#include "platform/control_server.h"
#include "platform/file_watch.h"
#include "platform/log.h"
#include "platform/loop.h"
#include "util/minmax.h"

bool live_is_watched(const struct options *options)
{
    return view_is_watched(options) || options->control || options->watch;
}

struct runner *live_runner(const struct live *live)
{
    return live->runner;
}

/* ---- Callbacks from app/ and platform/ ---- */

static vfd_time sample(void *owner, vfd_time quiet_until)
{
    const struct live *live = owner;
    return live->outputs ? outputs_sample(live->outputs, quiet_until) : VFD_NEVER;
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

bool live_open_run(struct live *live, vfd *module, struct error *error)
{
    const struct options *options = live->options;
    live->module = module;
    live->failure_shown = false;
    if (!(live->outputs = outputs_open(options, module, error)))
        return false;
    struct runner_options wanted = {
        .module = module,
        .settings = &options->settings,
        .environment = &system_environment,
        .host = live->host,
        .name = options->argument_count ? options->arguments[0] : "the host",
        .expect = options->expect,
        .notes = options->quiet ? NULL : file_stderr(),
        .real_time = live->has_ports || live_is_watched(options),
        .recording = options->record ? &live->recording.writer : NULL,
        .restart_wanted = options->watch ? &live->watch.must_reload : NULL,
        .sample = sample,
        .sampler = live};
    live->control.runner = live->runner = runner_open(&wanted, error);
    return live->runner != NULL;
}

void live_close_run(struct live *live)
{
    runner_close(live->runner);
    outputs_discard(live->outputs);
    live->runner = NULL;
    live->outputs = NULL;
}

static bool open_watch(struct live *live)
{
    if (!live->host->reload)
        return error_set(live->error, "--watch cannot start this host again");
    return (live->watch.files = file_watch_open(live->loop, live->error)) != NULL;
}

static bool open_control(struct live *live)
{
    live->control = (struct control_context){
        .runner = live->runner, .save_screenshot = save_screenshot, .owner = live};
    live->control_server = control_server_open(live->loop, live->options->control, handle_request,
                                               &live->control, live->error);
    return live->control_server != NULL;
}

static bool start(struct live *live, bool catch_signals)
{
    const struct options *options = live->options;
    struct error *error = live->error;
    if (!(live->loop = loop_open(error)) ||
        (catch_signals && !loop_catch_signals(live->loop, error)) ||
        (options->record && !stream_file_open(&live->recording, options->record, error)) ||
        !live_open_run(live, live->module, error) || (options->watch && !open_watch(live)) ||
        (live->has_ports &&
         !(live->ports = ports_open(options, live->loop, live->runner, error))) ||
        (options->control && !open_control(live)))
        return false;
    if (live->ports)
        ports_announce(live->ports);
    struct view_source source = {.live = live->module,
                                 .host_has_keyboard = live->has_ports ? options->argument_count > 0
                                                                      : live->host->has_keyboard};
    if (!(live->view = view_open(options, live->loop, source, error)))
        return false;
    return !live->ports || options->argument_count == 0 ||
           (ports_export(live->ports, error) &&
            child_start(&live->child, live->loop, options->arguments, error));
}

static struct live *open_live(const struct options *options, vfd *module, const struct host *host,
                              bool catch_signals, struct error *error)
{
    struct live *live = error_if_null(malloc(sizeof *live), error);
    if (!live)
        return NULL;
    *live = (struct live){.options = options,
                          .host = host,
                          .module = module,
                          .error = error,
                          .has_ports = !host || host->is_demo};
    if (!start(live, catch_signals)) {
        live_close(live);
        return NULL;
    }
    if (live->recording.stream)
        stream_file_begin(&live->recording);
    return live;
}

struct live *live_open(const struct options *options, vfd *module, const struct host *host,
                       struct error *error)
{
    return open_live(options, module, host, false, error);
}

/* ---- The loop ---- */

/* The loop goes on until the program has ended, so that its last bytes reach the module. */
static void stop(struct live *live, int signal_number)
{
    if (live->stopping)
        return;
    live->stopping = true;
    live->signal_number = signal_number;
    child_stop(&live->child, signal_number ? signal_number : SIGTERM);
}

void live_stop(struct live *live)
{
    stop(live, 0);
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
    if (live->control.quit && live->child.started) /* it may be waiting in `ctl quit` */
        close_control(live);
}

static void flush_recording(struct live *live)
{
    if (live->recording.stream && !live->cannot_record)
        live->cannot_record =
            !file_flush(live->recording.stream, live->recording.path, live->error);
}

static bool has_untold_failure(const struct live *live)
{
    const struct error *failure = runner_failure(live->runner);
    return failure && failure->message[0] && !live->host->prints_failures;
}

static void show_failure(struct live *live)
{
    const struct error *failure = runner_failure(live->runner);
    if (has_untold_failure(live) && !live->failure_shown)
        log_message("%s", failure->message);
    live->failure_shown = failure;
}

static void show_notes(const struct live *live, bool has_ended)
{
    struct wiring *wiring = live->options->quiet ? NULL : runner_wiring(live->runner);
    for (struct error note; wiring && inputs_take_note(wiring, has_ended, &note);)
        log_message("note: %s", note.message);
}

/* A window stays open after its host has ended or failed, and a control socket after it has ended.
 * A view that the user has paused does not close under them.
 * A PROGRAM's remaining bytes are played in real time only if someone watches. */
static bool is_over(const struct live *live)
{
    const struct options *options = live->options;
    bool holds = options->watch || (options->hold && live_is_watched(options));
    if (!live->stopping && (holds || live->restarting_child || live->view_is_frozen))
        return false;
    if (live->child.started)
        return !live->child.running && (live->stopping || !view_is_watched(options) ||
                                        (options->settings.at == VFD_NEVER &&
                                         tx_queue_is_executed(runner_queue(live->runner))));
    bool stays =
        view_choose(options) == VIEW_WINDOW || (options->control && !runner_failure(live->runner));
    return live->stopping || (runner_is_over(live->runner) && !stays);
}

static void set_paused(struct live *live, bool paused)
{
    live->view_is_frozen = paused && !runner_has_host(live->runner);
    runner_pause(live->runner, paused && !live->view_is_frozen);
}

/* Only the user restarts a PROGRAM: `ctl restart` may come from the PROGRAM itself. */
static void restart(struct live *live)
{
    live->restarting_child = live->has_ports && live->options->argument_count;
    if (live->restarting_child)
        child_stop(&live->child, SIGTERM);
    else
        runner_restart(live->runner);
}

static void move_button(const struct live *live)
{
    struct wiring *wiring = runner_wiring(live->runner);
    struct button_move move = view_button_move(live->view);
    if (wiring && move.down)
        inputs_press(wiring, move.button, true);
    if (wiring && move.up)
        inputs_press(wiring, move.button, false);
}

static void obey_view(struct live *live)
{
    enum view_request request = live->request;
    live->request = VIEW_CONTINUE;
    if (request == VIEW_QUIT)
        stop(live, 0);
    else if (request == VIEW_BUTTON)
        move_button(live);
    else if (request != VIEW_CONTINUE)
        set_paused(live, request == VIEW_PAUSE);
    if (request == VIEW_RESTART)
        restart(live);
    else if (request == VIEW_RESET)
        runner_reset(live->runner);
}

/* A reset drops what is queued, and the ports may hold more from the program that has gone. */
static void restart_child(struct live *live)
{
    bool is_drained = tx_queue_is_empty(runner_queue(live->runner));
    runner_restart(live->runner);
    loop_wake_at(live->loop, 0);
    if (!is_drained)
        return;
    struct error error;
    child_close(&live->child);
    live->child = (struct child){0};
    live->restarting_child = false;
    if (!child_start(&live->child, live->loop, live->options->arguments, &error))
        log_message("%s", error.message);
}

/* A signal, a child's exit and a control request are each noticed before the ports are read, and
 * acted on afterwards. So none of them overtakes the bytes that were sent before it. */
bool live_turn(struct live *live)
{
    vfd_time now = loop_now(live->loop);
    int signal_number = loop_take_signal(live->loop);
    child_serve(&live->child);
    if (live->control_server)
        control_server_receive(live->control_server);

    runner_turn(live->runner, now);
    flush_recording(live); /* before a client can learn that its bytes have been executed */
    if (signal_number || live->cannot_record ||
        (runner_is_time_up(live->runner) && !live->options->watch))
        stop(live, signal_number);
    obey_view(live);
    if (live->control_server)
        answer_control(live, now);
    if (is_over(live))
        return false;
    show_notes(live, false);
    show_failure(live);
    if (live->restarting_child && !live->child.running)
        restart_child(live);
    if (live->watch.files && !live_watch_turn(live))
        exit(program_end(EXIT_TROUBLE, live->error)); /* memory has run out between two runs */
    return true;
}

/* ---- Waiting ---- */

static const char *describe_state(struct live *live)
{
    if (live->restarting_child)
        return "starting again...";
    if (live->child.started && !live->child.running) {
        snprintf(live->state, sizeof live->state, "exit status %d; r starts again",
                 live->child.status);
        return live->state;
    }
    if (live->watch.files && runner_is_over(live->runner))
        return "waiting for a change";
    return runner_is_over(live->runner) ? "ended; r starts again" : NULL;
}

const char *live_describe_failure(const struct live *live)
{
    const struct error *failure = runner_failure(live->runner);
    if (!failure)
        return live->watch.failure.message[0] ? live->watch.failure.message : NULL;
    return failure->message[0] ? failure->message : "it has failed; see the terminal";
}

static void tell_view(struct live *live)
{
    struct view_status status = {.paused = live->view_is_frozen || runner_is_paused(live->runner),
                                 .failure = live_describe_failure(live),
                                 .state = describe_state(live)};
    if (view_is_watched(live->options)) /* it costs trials */
        status.suggestion = runner_suggestion(live->runner);
    const struct wiring *wiring = runner_wiring(live->runner);
    for (unsigned button = 0; wiring && button < MAX_BUTTONS; button++)
        status.pressed |= (unsigned)inputs_is_pressed(wiring, button) << button;
    view_set_status(live->view, status);
}

vfd_time live_wait(struct live *live, bool sleep)
{
    tell_view(live);
    vfd_time redraw = view_draw(live->view);
    vfd_time now = loop_now(live->loop), next = runner_next_turn(live->runner);
    vfd_time timeout = next <= now ? 0 : redraw;
    loop_wake_at(live->loop, next);
    if (live->ports)
        ports_watch(live->ports);
    if (live->control_server)
        control_server_watch(live->control_server);
    live->request = view_wait(live->view, sleep ? timeout : 0);
    return live->request == VIEW_CONTINUE ? time_min(timeout, next - now) : 0;
}

void live_wake(struct live *live)
{
    loop_interrupt(live->loop);
}

/* ---- Ending ---- */

void live_end(struct live *live)
{
    if (!live->watch.has_results)
        runner_end(live->runner, live->stopping);
    flush_recording(live);
    view_set_status(live->view, (struct view_status){0}); /* back to the present */
    view_draw(live->view);
    view_close(live->view);
    live->view = NULL;
    fflush(stdout);
    if (live->child.started)
        ports_report_silence(live->ports);
}

/* `run` passes on its PROGRAM's status, and does not fail for the program's mistakes. */
int live_write_results(struct live *live, struct error *error)
{
    bool passes = verdict_passes(live->module);
    struct writer verdict = {0};
    show_notes(live, true);
    bool as_expected = runner_is_as_expected(live->runner, NULL);
    if (!as_expected || !live->options->quiet)
        runner_is_as_expected(live->runner, &verdict);
    if (!live->options->quiet) /* now, since a GIF may run the module on */
        runner_print_verdict(live->runner, &verdict);
    if (!live->has_ports)
        outputs_add_suggestion(live->outputs, runner_suggestion(live->runner));
    bool written = outputs_commit(live->outputs, error) && !live->cannot_record;
    live->outputs = NULL;
    writer_put(file_stderr(), verdict.bytes, written ? verdict.size : 0);
    free(verdict.bytes);
    show_failure(live);

    const struct error *failure = runner_failure(live->runner);
    if (!written || has_untold_failure(live))
        return EXIT_TROUBLE;
    if (!live->has_ports)
        return passes && as_expected && !failure ? EXIT_SUCCESS : EXIT_UNMET;
    int status = live->child.signalled && !live->signal_number ? EXIT_SUCCESS : live->child.status;
    return status || as_expected ? status : EXIT_UNMET;
}

int live_commit(struct live *live)
{
    return live->watch.has_results ? live->watch.status : live_write_results(live, live->error);
}

void live_close(struct live *live)
{
    if (!live)
        return;
    child_close(&live->child);
    view_close(live->view);
    ports_close(live->ports);
    live_close_run(live);
    stream_file_close(&live->recording);
    file_watch_close(live->watch.files);
    vfd_destroy(live->watch.last_good);
    fflush(stdout);
    close_control(live); /* last, because `ctl quit` returns when it closes */
    loop_close(live->loop);
    free(live);
}

int live_run(const struct options *options, vfd *module, const struct host *host,
             struct error *error)
{
    struct live *live = open_live(options, module, host, true, error);
    if (!live)
        return EXIT_TROUBLE;
    while (live_turn(live))
        live_wait(live, true);
    live_end(live);
    int status = live_commit(live);
    live_close(live);
    return status;
}
