/* `vfdemu avr` on a board that has its wires already: an ATmega328P, with /RESET, BUSY and the
 * link's lines on fixed pins. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "app/host/arduino.h"
#include "app/module_factory.h"
#include "formats/trace/pin_names.h"
#include "frontends/common/args/args.h"
#include "frontends/common/environment.h"
#include "frontends/common/program.h"
#include "util/minmax.h"

static const char HELP[] =
    "Usage: board [options] FIRMWARE.elf\n"
    "Runs `vfdemu avr` with the same options, on an ATmega328P that has these wires until\n"
    "--pin moves them, as in --pin SBUSY=PD2:\n"
    "\n"
    "  any link  RESET_N=PB0, and SBUSY or PBUSY=PB1\n"
    "  async     SIN=PD1 (TXD), SOUT=PD0\n"
    "  sync, spi SIN=PB3 (MOSI), SCK=PB5, SS_N=PB2, SOUT=PB4\n"
    "  parallel  D0-D7=PD0-PD7, WR_N or RW=PC0, RD_N or E=PC1, RS=PC2\n";

enum { MAX_WIRES = 16 };

static char *const WIRES[][MAX_WIRES] = {
    [VFD_LINK_ASYNC] = {"RESET_N=PB0", "SBUSY=PB1", "SIN=PD1", "SOUT=PD0"},
    [VFD_LINK_SYNC] = {"RESET_N=PB0", "SBUSY=PB1", "SIN=PB3", "SCK=PB5", "SS_N=PB2", "SOUT=PB4"},
    [VFD_LINK_SPI] = {"RESET_N=PB0", "SBUSY=PB1", "SIN=PB3", "SCK=PB5", "SS_N=PB2"},
    [VFD_LINK_I2C] = {"RESET_N=PB0", "SBUSY=PB1"},
    [VFD_LINK_PARALLEL] = {"RESET_N=PB0", "PBUSY=PB1", "WR_N=PC0", "RW=PC0", "RD_N=PC1", "E=PC1",
                           "RS=PC2", "D0=PD0", "D1=PD1", "D2=PD2", "D3=PD3", "D4=PD4", "D5=PD5",
                           "D6=PD6", "D7=PD7"},
};

static vfd_pins pin_of(const char *wire)
{
    char name[16];
    snprintf(name, sizeof name, "%.*s", (int)strcspn(wire, "="), wire);
    return pin_find(name);
}

static int line_of(const char *wire)
{
    const char *equals = strchr(wire, '=');
    return equals ? board_find_pin(board_named("uno"), equals + 1) : NO_LINE;
}

/* A --pin for the same pin of the module replaces a wire by coming later. */
static bool is_kept(const char *wire, const vfd_info *module, const struct string_list *given)
{
    for (size_t i = 0; i < given->count; i++)
        if (line_of(given->items[i]) == line_of(wire))
            return false;
    return pin_of(wire) & (module->inputs | module->outputs);
}

/* Returns the end of the words that it has added. */
static char **add_wires(char **word, const vfd_info *module, const struct string_list *given)
{
    *word++ = "--link";
    *word++ = (char *)vfd_link_name(module->link);
    for (int i = 0; module->link < COUNT(WIRES) && WIRES[module->link][i]; i++) {
        if (is_kept(WIRES[module->link][i], module, given)) {
            *word++ = "--pin";
            *word++ = WIRES[module->link][i];
        }
    }
    return word;
}

/* The user's words are kept at the end of `words`, because parsing reorders argv. */
static int run(int argc, char **argv, char **words, struct error *error)
{
    char **given = memcpy(words + 3 + 2 * MAX_WIRES, argv + 1, (size_t)argc * sizeof *argv);
    struct options options;
    if (!args_parse_command(argc, argv, &args_commands[COMMAND_AVR], &options, error))
        return EXIT_TROUBLE;
    if (options.help)
        return fputs(HELP, stdout) == EOF ? EXIT_TROUBLE : EXIT_SUCCESS;
    vfd *module = module_create(&options.settings, &system_environment, error);
    if (!module)
        return EXIT_TROUBLE;
    char **end = add_wires(words + 1, vfd_get_info(module), &options.settings.pins);
    vfd_destroy(module);
    memmove(end, given, (size_t)argc * sizeof *argv);
    program_become_avr("../../vfdemu-avr", words);
    return program_lacks_avr(&options, error);
}

int main(int argc, char **argv)
{
    struct error error = {""};
    char **words = error_if_null(calloc((size_t)argc + 3 + 2 * MAX_WIRES, sizeof *words), &error);
    int status = words ? run(argc, argv, words, &error) : EXIT_TROUBLE;
    free(words);
    return program_end(status, &error);
}
