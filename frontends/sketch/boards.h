/* The boards of --board: what each core defines, where its pins are, and how fast we take it to be.
 */
#ifndef FRONTENDS_SKETCH_BOARDS_H
#define FRONTENDS_SKETCH_BOARDS_H

#include "util/error.h"
#include "util/writer.h"

/* The lists are words of the form NAME=VALUE. */
struct sketch_board {
    const char *name;       /* NULL for a plain Arduino */
    const char *platformio; /* a word of its `platform` or `board` in a platformio.ini */
    const char *flags;      /* for the compiler */
    const char *extras;     /* the core's headers that it adds; the first includes the others */
    const char *figures;    /* those that are not a plain Arduino's. Each is a macro BOARD_NAME */
    const char *pins;       /* its names for pins */
    bool has_ports;         /* its pins are PA0 to PH15 */
};

/* The first is the plain Arduino. NULL past the last. */
const struct sketch_board *sketch_board_at(size_t index);
const struct sketch_board *sketch_board_named(const char *name, struct error *error);

/* Whether a sketch that uses this name would find it on that board. */
bool sketch_board_declares(const struct sketch_board *board, const char *name);

/* What the core includes as <vfdemu_board.h> and <vfdemu_pins.h>. */
void sketch_board_write_figures(const struct sketch_board *board, struct writer *out);
void sketch_board_write_pins(const struct sketch_board *board, struct writer *out);

struct sketch_pin_name {
    char text[16];
};

/* What to call a pin in messages. As an analog input it may have another name. */
struct sketch_pin_name sketch_board_pin_name(const struct sketch_board *board, unsigned pin,
                                             bool is_analog);

#endif
