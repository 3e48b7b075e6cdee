/* How a module is joined to a host: all that a trial can vary. */
#ifndef APP_ADVICE_CONNECTION_H
#define APP_ADVICE_CONNECTION_H

#include "app/advice/sample.h"
#include "app/settings.h"

/* Zero leaves the user's setting, or its default. */
struct jumpers {
    const char *model;
    vfd_link link;
    vfd_bus bus;
    vfd_level level;
    uint32_t baud, address;
};

/* GU140X32F-7003B §8.1.2. */
static const uint32_t MODULE_ADDRESSES[] = {0x50, 0x51, 0x70, 0x71};

struct connection {
    struct jumpers jumpers;
    struct wires wires;

    /* SCK counts as high until it first is, as if the host had made no edge in setting it up. The
     * wires can then be found, though a real module will be a bit out of step on them. */
    bool skips_first_rise;
};

struct settings settings_with_jumpers(struct settings settings, const struct jumpers *jumpers);
line_set wired_lines(const struct wires *wires);

/* ---- Turning the levels of lines into those of pins ---- */

struct pin_levels {
    vfd_pins of_line[MAX_SAMPLE_LINES];
    line_set wired, rest_high, high;
    vfd_pins pins;
};

/* A pin with no line, or whose line floats, is at its idle level. */
struct pin_levels pin_levels_begin(const struct wires *wires, const vfd *module);

/* Returns whether a pin has changed. This is inline because every edge of a capture comes here. */
static inline bool pin_levels_follow(struct pin_levels *levels, line_set high, line_set floating)
{
    line_set changed = ((high | (floating & levels->rest_high)) ^ levels->high) & levels->wired;
    levels->high ^= changed;
    for (line_set left = changed; left; left &= left - 1)
        levels->pins ^= levels->of_line[__builtin_ctz(left)];
    return changed;
}

/* ---- As options ---- */

enum { MAX_OPTION_WORDS = 2 * (6 + PIN_COUNT), OPTION_WORD_SIZE = LINE_NAME_SIZE + 16 };

/* Flags and their values in turn: "--baud", "9600". */
struct option_words {
    int count;
    char words[MAX_OPTION_WORDS][OPTION_WORD_SIZE];
};

/* Those that set the connection's jumpers, and change the wires `before` into its own. */
void connection_to_options(const struct connection *connection, const struct wires *before,
                           const struct line_names *lines, struct option_words *options);

/* As they would be typed in a shell. */
void option_words_write(const struct option_words *options, struct writer *out);

#endif
