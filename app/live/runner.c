#include "app/live/runner.h"

#include <stdlib.h>

#include "app/advice/advice.h"
#include "app/expectation.h"
#include "app/host/wiring.h"
#include "app/live/pace.h"
#include "app/live/recorder.h"
#include "app/verdict.h"
#include "util/minmax.h"

/* Changes that come closer together than this are handled in one turn, at their exact times. */
#define MIN_INTERVAL VFD_MS

/* A host does not say when its next byte is due, so it gets a turn this often, in real time. */
#define HOST_INTERVAL (10 * VFD_MS)

/* While its wires are being found, a host runs ahead of the module by steps of this. */
#define LEAD_STEP (20 * VFD_MS)

/* A host that has fallen further behind real time does not race to make that up. */
#define MAX_LAG VFD_SECOND

/* No module takes as long as this to start, unless its host holds it in reset. */
#define MAX_START_UP (2 * VFD_SECOND)

/* When a run is cut short, bytes that were sent just before get this long to reach the glass. */
#define DRAIN_TIME (250 * VFD_MS)

/* A program that has ended may have left megabytes in a socket's buffers. They are played, but with
 * a limit, so that another client that never pauses cannot keep the run going. */
enum { MAX_REFILLS = 256 };

struct runner {
    struct runner_options options;
    vfd *module;
    vfd_status after_setup;
    struct tx_queue *queue;
    struct port ports[TX_SENDER_COUNT];
    size_t port_count;
    struct recorder recorder;
    struct expectation expectation;

    const struct host *host; /* NULL once a demo has given way */
    enum host_status status;
    struct error failure;

    struct pace pace;
    bool paused;
    vfd_time due;   /* the emulated time that real time has reached */
    vfd_time at;    /* the setting, counted from the end of a setup */
    vfd_time limit; /* the same, or else the end of the host's default length */
};

struct wiring *runner_wiring(const struct runner *runner)
{
    return runner->host && runner->host->wiring ? *runner->host->wiring : NULL;
}

static void begin_run(const struct runner *runner)
{
    const char *name = runner->options.name ? runner->options.name : "the host";
    if (runner_wiring(runner))
        wiring_begin_run(runner_wiring(runner), name, runner->options.notes);
}

static bool host_is_ahead(const struct runner *runner)
{
    return runner_wiring(runner) && wiring_is_ahead(runner_wiring(runner));
}

/* Call before anything but the host touches the module. */
static void settle(const struct runner *runner)
{
    if (runner_wiring(runner))
        wiring_settle(runner_wiring(runner));
}

struct runner *runner_open(const struct runner_options *options, struct error *error)
{
    const struct settings *settings = options->settings;
    const struct host *host = options->host;
    vfd_time start = vfd_now(options->module);
    struct runner *runner = malloc(sizeof *runner);
    struct tx_queue *queue = runner ? tx_queue_new(options->module, settings->flow) : NULL;
    if (!queue) {
        free(runner);
        return error_if_null(NULL, error);
    }
    vfd_time at = settings->at == VFD_NEVER ? VFD_NEVER : start + settings->at;
    bool is_endless = at == VFD_NEVER && !options->real_time && host && host->default_length;
    *runner = (struct runner){.options = *options,
                              .module = options->module,
                              .after_setup = vfd_get_status(options->module),
                              .queue = queue,
                              .host = host,
                              .due = start,
                              .at = at,
                              .limit = is_endless ? start + host->default_length : at};
    if (!expectation_open(&runner->expectation, options->expect, runner->module,
                          options->environment, error)) {
        runner_close(runner);
        return NULL;
    }
    if (options->recording)
        recorder_begin(&runner->recorder, runner->module, settings, options->environment,
                       options->recording);
    begin_run(runner);
    return runner;
}

void runner_close(struct runner *runner)
{
    if (!runner)
        return;
    recorder_close(&runner->recorder);
    expectation_close(&runner->expectation);
    tx_queue_free(runner->queue);
    free(runner);
}

struct tx_queue *runner_queue(const struct runner *runner)
{
    return runner->queue;
}

void runner_add_port(struct runner *runner, struct port port)
{
    if (runner->port_count < COUNT(runner->ports))
        runner->ports[runner->port_count++] = port;
}

/* ---- Moving time ---- */

static bool host_is_running(const struct runner *runner)
{
    return runner->host && (runner->status == HOST_RUNNING || runner->status == HOST_BLOCKED);
}

static bool keeps_real_time(const struct runner *runner)
{
    return runner->options.real_time || runner->status == HOST_BLOCKED;
}

/* Waiting for the start-up puts emulated time briefly ahead of real time. */
static void await_start_up(vfd *module)
{
    vfd_advance(module, vfd_get_status(module).link_free);
    vfd_await_ready(module, vfd_now(module) + MAX_START_UP);
}

