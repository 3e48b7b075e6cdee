/* A host's lines, whichever pins they prove to be: a capture's signals, or a board's own pins. */
#ifndef FORMATS_TRACE_LINES_H
#define FORMATS_TRACE_LINES_H

#include "formats/trace/pin_names.h"
#include "util/error.h"

enum { MAX_SAMPLE_LINES = 32, LINE_NAME_SIZE = 96, NO_LINE = -1, HIGH_NIBBLE = 0xF0 };

typedef uint32_t line_set; /* a bit for each */

static inline bool line_is_in(line_set lines, int line)
{
    return line >= 0 && lines >> line & 1;
}

static inline line_set only_line(int line)
{
    return line >= 0 ? 1U << line : 0;
}

struct line_names {
    int count;
    char names[MAX_SAMPLE_LINES][LINE_NAME_SIZE]; /* as --pin takes them */
};

/* The line on each pin of a module, by the pin's bit; or NO_LINE. */
struct wires {
    int lines[PIN_COUNT];
};

static inline struct wires no_wires(void)
{
    struct wires wires;
    for (int bit = 0; bit < PIN_COUNT; bit++)
        wires.lines[bit] = NO_LINE;
    return wires;
}

static inline int *wire_of(struct wires *wires, vfd_pins pin)
{
    return &wires->lines[__builtin_ctz(pin)];
}

static inline vfd_pins wired_pins(const struct wires *wires)
{
    vfd_pins pins = 0;
    for (int bit = 0; bit < PIN_COUNT; bit++)
        pins |= (vfd_pins)(wires->lines[bit] != NO_LINE) << bit;
    return pins;
}

/* The 7806's bus, which has RS, also works with its low four lines left open. */
static inline vfd_pins required_pins(const vfd_info *module)
{
    vfd_pins data = module->link_inputs & VFD_PIN_RS ? HIGH_NIBBLE : VFD_PIN_DATA;
    return module->link_inputs & (data | VFD_PIN_SIN | VFD_PIN_SCK | VFD_PIN_WR_N | VFD_PIN_E |
                                  VFD_PIN_RS | OPEN_DRAIN_PINS);
}

/* A capture's lines, and what their names and --pin say of them. */
struct trace_lines {
    struct line_names names;
    struct wires wires;
    vfd_pins chosen;    /* by --pin, even as "none" */
    bool is_complete;   /* every pin that the module's link needs has a line */
    struct error error; /* if not, which has none */
};

#endif
