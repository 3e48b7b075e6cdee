#include "frontends/common/live/live.h"

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>

#include "app/live/control_commands.h"
#include "app/verdict.h"
#include "frontends/common/environment.h"
#include "frontends/common/live/ports.h"
#include "frontends/common/outputs.h"
#include "frontends/common/program.h"
#include "frontends/common/view/view.h"
#include "platform/child.h"
#include "platform/control_server.h"
#include "platform/file.h"
#include "platform/log.h"
#include "platform/loop.h"
#include "util/minmax.h"

struct live {
    const struct options *options;
    vfd *module;
    struct error *error;
    bool has_ports;
    struct loop *loop;
    struct runner *runner;
    struct outputs *outputs;
    struct stream_file recording; /* open only for --record */
    struct ports *ports;
    struct view *view;
    struct control_context control;
    struct control_server *control_server; /* or NULL */
    struct child child;
    bool stopping, cannot_record, failure_shown;
    int signal_number; /* that stopped it, or 0 */
};

bool live_is_watched(const struct options *options)
{
    return view_is_watched(options) || options->control;
}

struct runner *live_runner(const struct live *live)
{
    return live->runner;
}

/* ---- Callbacks from app/ and platform/ ---- */

static vfd_time sample(void *outputs, vfd_time quiet_until)
{
    return outputs_sample(outputs, quiet_until);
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

static bool open_runner(struct live *live, const struct host *host)
{
    const struct options *options = live->options;
    if (!(live->outputs = outputs_open(options, live->module, live->error)) ||
        (options->record && !stream_file_open(&live->recording, options->record, live->error)))
        return false;
    struct runner_options wanted = {.module = live->module,
                                    .settings = &options->settings,
                                    .environment = &system_environment,
                                    .host = host,
                                    .name = options->argument_count ? options->arguments[0]
                                                                    : "the host",
                                    .expect = options->expect,
                                    .real_time = live->has_ports || live_is_watched(options),
                                    .recording = options->record ? &live->recording.writer : NULL,
                                    .sample = sample,
                                    .sampler = live->outputs};
    return (live->runner = runner_open(&wanted, live->error)) != NULL;
}

static bool open_control(struct live *live)
{
    live->control = (struct control_context){
        .runner = live->runner, .save_screenshot = save_screenshot, .owner = live};
    live->control_server = control_server_open(live->loop, live->options->control, handle_request,
                                               &live->control, live->error);
    return live->control_server != NULL;
}

static bool start(struct live *live, const struct host *host, bool catch_signals)
{
    const struct options *options = live->options;
    struct error *error = live->error;
    if (!(live->loop = loop_open(error)) ||
        (catch_signals && !loop_catch_signals(live->loop, error)) || !open_runner(live, host) ||
        (live->has_ports &&
         !(live->ports = ports_open(options, live->loop, live->runner, error))) ||
        (options->control && !open_control(live)))
        return false;
    if (live->ports)
        ports_announce(live->ports);
    if (!(live->view = view_open(options, live->loop, live->module, NULL, error)))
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
    *live = (struct live){
        .options = options, .module = module, .error = error, .has_ports = !host || host->is_demo};
    if (!start(live, host, catch_signals)) {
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

static void show_failure(struct live *live)
{
    const struct error *failure = runner_failure(live->runner);
    if (failure && failure->message[0] && !live->failure_shown)
        log_message("%s", failure->message);
    live->failure_shown = failure;
}

/* A window stays open after its host has ended or failed, and a control socket after it has ended.
 * A PROGRAM's remaining bytes are played in real time only if someone watches. */
static bool is_over(const struct live *live)
{
    const struct options *options = live->options;
    if (live->child.started)
        return !live->child.running && (live->stopping || !view_is_watched(options) ||
                                        (options->settings.at == VFD_NEVER &&
                                         tx_queue_is_executed(runner_queue(live->runner))));
    bool stays =
        view_choose(options) == VIEW_WINDOW || (options->control && !runner_failure(live->runner));
    return live->stopping || (runner_is_over(live->runner) && !stays);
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
    if (signal_number || live->cannot_record || runner_is_time_up(live->runner))
        stop(live, signal_number);
    if (live->control_server)
        answer_control(live, now);
    if (is_over(live))
        return false;
    show_failure(live);
    return true;
}

vfd_time live_wait(struct live *live, bool sleep)
{
    vfd_time redraw = view_draw(live->view);
    vfd_time now = loop_now(live->loop), next = runner_next_turn(live->runner);
    vfd_time timeout = next <= now ? 0 : redraw;
    loop_wake_at(live->loop, next);
    if (live->ports)
        ports_watch(live->ports);
    if (live->control_server)
        control_server_watch(live->control_server);
    enum view_request request = view_wait(live->view, sleep ? timeout : 0);
    if (request == VIEW_QUIT)
        stop(live, 0);
    if (request == VIEW_RESET) {
        live_turn(live);
        runner_reset(live->runner);
    }
    return time_min(timeout, next - now);
}

/* ---- Ending ---- */

void live_end(struct live *live)
{
    runner_end(live->runner, live->stopping);
    flush_recording(live);
    view_draw(live->view);
    view_close(live->view);
    live->view = NULL;
    fflush(stdout);
    if (live->child.started)
        ports_report_silence(live->ports);
}

/* `run` passes on its PROGRAM's status, and does not fail for the program's mistakes. */
int live_commit(struct live *live)
{
    bool passes = verdict_passes(live->module);
    struct writer verdict = {0};
    bool as_expected = runner_is_as_expected(live->runner, NULL);
    if (!as_expected || !live->options->quiet)
        runner_is_as_expected(live->runner, &verdict);
    if (!live->options->quiet) /* now, since a GIF may run the module on */
        runner_print_verdict(live->runner, &verdict);
    bool written = outputs_commit(live->outputs, live->error) && !live->cannot_record;
    live->outputs = NULL;
    writer_put(file_stderr(), verdict.bytes, written ? verdict.size : 0);
    free(verdict.bytes);
    show_failure(live);

    const struct error *failure = runner_failure(live->runner);
    if (!written || (failure && failure->message[0]))
        return EXIT_TROUBLE;
    if (!live->has_ports)
        return passes && as_expected && !failure ? EXIT_SUCCESS : EXIT_UNMET;
    int status = live->child.signalled && !live->signal_number ? EXIT_SUCCESS : live->child.status;
    return status || as_expected ? status : EXIT_UNMET;
}

void live_close(struct live *live)
{
    if (!live)
        return;
    child_close(&live->child);
    view_close(live->view);
    ports_close(live->ports);
    runner_close(live->runner);
    stream_file_close(&live->recording);
    outputs_discard(live->outputs);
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
