/* `vfdemu sketch`: a sketch, built for this computer and run in a process of its own, as a host. */
#include <stdlib.h>
#include <string.h>

#include "frontends/common/args/args.h"
#include "frontends/common/environment.h"
#include "frontends/common/live/live.h"
#include "frontends/common/program.h"
#include "frontends/common/view/view.h"
#include "frontends/sketch/build.h"
#include "frontends/sketch/ending.h"
#include "frontends/sketch/server.h"
#include "platform/clock.h"
#include "platform/file.h"
#include "platform/log.h"
#include "platform/worker.h"
#include "util/minmax.h"

/* Most sketches never end. This is how long one runs when nobody could stop it. */
#define UNWATCHED_TIME (10 * VFD_SECOND)

/* The most emulated time, and roughly the most real time, that one turn takes. */
#define SLICE (100 * VFD_MS)
#define TURN_TIME (20 * VFD_MS)

/* A process that uses no processor time cannot notice by itself that it is stuck. */
enum { MAX_SILENT_TURNS = 30 * VFD_SECOND / TURN_TIME };

/* Once the sketch has gone, what is in its UART's buffer and in the module's gets this long. */
#define DRAIN_TIME VFD_SECOND

enum state { NOT_STARTED, RUNNING, WAITING, EXITED, FAILED };

struct run {
    const struct options *options;
    struct settings settings;
    struct build build;
    struct error build_failure;
    struct worker *worker;
    struct server server;
    struct console console;
    enum state state;
    int silent_turns;
};

static void restart(void *context)
{
    struct run *run = context;
    worker_stop(run->worker);
    run->state = NOT_STARTED;
    wiring_release(run->server.wiring);
}

static void start(struct run *run, struct error *error)
{
    const char *debugger = run->options->debugger;
    server_begin(&run->server);
    run->server.shared->is_debugged = debugger;
    run->silent_turns = 0;
    *error = run->build_failure;
    bool started = !error->message[0] &&
                   worker_start(run->worker, run->build.compilation.program.text, debugger, error);
    run->state = started ? RUNNING : FAILED;
}

static void end(struct run *run, struct error *error)
{
    struct wiring *wiring = run->server.wiring;
    int status = worker_status(run->worker);
    console_end(&run->console);
    ending_describe(&run->build.compilation, run->server.shared, status, error);
    run->state = status == 0 ? EXITED : FAILED;
    if (run->state == EXITED && !run->options->quiet)
        log_message("%s", error->message);
    if (run->state == FAILED)
        server_drain(&run->server, wiring_now(wiring) + DRAIN_TIME);
}

static void check_progress(struct run *run, bool has_moved, struct error *error)
{
    run->silent_turns = has_moved || run->options->debugger ? 0 : run->silent_turns + 1;
    if (run->silent_turns < MAX_SILENT_TURNS)
        return;
    worker_stop(run->worker);
    run->state = FAILED;
    error_set(error, "the sketch has waited 30 s for something outside the Arduino API, such "
                     "as sleep(); --debugger gdb can show where");
}

/* Waits for the sketch's next question, and does what it has queued meanwhile. */
static void await(struct run *run, struct error *error)
{
    vfd_time before = wiring_now(run->server.wiring);
    enum worker_event event = worker_await(run->worker, TURN_TIME);
    server_catch_up(&run->server);
    if (event == WORKER_WAITS)
        run->state = WAITING;
    if (event == WORKER_ENDED)
        end(run, error);
    else
        check_progress(run, event == WORKER_WAITS || wiring_now(run->server.wiring) > before,
                       error);
}

static void take_turns(struct run *run, vfd_time until, struct error *error)
{
    struct server *server = &run->server;
    for (uint64_t deadline = clock_now() + TURN_TIME; clock_now() < deadline;) {
        if (run->state == RUNNING)
            await(run, error);
        if (run->state != WAITING)
            return;
        if (server_is_at_horizon(server)) {
            if (wiring_now(server->wiring) >= until)
                return;
            server_set_horizon(server, until);
        }
        server_answer(server);
        worker_resume(run->worker);
        run->state = RUNNING;
    }
}

