/* vfdemu-avr, which `vfdemu avr` runs. It is a program of its own because simavr is under the GPL.
 */
#include <stdlib.h>

#include "frontends/avr/chip.h"
#include "frontends/common/args/args.h"
#include "frontends/common/environment.h"
#include "frontends/common/live/live.h"
#include "frontends/common/program.h"
#include "frontends/common/view/view.h"
#include "platform/file.h"
#include "util/minmax.h"

enum { DEFAULT_HERTZ = 16000000 };

/* Most firmware never ends. This is how long it runs when nobody could stop it. */
#define UNWATCHED_TIME (10 * VFD_SECOND)

/* simavr may be slower than real time, so it runs no longer than this in one turn. */
#define SLICE (20 * VFD_MS)

struct run {
    const struct options *options;
    struct firmware *firmware;
    struct wiring *wiring;
    struct chip *chip; /* NULL until it starts */
    enum chip_state state;
    struct console console;
};

static void restart(void *context)
{
    struct run *run = context;
    chip_close(run->chip);
    run->chip = NULL;
    wiring_release(run->wiring);
}

static enum host_status run_until(void *context, vfd_time until, struct error *error)
{
    struct run *run = context;
    if (!run->chip && !(run->chip = chip_open(run->firmware, run->options->frequency, run->wiring,
                                              &run->console, error)))
        return HOST_FAILED;
    until = time_min(until, wiring_now(run->wiring) + SLICE);
    run->state = chip_run(run->chip, until, error);
    console_serve(&run->console);
    if (run->state == CHIP_ENDED && vfd_finish(wiring_module(run->wiring), until))
        return HOST_ENDED;
    return run->state == CHIP_CRASHED ? HOST_FAILED : HOST_RUNNING;
}

static void stop(void *context)
{
    struct run *run = context;
    wiring_settle(run->wiring);
    console_end(&run->console);
    if (run->state != CHIP_CRASHED)
        wiring_stop(run->wiring);
}

static void unload(struct run *run)
{
    chip_close(run->chip);
    wiring_close(run->wiring);
    free(run->firmware);
    *run = (struct run){.options = run->options, .console = run->console};
}

static vfd *load(void *context, struct error *error)
{
    struct run *run = context;
    const struct options *options = run->options;
    unload(run);
    if ((run->firmware = firmware_load(options->arguments[0], options->board, error)))
        run->wiring = wiring_open(&options->settings, &system_environment, &run->firmware->board,
                                  NULL, error);
    if (!run->wiring)
        return NULL;
    wiring_set_monitor(run->wiring, console_monitor, &run->console);
    return wiring_module(run->wiring);
}

static int run_live(const struct options *options, struct error *error)
{
    bool keys_are_the_views = view_choose(options) == VIEW_TERMINAL && view_is_watched(options);
    struct run run = {
        .options = options,
        .console = {.shows = true,
                    .reads = !(keys_are_the_views && file_is_terminal(STANDARD_INPUT))}};
    struct host host = {&run,
                        restart,
                        run_until,
                        stop,
                        load,
                        .default_length = UNWATCHED_TIME,
                        .wiring = &run.wiring};
    vfd *module = load(&run, error);
    int status = module ? live_run(options, module, &host, error) : EXIT_TROUBLE;
    unload(&run);
    return status;
}

static int run_firmware(struct options *options, struct error *error)
{
    struct settings *settings = &options->settings;
    if (!settings->flow_given) /* so that a recording loses the bytes that the firmware lost */
        settings->flow = VFD_FLOW_NONE;
    if (!options->frequency)
        options->frequency = DEFAULT_HERTZ;
    if (!options->measure)
        return run_live(options, error);

    if (settings->at == VFD_NEVER)
        settings->at = UNWATCHED_TIME;
    struct firmware *firmware = firmware_load(options->arguments[0], options->board, error);
    bool measured = firmware && chip_measure(firmware, options->frequency, settings, error);
    free(firmware);
    return measured ? EXIT_SUCCESS : EXIT_TROUBLE;
}

int main(int argc, char **argv)
{
    const struct args_command *command = &args_commands[COMMAND_AVR];
    struct options options;
    struct error error = {""};
    program_start();
    int status = args_parse_command(argc, argv, command, &options, &error)
                     ? program_run(command, run_firmware, &options, &error)
                     : EXIT_TROUBLE;
    return program_end(status, &error);
}
