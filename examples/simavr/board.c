/* A simulated board: an ATmega328P in simavr, and a module on its pins. The embedding itself is in
 * wiring.c; the window and the output files are vfdemu's own. */
#include <ctype.h>
#include <getopt.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "app/module_factory.h"
#include "examples/simavr/chip.h"
#include "formats/trace/pin_names.h"
#include "frontends/cli/args/args.h"
#include "frontends/cli/commands.h"
#include "frontends/cli/outputs.h"
#include "frontends/cli/view/view.h"
#include "platform/clock.h"
#include "platform/signals.h"
#include "util/duration.h"
#include "util/minmax.h"

/* ---- The command line: a few flags of its own, and those of vfdemu that apply ---- */

struct board_options {
    struct options common;
    struct chip_setup chip;
    bool measure, help;
};

static const char HELP[] =
    "Usage: board [options] FIRMWARE.elf\n"
    "Runs ATmega328P firmware in simavr, wired to an emulated display module.\n"
    "\n"
    "  --pin PIN=PORTBIT  move a wire, as in --pin SBUSY=PD2; may repeat\n"
    "  --frequency HZ     the chip's clock (default 16000000)\n"
    "  --measure          print the module's share of the run time, as JSON\n"
    "\n"
    "These are as in `vfdemu replay`: -m, --link, --baud, --level, --bus, --cold, --at,\n"
    "--print, -o, --view, --style, --filter, --scale, --inspect and --quiet.\n"
    "\n"
    "The wires, unless they are moved:\n"
    "  any link  RESET_N=PB0, and SBUSY or PBUSY=PB1\n"
    "  async     SIN=PD1 (TXD), SOUT=PD0\n"
    "  sync      SIN=PB3 (MOSI), SCK=PB5, SS_N=PB2, SOUT=PB4\n"
    "  parallel  D0-D7=PD0-PD7, WR_N or RW=PC0, RD_N or E=PC1, RS=PC2\n"
    "\n"
    "The exit status is 1 if the module reports a mistake, and 2 for bad usage or a crash.\n";

static const struct wires DEFAULT_WIRES[] = {
    [VFD_LINK_ASYNC] =
        {{[PORT_B] = {VFD_PIN_RESET_N, VFD_PIN_SBUSY}, [PORT_D] = {VFD_PIN_SOUT, VFD_PIN_SIN}}},
    [VFD_LINK_SYNC] = {{[PORT_B] = {VFD_PIN_RESET_N, VFD_PIN_SBUSY, VFD_PIN_SS_N, VFD_PIN_SIN,
                                    VFD_PIN_SOUT, VFD_PIN_SCK}}},
    [VFD_LINK_PARALLEL] = {{[PORT_B] = {VFD_PIN_RESET_N, VFD_PIN_PBUSY},
                            [PORT_C] = {VFD_PIN_WR_N | VFD_PIN_RW, VFD_PIN_RD_N | VFD_PIN_E,
                                        VFD_PIN_RS},
                            [PORT_D] = {0x01, 0x02, 0x04, 0x08, 0x10, 0x20, 0x40, 0x80}}},
};

enum { COMMON = 256, FREQUENCY, MEASURE };

static const struct option FLAGS[] = {
    {"model", required_argument, NULL, 'm'},
    {"output", required_argument, NULL, 'o'},
    {"link", required_argument, NULL, COMMON},
    {"baud", required_argument, NULL, COMMON},
    {"level", required_argument, NULL, COMMON},
    {"bus", required_argument, NULL, COMMON},
    {"cold", no_argument, NULL, COMMON},
    {"at", required_argument, NULL, COMMON},
    {"print", required_argument, NULL, COMMON},
    {"view", required_argument, NULL, COMMON},
    {"style", required_argument, NULL, COMMON},
    {"filter", required_argument, NULL, COMMON},
    {"scale", required_argument, NULL, COMMON},
    {"inspect", no_argument, NULL, COMMON},
    {"quiet", no_argument, NULL, COMMON},
    {"pin", required_argument, NULL, COMMON},
    {"frequency", required_argument, NULL, FREQUENCY},
    {"measure", no_argument, NULL, MEASURE},
    {"help", no_argument, NULL, 'h'},
    {NULL, 0, NULL, 0},
};

static bool store_common(int letter, const char *name, struct options *options, struct error *error)
{
    for (const struct args_flag *flag = args_flags; flag < args_flags + args_flag_count; flag++) {
        if (letter == COMMON ? strcmp(flag->name, name) == 0 : flag->letter == letter)
            return args_flag_store(flag, optarg, options, error);
    }
    return error_set(error, "see board --help");
}

static bool store_frequency(struct chip_setup *chip, struct error *error)
{
    char *end = NULL;
    unsigned long hertz = strtoul(optarg, &end, 10);
    chip->frequency = (uint32_t)hertz;
    return (!*end && hertz >= 1000 && hertz <= 100000000) ||
           error_set(error, "--frequency takes hertz, from 1000 to 100000000");
}