static enum host_status run_until(void *context, vfd_time until, struct error *error)
{
    struct run *run = context;
    struct wiring *wiring = run->server.wiring;
    if (run->state == NOT_STARTED)
        start(run, error);
    until = time_min(until, wiring_now(wiring) + SLICE);
    take_turns(run, until, error);
    console_serve(&run->console);
    if (run->state == EXITED && server_drain(&run->server, until))
        return HOST_ENDED;
    return run->state == FAILED ? HOST_FAILED : HOST_RUNNING;
}

static void stop(void *context)
{
    struct run *run = context;
    worker_stop(run->worker);
    wiring_settle(run->server.wiring);
    console_end(&run->console);
    if (run->state != FAILED)
        wiring_stop(run->server.wiring);
}

/* ---- Loading ---- */

static void unload(struct run *run)
{
    worker_stop(run->worker);
    wiring_close(run->server.wiring);
    build_free(&run->build);
    run->server.wiring = NULL;
    run->state = NOT_STARTED;
}

/* --watch learns of the files in this way too. */
static bool build(struct run *run, struct error *error)
{
    const struct list *inputs = &run->build.compilation.inputs;
    bool built = build_sketch(&run->build, run->options, error);
    for (size_t i = 0; i < inputs->count; i++)
        if (!args_check_input(inputs->items[i], error)) {
            build_free(&run->build);
            return false;
        }
    return built;
}

static vfd *open_wiring(struct run *run, struct error *error)
{
    struct server *server = &run->server;
    server->board = run->build.target.board;
    run->settings.pin_aliases = server->board->pins;
    server->wiring = wiring_open(&run->settings, &system_environment, NULL, NULL, error);
    if (!server->wiring)
        return NULL;
    wiring_set_monitor(server->wiring, console_monitor, &run->console);
    return wiring_module(server->wiring);
}

static vfd *reload(void *context, struct error *error)
{
    struct run *run = context;
    unload(run);
    run->build_failure.message[0] = '\0';
    return build(run, error) ? open_wiring(run, error) : NULL;
}

/* With --watch, a first build that fails is shown like any later one. */
static vfd *load(struct run *run, struct error *error)
{
    if (build(run, &run->build_failure) ||
        (run->options->watch && run->build.compilation.inputs.count))
        return open_wiring(run, error);
    *error = run->build_failure;
    return NULL;
}

int program_sketch(struct options *options, struct error *error)
{
    if (!options->settings
             .flow_given) /* so that a recording loses the bytes that the sketch lost */
        options->settings.flow = VFD_FLOW_NONE;
    bool keys_are_the_views = view_choose(options) == VIEW_TERMINAL && view_is_watched(options) &&
                              file_is_terminal(STANDARD_INPUT);
    struct run run = {
        .options = options,
        .settings = options->settings,
        .worker = worker_open(sizeof(struct sketch_shared), error),
        .console = {.shows = true, .reads = !options->debugger && !keys_are_the_views}};
    struct host host = {&run,
                        restart,
                        run_until,
                        stop,
                        reload,
                        .default_length = options->debugger ? 0 : UNWATCHED_TIME,
                        .has_keyboard = options->debugger,
                        .wiring = &run.server.wiring};
    if (!run.worker)
        return EXIT_TROUBLE;
    run.server = (struct server){.shared = worker_memory(run.worker), .console = &run.console};
    memset(run.server.shared->eeprom, 0xFF, SKETCH_EEPROM_SIZE);
    vfd *module = load(&run, error);
    int status = module ? live_run(options, module, &host, error) : EXIT_TROUBLE;
    unload(&run);
    worker_close(run.worker);
    return status;
}
