/* vfdemu-avr, which `vfdemu avr` runs. It is a program of its own because simavr is under the GPL.
 */
#include <stdlib.h>
#include <unistd.h>

#include "frontends/avr/chip.h"
#include "frontends/common/args/args.h"
#include "frontends/common/environment.h"
#include "frontends/common/live/live.h"
#include "frontends/common/program.h"
#include "frontends/common/view/view.h"
#include "platform/log.h"
#include "util/minmax.h"

enum { DEFAULT_HERTZ = 16000000 };

/* Most firmware never ends. This is how long it runs when nobody could stop it. */
#define UNWATCHED_TIME (10 * VFD_SECOND)

/* How long the firmware has to show which link it uses, and how closely that is followed. */
#define TRIAL_TIME (5 * VFD_SECOND)
#define TRIAL_STEP VFD_MS

#define LOOK_INTERVAL (2 * VFD_SECOND)

struct run {
    vfd_time limit;
    struct wiring *wiring;
    struct chip *chip;
    enum chip_state state;
    struct console console;
    struct simulator simulator;
    struct error crash;
    vfd_time next_look; /* for other lines that the module could be on; or VFD_NEVER */
};

/* A view needs its module from the start, so the link is chosen in a trial run, which nobody sees.
 */
static bool choose_link(const struct firmware *firmware, struct options *options,
                        struct error *error)
{
    struct settings *settings = &options->settings;
    struct wiring *wiring =
        wiring_open(settings, &system_environment, &firmware->board, NULL, error);
    struct console console = {0};
    struct chip *chip =
        wiring ? chip_open(firmware, options->frequency, wiring, &console, error) : NULL;
    struct error ignored; /* the real run will crash too */
    while (chip && wiring_link_is_open(wiring) &&
           wiring_now(wiring) < time_min(settings->at, TRIAL_TIME) &&
           chip_run(chip, wiring_now(wiring) + TRIAL_STEP, &ignored) == CHIP_RUNNING)
        continue;
    if (chip)
        settings->link = vfd_get_info(wiring_module(wiring))->link;
    bool chosen = chip;
    chip_close(chip);
    wiring_close(wiring);
    return chosen;
}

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

static bool run_until(void *context, vfd_time until)
{
    struct run *run = context;
    run->state = chip_run(run->chip, until, &run->crash);
    run->simulator.failure = run->state == CHIP_CRASHED ? &run->crash : NULL;
    if (until >= run->next_look) {
        run->next_look = until + LOOK_INTERVAL;
        point_out_others(run);
    }
    console_serve(&run->console);
    if (run->state == CHIP_ENDED && vfd_finish(wiring_module(run->wiring), until))
        return false;
    return run->state != CHIP_CRASHED && until < run->limit;
}

static void finish(void *context)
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
    bool is_endless =
        options->settings.at == VFD_NEVER && !view_is_watched(options) && !options->control;
    struct run run = {
        .limit = is_endless ? UNWATCHED_TIME : VFD_NEVER,
        .wiring =
            wiring_open(&options->settings, &system_environment, &firmware->board, NULL, error),
        .console = {.shows = true, .reads = !(keys_are_the_views && isatty(STDIN_FILENO))},
        .simulator = {.host = {.run = run_until, .context = &run}, .finish = finish},
        .next_look = options->quiet ? VFD_NEVER : LOOK_INTERVAL};
    int status = EXIT_TROUBLE;
    if (run.wiring &&
        (run.chip = chip_open(firmware, options->frequency, run.wiring, &run.console, error)))
        status = live_simulate(options, wiring_module(run.wiring), &run.simulator, error);
    if (status == EXIT_SUCCESS && vfd_get_diagnostics(wiring_module(run.wiring), VFD_MISTAKE).count)
        status = EXIT_UNMET;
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
    if (firmware && choose_link(firmware, options, error)) {
        if (!options->measure)
            status = run_live(firmware, options, error);
        else if (chip_measure(firmware, options->frequency, settings, error))
            status = EXIT_SUCCESS;
    }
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