static bool parse_options(int argc, char **argv, struct board_options *options, struct error *error)
{
    *options = (struct board_options){.common.settings.at = VFD_NEVER, .chip.frequency = 16000000};
    for (int key, index = 0; (key = getopt_long(argc, argv, "m:o:h", FLAGS, &index)) != -1;) {
        if (key == 'h')
            options->help = true;
        else if (key == MEASURE)
            options->measure = true;
        else if (key == FREQUENCY ? !store_frequency(&options->chip, error)
                                  : !store_common(key, FLAGS[index].name, &options->common, error))
            return false;
    }
    options->chip.firmware = argv[optind];
    return options->help || optind == argc - 1 ||
           error_set(error, "give one ELF file to run: see board --help");
}

static bool move_wire(struct wires *wires, const char *option, struct error *error)
{
    char name[16] = "", port = 0, bit = 0, extra = 0;
    int count = sscanf(option, "%15[^=]=%*1[Pp]%c%c%c", name, &port, &bit, &extra);
    vfd_pins pin = pin_find(name);
    int index = toupper((unsigned char)port) - 'B';
    if (count != 3 || !pin || pin == VFD_PIN_DATA || index < 0 || index >= PORT_COUNT ||
        bit < '0' || bit > '7')
        return error_set(error, "--pin %s: expected one of %s, then = and one of PB0 to PD7",
                         option, pin_list((1U << PIN_COUNT) - 1).text);
    for (int other = 0; other < PORT_COUNT * 8; other++)
        wires->pins[other / 8][other % 8] &= ~pin;
    wires->pins[index][bit - '0'] = pin;
    return true;
}

/* The defaults for the module's link, then the changes that --pin asks for. */
static bool set_wires(struct board_options *options, const vfd_info *module, struct error *error)
{
    options->chip.wires = DEFAULT_WIRES[module->link];
    for (size_t i = 0; i < options->common.settings.pins.count; i++) {
        if (!move_wire(&options->chip.wires, options->common.settings.pins.items[i], error))
            return false;
    }
    return true;
}

/* ---- The run ---- */

/* Most firmware never stops. This is how long it runs when nobody watches and there is no --at. */
#define UNWATCHED_TIME (10 * VFD_SECOND)
#define SLICE (VFD_SECOND / 60)

struct board {
    const struct options *options;
    vfd *module;
    struct chip *chip;
    struct outputs *outputs;
    struct view *view;
    int interrupt; /* a descriptor */
};

/* Returns false if the user wants to stop. */
static bool show_for(struct board *board, vfd_time pause)
{
    pause = time_min(pause, view_draw(board->view));
    struct pollset pollset = {.deadline = VFD_NEVER};
    pollset_add(&pollset, board->interrupt, POLLIN);
    return view_wait(board->view, &pollset, pause) != VIEW_QUIT && !signals_take();
}

/* Keeps to real time if someone watches. A window stays open after the firmware has stopped. */
static bool run(struct board *board, vfd_time end, struct error *error)
{
    bool watched = view_is_watched(board->options);
    bool stays = view_choose(board->options) == VIEW_WINDOW;
    vfd_time began = clock_now(), now = 0;
    while (now < end) {
        now = time_min(time_min(now + SLICE, outputs_next_sample(board->outputs)), end);
        enum chip_state state = chip_run(board->chip, now);
        if (state == CHIP_CRASHED)
            return error_set(error, "the firmware crashed before %s", duration_format(now).text);
        if (state == CHIP_STOPPED && vfd_finish(board->module, now) && !stays)
            break;
        vfd_advance(board->module, now);
        if (now >= outputs_next_sample(board->outputs))
            outputs_sample(board->outputs);
        do {
            vfd_time elapsed = clock_now() - began;
            if (!show_for(board, watched && now > elapsed ? now - elapsed : 0))
                return true;
        } while (watched && clock_now() - began < now);
    }
    return true;
}

static bool run_with_outputs(struct board *board, vfd_time end, struct error *error)
{
    board->view = view_open(board->options, board->module, NULL, error);
    bool ran = board->view && run(board, end, error);
    if (board->view)
        view_close(board->view);
    if (ran)
        return outputs_commit(board->outputs, error);
    outputs_discard(board->outputs);
    return false;
}

static bool run_firmware(struct board_options *options, vfd *module, struct error *error)
{
    vfd_time end = options->common.settings.at;
    if (end == VFD_NEVER && (options->measure || !view_is_watched(&options->common)))
        end = UNWATCHED_TIME;
    if (!set_wires(options, vfd_get_info(module), error))
        return false;
    if (options->measure)
        return chip_measure(&options->chip, module, end, error);

    struct board board = {
        .options = &options->common,
        .module = module,
        .chip = chip_open(&options->chip, module, error),
        .interrupt = signals_catch(),
    };
    if (!board.chip)
        return false;
    board.outputs = outputs_open(board.options, module, error);
    bool ran = board.outputs && run_with_outputs(&board, end, error);
    chip_close(board.chip);
    return ran;
}

int main(int argc, char **argv)
{
    struct board_options options;
    struct error error = {""};
    bool parsed = parse_options(argc, argv, &options, &error);
    if (parsed && options.help)
        return fputs(HELP, stdout) == EOF ? EXIT_TROUBLE : 0;

    int status = EXIT_TROUBLE;
    vfd *module = parsed ? module_create(&options.common.settings, &cli_environment, &error) : NULL;
    if (module && run_firmware(&options, module, &error))
        status = vfd_get_diagnostics(module, VFD_MISTAKE).count ? EXIT_UNMET : 0;
    else
        fprintf(stderr, "board: %s\n", error.message);
    if (module)
        vfd_destroy(module);
    return status;
}
