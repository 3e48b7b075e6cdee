#include "examples/simavr/board_options.h"

#include <ctype.h>
#include <getopt.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "formats/trace/pin_names.h"
#include "frontends/cli/args/args.h"

const char board_help[] =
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

bool board_options_parse(int argc, char **argv, struct board_options *options, struct error *error)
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
    vfd_pins pin = pins_meant(name);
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

bool board_options_wire(struct board_options *options, const vfd_info *module, struct error *error)
{
    options->chip.wires = DEFAULT_WIRES[module->link];
    for (size_t i = 0; i < options->common.settings.pins.count; i++) {
        if (!move_wire(&options->chip.wires, options->common.settings.pins.items[i], error))
            return false;
    }
    return true;
}
