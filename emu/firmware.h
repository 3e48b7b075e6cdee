/* The interface between the link layer and a firmware. A firmware is a folder that defines a
 * struct firmware_ops; the rows of models.c point to it. */
#ifndef EMU_FIRMWARE_H
#define EMU_FIRMWARE_H

#include <string.h>

#include "emu/config.h"
#include "emu/diagnostics.h"
#include "util/minmax.h"

#define CURSOR_PHASE (VFD_SECOND / 2)

/* For the code that runs for each byte. Keeping a rare call out of line frees its caller's
 * registers; SELDOM also moves the function away from the hot code. */
#define NOT_INLINED __attribute__((noinline))
#define SELDOM __attribute__((cold, noinline))
#define FLATTEN __attribute__((flatten)) /* inlines all that it calls, but for those two */

struct code_tables;

/* What the caller has given a module. Of this, a snapshot holds only the link. */
struct env {
    struct config config;
    vfd_listener *listeners;
    bool has_transfer_listener, has_step_listener, has_pin_listener, has_diagnostic_listener;
};

/* The first member of each firmware's state. */
struct firmware_base {
    const struct env *env;
    vfd_time now;
    vfd_time no_rare_event_before;   /* no later than the next; see enum event */
    struct diag_list diagnostics[2]; /* by severity */
    diag_id latest_diagnostic;       /* the last to be reported or repeated, if it is kept */
    bool provisional;                /* see vfd_diag_begin_provisional() */
    uint64_t provisional_lost, forgiven_lost; /* bytes */

    /* Set by the firmware, for the link layer. */
    const char *activity; /* the name of the command being executed */
    int steps_left;       /* of the byte being executed */
    vfd_time timer_due;   /* when to call on_timer(); see set_timer() */
    bool four_bit;        /* the bus takes nibbles */
    bool has_reply;
    uint8_t reply;
};

/* A byte or a read, on its way to the firmware. */
struct host_input {
    uint64_t offset;
    uint8_t action; /* a vfd_action */
    uint8_t value;
    bool parallel;
};

/* How a firmware uses the links. A set of links has the bit 1 << vfd_link for each. */
struct capabilities {
    uint32_t default_baud, fastest_baud;
    vfd_bus buses[3];             /* the default first, up to a zero */
    vfd_link serial_beside_bus;   /* is listened to as well when the jumpers select the bus */
    unsigned links_without_bus;   /* when the jumpers select one of these, the bus is ignored */
    unsigned unbuffered_links;    /* when they select one of these, no byte can wait */
    bool first_byte_selects_link; /* the other link is then ignored until a reset */
    bool msb_first;               /* on the sync link */
    bool has_slave_select;        /* /SS, on the sync link */
    bool has_serial_replies;      /* SOUT, and HB on the async link */
};

/* What a plain byte means to a firmware whose bus has an RS line. */
enum framing { FRAMING_DATA, FRAMING_PREFIX, FRAMING_COMMAND };

/* A bus like an HD44780's: RS selects the instruction or the data register, and both can be read.
 * Without these functions, the bus takes plain bytes and a read gives only BUSY. */
struct register_ops {
    enum framing (*framing)(const struct firmware_base *base, uint8_t byte);
    void (*drop_prefix)(struct firmware_base *base);            /* the byte after it was lost */
    uint8_t (*peek)(const struct firmware_base *base, bool rs); /* a read's value, without BUSY */
    void (*note_status_read)(struct firmware_base *base, uint64_t offset);
    void (*reply)(struct firmware_base *base, uint8_t byte); /* logs it, and tells listeners */
};

/* The device's side of a general-purpose port, as in the public vfd_port functions. */
struct port_ops {
    void (*drive)(struct firmware_base *base, uint8_t lines, uint8_t levels);
    void (*drive_line)(struct firmware_base *base, uint8_t line, bool high); /* and keep the rest */
    vfd_time (*next_edge)(const struct firmware_base *base);
    uint8_t (*levels)(const struct firmware_base *base);
    void (*receive)(struct firmware_base *base, uint8_t byte, bool corrupt);
};

struct firmware_ops {
    const char *name;        /* as vfd_info's command_set */
    const char *driver_name; /* completes "a driver for" */
    struct capabilities capabilities;
    unsigned font_sizes; /* a bit for each enum font_size */

