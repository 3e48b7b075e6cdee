/* What the pins are called in a waveform. */
#ifndef FORMATS_TRACE_PIN_NAMES_H
#define FORMATS_TRACE_PIN_NAMES_H

#include "vfdemu.h"

enum {
    PIN_COUNT = 24, /* the bits of vfd_pins, all of which are wires but VFD_PIN_DRIVING */
    OPEN_DRAIN_PINS = VFD_PIN_SDA | VFD_PIN_SCL,
    OUTPUT_PINS = VFD_PIN_SBUSY | VFD_PIN_PBUSY | VFD_PIN_SOUT
};

/* The name of the pin at that bit of vfd_pins. */
const char *pin_name(int bit);

/* What a signal's name says. Letter case does not matter, nor how "active low" is spelt: WR_N, /WR
 * or nWR. Words may come before the pin's name, and a direction after it: lcd_rs, sck_o. */
struct pin_match {
    vfd_pins pins;   /* one, all of D0 to D7 for the bus, or none */
    bool is_alias;   /* likely but not certain, as MOSI, TX or a plain WR are */
    bool unmarked;   /* the pin is active low, and the name does not say so */
    size_t prefix;   /* the length of the words before it */
    bool of_display; /* one of those is "lcd" or the like */
};

struct pin_match pin_match(const char *name);

/* The pins that any one word of the name suggests: SS_N for "cs1_sync". */
vfd_pins pin_resembled_by(const char *name);

/* For a name that the user gave as a pin's, which has no other words. */
vfd_pins pin_find(const char *name);

/* "CH07" is the stem "CH" and 7. The number is -1 if the name ends in none. */
struct numbered_name {
    size_t stem_length;
    int number;
};

struct numbered_name name_and_number(const char *name);

/* A bus on lines that are numbered in a row, from its lowest pin: "2..9", "A3..A0" or "CH4..7". */
struct line_range {
    char stem[32];
    int first, step;
    vfd_pins pins; /* D0 to D7, or D4 to D7; none if there are not eight lines or four */
};

bool line_range_parse(const char *text, struct line_range *range);

struct pin_list {
    char text[160];
};

/* "SIN, SCK, RESET_N" */
struct pin_list pin_list(vfd_pins pins);

#endif
