#include "app/advice/connection.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "app/module_factory.h"
#include "util/utf8.h"

struct settings settings_with_jumpers(struct settings settings, const struct jumpers *jumpers)
{
    settings.model = jumpers->model ? jumpers->model : settings.model;
    settings.link = jumpers->link ? jumpers->link : settings.link;
    settings.bus = jumpers->bus ? jumpers->bus : settings.bus;
    settings.level = jumpers->level ? jumpers->level : settings.level;
    settings.baud = jumpers->baud ? jumpers->baud : settings.baud;
    settings.address = jumpers->address ? jumpers->address : settings.address;
    return settings;
}

line_set wired_lines(const struct wires *wires)
{
    line_set lines = 0;
    for (int bit = 0; bit < PIN_COUNT; bit++)
        lines |= only_line(wires->lines[bit]);
    return lines;
}

struct pin_levels pin_levels_begin(const struct wires *wires, const vfd *module)
{
    const vfd_info *info = vfd_get_info(module);
    vfd_pins wired = wired_pins(wires) & info->inputs;
    struct pin_levels levels = {.pins = info->idle_inputs & ~wired};
    for (vfd_pins left = wired; left; left &= left - 1) {
        int line = wires->lines[__builtin_ctz(left)];
        levels.of_line[line] |= left & -left;
        levels.wired |= only_line(line);
        if (left & -left & module_floating_inputs(module))
            levels.rest_high |= only_line(line);
    }
    return levels;
}

/* ---- As options ---- */

__attribute__((format(printf, 3, 4))) static void
add_option(struct option_words *options, const char *flag, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    snprintf(options->words[options->count++], OPTION_WORD_SIZE, "%s", flag);
    vsnprintf(options->words[options->count++], OPTION_WORD_SIZE, format, arguments);
    va_end(arguments);
}

void connection_to_options(const struct connection *connection, const struct wires *before,
                           const struct line_names *lines, struct option_words *options)
{
    const struct jumpers *jumpers = &connection->jumpers;
    options->count = 0;
    if (jumpers->model)
        add_option(options, "--model", "%s", jumpers->model);
    if (jumpers->link)
        add_option(options, "--link", "%s", vfd_link_name(jumpers->link));
    if (jumpers->bus)
        add_option(options, "--bus", "%s", vfd_bus_name(jumpers->bus));
    if (jumpers->baud)
        add_option(options, "--baud", "%" PRIu32, jumpers->baud);
    if (jumpers->level)
        add_option(options, "--level", "%s", vfd_level_name(jumpers->level));
    if (jumpers->address)
        add_option(options, "--address", "%02" PRIX32, jumpers->address);
    for (int i = 0; i < PIN_COUNT; i++) {
        int bit = (i + 8) % PIN_COUNT, line = connection->wires.lines[bit]; /* the bus comes last */
        if (line != before->lines[bit])
            add_option(options, "--pin", "%s=%s", pin_name(bit),
                       line == NO_LINE ? "none" : lines->names[line]);
    }
}

static void write_word(const char *word, struct writer *out)
{
    static const char plain[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_=./:+";
    char shown[4 * OPTION_WORD_SIZE];
    const char *quote = word[strspn(word, plain)] ? "'" : "";
    writer_puts(out, quote);
    for (const char *at = utf8_printable(word, strlen(word), shown, sizeof shown); *at; at++)
        if (*at == '\'')
            writer_puts(out, "'\\''");
        else
            writer_putc(out, *at);
    writer_puts(out, quote);
}

void option_words_write(const struct option_words *options, struct writer *out)
{
    for (int i = 0; i < options->count; i++) {
        writer_puts(out, i ? " " : "");
        write_word(options->words[i], out);
    }
}