    size_t (*size)(const struct model *model);
    void (*reset)(struct firmware_base *base, vfd_time ready_at);

    /* Each takes effect at once, and returns how long the module is then busy. After execute(),
     * step() is called until no steps are left; it is NULL if there never are any. */
    vfd_time (*execute)(struct firmware_base *base, const struct host_input *input);
    vfd_time (*step)(struct firmware_base *base);

    /* Called when the host has been silent for a while, or the input has ended. Gives the hints
     * that were held back, and at the end also reports an unfinished command. */
    void (*flush_diagnostics)(struct firmware_base *base, bool ended);

    /* For hints: the length of the multi-byte command that these bytes begin, or 0; and the tables
     * of characters that the host can select. */
    size_t (*command_length)(const uint8_t *bytes, size_t count);
    void (*get_code_tables)(const struct firmware_base *base, struct code_tables *tables);

    vfd_time (*next_change)(const struct firmware_base *base); /* of the glass, without input */
    void (*read_glass)(const struct firmware_base *base, uint8_t *dots);
    void (*read_memory)(const struct firmware_base *base, uint8_t *dots);
    void (*get_status)(const struct firmware_base *base, vfd_status *status);
    void (*get_typesetting)(const struct firmware_base *base, vfd_typesetting *typesetting);
    uint32_t (*get_character)(const struct firmware_base *base, uint8_t code);
    size_t (*get_fields)(const struct firmware_base *base, vfd_field *fields, size_t capacity);
    bool (*get_command)(const struct firmware_base *base, size_t index, vfd_command *command);

    /* The rest may be NULL. */
    size_t (*get_windows)(const struct firmware_base *base, vfd_window *windows, size_t capacity);
    const char *(*time_key)(const struct firmware_base *
                                base); /* a property that stands for the time of the work in hand */
    void (*on_link_selected)(struct firmware_base *base); /* before the first byte */
    void (*on_timer)(struct firmware_base *base);
    const struct register_ops *registers;
    const struct port_ops *port;
};

/* Each calls the listeners. A step's offset, action and value are filled in from the input. */
void vfd_notify_step(struct firmware_base *base, struct host_input input, vfd_step step);
void vfd_notify_reply(struct firmware_base *base, uint8_t byte);
void vfd_notify_port(struct firmware_base *base, uint8_t byte);

/* The step for an input that is a whole command by itself. */
static inline vfd_step single_step(struct host_input input, vfd_role role, const char *name)
{
    return (vfd_step){.command_offset = input.offset, .role = role, .last = true, .name = name};
}

static inline const struct config *config_of(const struct firmware_base *base)
{
    return &base->env->config;
}

static inline const struct model *model_of(const struct firmware_base *base)
{
    return &base->env->config.model;
}

static inline void expect_rare_event(struct firmware_base *base, vfd_time due)
{
    if (due < base->no_rare_event_before)
        base->no_rare_event_before = due;
}

static inline void set_timer(struct firmware_base *base, vfd_time due)
{
    base->timer_due = due;
    expect_rare_event(base, due);
}

/* The first time after `now` that is a whole number of periods from `start`. */
static inline vfd_time next_period_boundary(vfd_time start, vfd_time period, vfd_time now)
{
    return now + period - (now - start) % period;
}

/* How long so many half bits take on an async line, to the nearest nanosecond. */
static inline vfd_time half_bits(uint32_t baud, int count)
{
    return ((vfd_time)count * VFD_SECOND + baud) / (2 * (vfd_time)baud);
}

/* A character is 4 to 8 bytes, and two overlapping 4-byte copies beat a call of memcpy(). */
static inline void copy_bytes(uint8_t *to, const uint8_t *from, int count)
{
    size_t size = (size_t)count;
    if (size >= 4 && size <= 8) {
        memcpy(to, from, 4);
        memcpy(to + size - 4, from + size - 4, 4);
    } else {
        memcpy(to, from, size);
    }
}

/* Copies as much of a list as fits, and returns its whole length. */
static inline size_t copy_list(void *to, size_t capacity, const void *from, size_t count,
                               size_t item_size)
{
    if (capacity)
        memcpy(to, from, (count < capacity ? count : capacity) * item_size);
    return count;
}

#endif