/* Each step moves time towards `until`, and returns true if there is no need to get there. */
typedef bool step_function(struct runner *runner, vfd_time until);

/* A client's first byte must not land in the windows and modes that a demo has set up. */
static bool send_queued(struct runner *runner, vfd_time until)
{
    if (!tx_queue_is_empty(runner->queue))
        settle(runner);
    if (runner->host && runner->host->is_demo && !tx_queue_is_empty(runner->queue)) {
        runner->host = NULL;
        vfd_act(runner->module, VFD_RESET, 0, VFD_FLOW_WAIT, VFD_NEVER);
        await_start_up(runner->module);
    }
    return tx_queue_send(runner->queue, until);
}

static bool execute_queued(struct runner *runner, vfd_time until)
{
    return send_queued(runner, until) && vfd_finish(runner->module, until);
}

/* A host that is ahead rests while the module follows, unless the module is waiting for it. */
static void run_wired_host(struct runner *runner, struct wiring *wiring, vfd_time until)
{
    wiring_follow(wiring, until);
    bool is_ahead = wiring_is_ahead(wiring);
    if (is_ahead && vfd_now(runner->module) >= until)
        return;
    vfd_time lead = is_ahead ? time_min(wiring_now(wiring) + LEAD_STEP, runner->limit) : 0;
    runner->status =
        runner->host->run(runner->host->context, time_max(until, lead), &runner->failure);
    wiring_follow(wiring, until);
    bool must_wait = wiring_is_ahead(wiring) && vfd_now(runner->module) < until;
    if (runner->status == HOST_ENDED)
        wiring_host_has_ended(wiring);
    else if (runner->status == HOST_FAILED ||
             (must_wait && (runner->status == HOST_BLOCKED || wiring_now(wiring) >= runner->limit)))
        wiring_settle(wiring);
}

static bool run_host(struct runner *runner, vfd_time until)
{
    send_queued(runner, until);
    if (!host_is_running(runner)) {
        if (runner_wiring(runner))
            wiring_follow(runner_wiring(runner), until);
        vfd_advance(runner->module, time_max(until, vfd_now(runner->module)));
        return false;
    }
    if (runner_wiring(runner))
        run_wired_host(runner, runner_wiring(runner), until);
    else
        runner->status = runner->host->run(runner->host->context, until, &runner->failure);
    return vfd_now(runner->module) < until || !host_is_running(runner) || !keeps_real_time(runner);
}

static vfd_time quiet_until(const struct runner *runner)
{
    const struct host *host = runner->host;
    if (!tx_queue_is_empty(runner->queue) || host_is_ahead(runner))
        return 0;
    if (!host_is_running(runner))
        return VFD_NEVER;
    return host && host->wake_time ? host->wake_time(host->context) : 0;
}

/* A port or the user may bring anything after `until`. */
static vfd_time sample(const struct runner *runner, vfd_time until)
{
    const struct runner_options *options = &runner->options;
    return options->sample ? options->sample(options->sampler, time_min(until, quiet_until(runner)))
                           : VFD_NEVER;
}

/* Takes that step as often as an animation's frames require. Returns what the last one returned. */
static bool advance(struct runner *runner, step_function *step, vfd_time until)
{
    until = time_min(until, VFD_TIME_LIMIT);
    for (vfd_time frame = sample(runner, until);;) {
        bool done = step(runner, time_max(time_min(until, frame), vfd_now(runner->module)));
        bool arrived = frame >= until;
        frame = sample(runner, until);
        if (done || arrived)
            return done;
    }
}

static void serve_ports(struct runner *runner)
{
    for (size_t i = 0; i < runner->port_count; i++)
        runner->ports[i].serve(runner->ports[i].context, runner->pace.last_tick);
}

/* Time is brought up to date before the ports are read, so that their bytes are not sent early. */
void runner_turn(struct runner *runner, vfd_time now)
{
    bool paced = keeps_real_time(runner);
    vfd_time elapsed = pace_tick(&runner->pace, now, settings_speed(runner->options.settings));
    if (runner->paused) {
        serve_ports(runner);
        return;
    }
    runner->due = time_min(runner->due + elapsed, VFD_TIME_LIMIT);
    vfd_time until = paced ? time_min(runner->due, runner->limit) : runner->limit;
    advance(runner, run_host, until);
    if (runner->port_count) {
        recorder_write_header(&runner->recorder); /* a port never chooses the link */
        serve_ports(runner);
        advance(runner, run_host, until);
    }
    vfd_time reached = vfd_now(runner->module);
    runner->due = paced ? time_min(runner->due, reached + MAX_LAG) : reached;
    recorder_end_line(&runner->recorder);
}

