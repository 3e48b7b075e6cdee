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
#include "platform/log.h"
#include "util/minmax.h"

enum { DEFAULT_HERTZ = 16000000 };

/* Most firmware never ends. This is how long it runs when nobody could stop it. */
#define UNWATCHED_TIME (10 * VFD_SECOND)

/* simavr may be slower than real time, so it runs no longer than this in one turn. */
#define SLICE (20 * VFD_MS)

#define LOOK_INTERVAL (2 * VFD_SECOND)

struct run {
    const struct firmware *firmware;
    uint32_t hertz;
    struct wiring *wiring;
    struct chip *chip; /* NULL until it starts */
    enum chip_state state;
    struct console console;
    vfd_time next_look; /* for other lines that the module could be on; or VFD_NEVER */
};

/* The first peripheral to send is often the one with the debugging messages. */
static void point_out_others(struct run *run)
{
    struct writer wires = {0}, others = {0};
    wiring_describe(run->wiring, &wires);
    wiring_describe_others(run->wiring, &others);
    char *wires_text = writer_take(&wires, NULL), *others_text = writer_take(&others, NULL);
    if (wires_text && others_text && *others_text) {
        console_end(&run->console);
        log_message("the module has %s, where the firmware sent first; but also %s", wires_text,
                    others_text);
        run->next_look = VFD_NEVER;
    }
    free(wires_text);
    free(others_text);
}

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
    if (!run->chip &&
        !(run->chip = chip_open(run->firmware, run->hertz, run->wiring, &run->console, error)))
        return HOST_FAILED;
    until = time_min(until, wiring_now(run->wiring) + SLICE);
    run->state = chip_run(run->chip, until, error);
    if (until >= run->next_look) {
        run->next_look = until + LOOK_INTERVAL;
        point_out_others(run);
    }
    console_serve(&run->console);
    if (run->state == CHIP_ENDED && vfd_finish(wiring_module(run->wiring), until))
        return HOST_ENDED;
    return run->state == CHIP_CRASHED ? HOST_FAILED : HOST_RUNNING;
}

static void stop(void *context)
{
    struct run *run = context;
    console_end(&run->console);
    if (run->next_look != VFD_NEVER)
        point_out_others(run);
    if (run->state != CHIP_CRASHED)
        wiring_stop(run->wiring);
}

static int run_live(const struct firmware *firmware, const struct options *options,
                    struct error *error)
{
    bool keys_are_the_views = view_choose(options) == VIEW_TERMINAL && view_is_watched(options);
    struct run run = {
        .firmware = firmware,
        .hertz = options->frequency,
        .wiring =
            wiring_open(&options->settings, &system_environment, &firmware->board, NULL, error),
        .console = {.shows = true,
                    .reads = !(keys_are_the_views && file_is_terminal(STANDARD_INPUT))},
        .next_look = options->quiet ? VFD_NEVER : LOOK_INTERVAL};
    struct host host = {&run, restart, run_until, stop, .default_length = UNWATCHED_TIME};
    int status =
        run.wiring ? live_run(options, wiring_module(run.wiring), &host, error) : EXIT_TROUBLE;
    chip_close(run.chip);
    wiring_close(run.wiring);
    return status;
}

static int run_firmware(struct options *options, struct error *error)
{
    struct settings *settings = &options->settings;
    if (!settings->flow_given) /* so that a recording loses the bytes that the firmware lost */
        settings->flow = VFD_FLOW_NONE;
    if (!options->frequency)
        options->frequency = DEFAULT_HERTZ;
    if (settings->at == VFD_NEVER && options->measure)
        settings->at = UNWATCHED_TIME;

    struct firmware *firmware = firmware_load(options->arguments[0], options->board, error);
    int status = EXIT_TROUBLE;
    if (firmware && !options->measure)
        status = run_live(firmware, options, error);
    else if (firmware && chip_measure(firmware, options->frequency, settings, error))
        status = EXIT_SUCCESS;
    free(firmware);
    return status;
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
