/* Shared by wiring.c (lines and time), pin_assignment.c, peripherals.c and suggestions.c. */
#ifndef APP_HOST_WIRING_INTERNAL_H
#define APP_HOST_WIRING_INTERNAL_H

#include "app/host/inputs_internal.h"
#include "app/host/wiring.h"
#include "app/no_input.h"

enum { MAX_LINES = 160, MAX_PERIPHERALS = 24, HOST_NAME_SIZE = 32 };

struct line {
    char name[HOST_NAME_SIZE];
    vfd_pins pins;          /* the module's pins that it is wired to */
    enum line_level driven; /* by wiring_drive() */
    enum line_level level;  /* the same, unless a peripheral has taken the line */
    bool taken;
    struct input input;

    /* What wiring_drive() has done with it, to explain `no-input`. */
    uint64_t edges;
    vfd_time last_edge, shortest_pulse;
    vfd_time longest_low, longest_high;
};

struct queue {
    uint16_t items[WIRING_QUEUE_SIZE];
    int first, count;
};

struct peripheral {
    char name[HOST_NAME_SIZE];
    enum peripheral_kind kind;
    int data, clock, input, select; /* lines */
    bool on, obeys_directions;

    double bit_time, step_time; /* in nanoseconds */
    struct uart_format format;
    int mode; /* SPI's */
    bool lsb_first;

    /* The first item of `sending` is under way, in steps that are timed from `began`. */
    struct queue sending, received;
    vfd_time began, step_due;
    int step;
    unsigned shifted_in;
    bool expects_address; /* I2C: a start has just been sent */
    bool starting;        /* a start that is not in the queue is under way */
    bool stretched;       /* the module holds SCL low */

    /* A UART's receiver. */
    vfd_time frame_began, sample_due;
    int samples, frame;
    bool was_mark;

    uint64_t bytes_sent;
    bool called[I2C_ADDRESSES];
};

struct wiring {
    struct settings settings;
    const struct environment *environment;
    const struct board *board;
    vfd *module;
    const vfd_info *info; /* the module's */
    bool owns_module;
    bool may_select_link;
    struct input_watch watch;

    vfd_time now;
    vfd_pins given; /* the pins that the settings name, even as "none" */
    vfd_pins wired;
    int line_of[32];         /* for each bit of `wired` */
    vfd_pins sensed;         /* those of `wired` that the module can drive */
    vfd_pins outputs;        /* their levels, kept up only while something is sensed */
    vfd_pins floating, high; /* by their lines, which the module's inputs have yet to follow */
    bool inputs_are_stale;
    uint32_t sense_count;

    struct line lines[MAX_LINES];
    int line_count;
    struct peripheral peripherals[MAX_PERIPHERALS];
    int peripheral_count;
    struct peripheral *attached; /* or NULL */

    struct inputs inputs;
    struct i2c_chips i2c_chips;
};

static inline bool line_is_high(enum line_level level)
{
    return level == LINE_HIGH || level == LINE_PULLED_UP;
}

/* This is inline because every edge comes here. */
static inline void wiring_set_level(struct wiring *wiring, int line, enum line_level level)
{
    if (line == NO_LINE || wiring->lines[line].level == level)
        return;
    vfd_pins pins = wiring->lines[line].pins;
    wiring->lines[line].level = level;
    wiring->floating = level == LINE_FLOATING ? wiring->floating | pins : wiring->floating & ~pins;
    wiring->high = line_is_high(level) ? wiring->high | pins : wiring->high & ~pins;
    wiring->inputs_are_stale |= pins != 0;
}

/* ---- wiring.c ---- */

void wiring_update_module(struct wiring *wiring);

/* Follows a change of the wires, or of the link. */
void wiring_rewire(struct wiring *wiring);

/* ---- pin_assignment.c ---- */

/* Makes the module, unless there is one, and the wires that the settings ask for. */
bool wiring_connect(struct wiring *wiring, struct error *error);

/* The link of this model that suits the peripheral; VFD_LINK_DEFAULT if it has none. */
vfd_link wiring_link_for(const struct wiring *wiring, const struct peripheral *peripheral);

/* The I2C address that the module has, or would have on that link. */
int wiring_address(const struct wiring *wiring);

/* Attaches the module to a peripheral that is about to send, unless the settings or an earlier
 * peripheral have taken its data pin. */
void wiring_try_attach(struct wiring *wiring, struct peripheral *peripheral);

/* ---- peripherals.c ---- */

/* Takes the steps and samples that are due now. */
void peripheral_run(struct wiring *wiring, struct peripheral *peripheral);

/* Takes its steps before `end`, moving time with them. Nothing else may be due meanwhile. */
void peripheral_run_alone(struct wiring *wiring, struct peripheral *peripheral, vfd_time end);

/* When it next needs to run; and the first time at which the host could tell that it has. */
vfd_time peripheral_next_step(const struct wiring *wiring, const struct peripheral *peripheral);
vfd_time peripheral_next_result(const struct peripheral *peripheral);

/* ---- suggestions.c ---- */

/* For `no-input`: the host_describer of a wiring. It names the options that would fit the host. */
void wiring_describe_host(const void *host, struct writer *out);

#endif