vfd_time runner_next_turn(const struct runner *runner)
{
    vfd_time now = vfd_now(runner->module);
    if (runner->paused || runner_is_time_up(runner))
        return VFD_NEVER;
    if (!keeps_real_time(runner) || now < runner->due)
        return runner->pace.last_tick;
    vfd_time change = time_max(tx_queue_next_change(runner->queue), now + MIN_INTERVAL);
    change = time_min(change, runner->limit);
    vfd_time wait = pace_real_time(change == VFD_NEVER ? change : change - runner->due,
                                   settings_speed(runner->options.settings));
    if (host_is_running(runner))
        wait = time_min(wait, HOST_INTERVAL);
    return wait == VFD_NEVER ? VFD_NEVER : runner->pace.last_tick + wait;
}

/* ---- The user's controls ---- */

void runner_pause(struct runner *runner, bool paused)
{
    if (paused != runner->paused)
        runner->pace.running = false;
    runner->paused = paused;
}

bool runner_is_paused(const struct runner *runner)
{
    return runner->paused;
}

bool runner_has_host(const struct runner *runner)
{
    return runner->host != NULL;
}

void runner_reset(struct runner *runner)
{
    if (runner->host && runner->host->is_demo)
        runner->host = NULL;
    settle(runner);
    tx_queue_reset_now(runner->queue);
}

void runner_restart(struct runner *runner)
{
    if (runner->options.restart_wanted) {
        *runner->options.restart_wanted = true;
        return;
    }
    runner->host = runner->options.host;
    runner->status = HOST_RUNNING;
    runner->failure.message[0] = '\0';
    if (runner->host)
        runner->host->restart(runner->host->context);
    tx_queue_reset_now(runner->queue);
    await_start_up(runner->module);
    begin_run(runner);
    runner_pause(runner, false);
}

/* ---- Ending ---- */

vfd_time runner_stop_time(const struct runner *runner)
{
    return runner->at;
}

bool runner_is_time_up(const struct runner *runner)
{
    return vfd_now(runner->module) >= time_min(runner->limit, VFD_TIME_LIMIT);
}

bool runner_is_over(const struct runner *runner)
{
    bool has_ended = runner->status == HOST_ENDED && !host_is_ahead(runner) &&
                     !runner->port_count && runner->at == VFD_NEVER;
    return has_ended || runner->status == HOST_FAILED || runner_is_time_up(runner);
}

const struct error *runner_failure(const struct runner *runner)
{
    return runner->status == HOST_FAILED ? &runner->failure : NULL;
}

static void drain_ports(struct runner *runner, bool cut_short)
{
    vfd_time at = runner->at;
    vfd_time until = cut_short ? time_min(at, vfd_now(runner->module) + DRAIN_TIME) : at;
    for (int i = 0; i < MAX_REFILLS && advance(runner, send_queued, until); i++) {
        serve_ports(runner);
        if (tx_queue_is_empty(runner->queue))
            break;
    }
    if (!runner->host)
        advance(runner, execute_queued, until);
    if (!cut_short && at != VFD_NEVER)
        advance(runner, run_host, at);
    serve_ports(runner); /* the last replies */
}

void runner_end(struct runner *runner, bool cut_short)
{
    if (runner->port_count)
        drain_ports(runner, cut_short);
    if (runner->host && runner->host->stop)
        runner->host->stop(runner->host->context);
    settle(runner);
    if (runner_wiring(runner) && !runner_failure(runner))
        wiring_conclude(runner_wiring(runner));
    if (host_is_running(runner))
        runner->status = HOST_ENDED;
    recorder_end(&runner->recorder);
}

bool runner_is_as_expected(const struct runner *runner, struct writer *out)
{
    return expectation_check(&runner->expectation, runner->module, out);
}

static const struct advice *advice_of(const struct runner *runner)
{
    return runner_wiring(runner) && !runner_failure(runner) ? wiring_advise(runner_wiring(runner))
                                                            : NULL;
}

const struct advice *runner_suggestion(const struct runner *runner)
{
    const struct advice *advice = advice_of(runner);
    return advice && advice->is_cure ? advice : NULL;
}

void runner_print_verdict(const struct runner *runner, struct writer *out)
{
    const struct settings *settings = runner->options.settings;
    struct verdict_host host = {.name = runner->options.name,
                                .flow = settings->flow,
                                .setup_name = settings->setup,
                                .after_setup = runner->after_setup,
                                .is_live = true};
    bool is_silent = vfd_get_status(runner->module).received == runner->after_setup.received;
    if (!runner_failure(runner) && !(is_silent && verdict_passes(runner->module)))
        verdict_print_summary(runner->module, &host, out);
    advice_print(advice_of(runner), out);
}
