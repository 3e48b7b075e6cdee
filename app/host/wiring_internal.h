/* The parts of a wiring. Front ends use wiring.h. */
#ifndef APP_HOST_WIRING_INTERNAL_H
#define APP_HOST_WIRING_INTERNAL_H

#include "app/advice/advice.h"
#include "app/host/inputs_internal.h"
#include "app/host/wiring.h"
#include "app/no_input.h"
#include "util/minmax.h"

enum { MAX_LINES = 160, MAX_PERIPHERALS = 24, HOST_NAME_SIZE = 32 };

enum { BUSY_PINS = VFD_PIN_SBUSY | VFD_PIN_PBUSY };

/* A run of reads of one line, each after some edges. */
struct line_polls {
    uint64_t count, received_before;
    vfd_time time;    /* of the last, */
    uint64_t at_edge; /* and the wiring's edge_count then */
};

struct line {
    char name[HOST_NAME_SIZE];
    vfd_pins pins;          /* the module's pins that it is wired to */
    enum line_level driven; /* by wiring_drive() */
    enum line_level level;  /* the same, unless a peripheral has taken the line */
    bool taken;
    struct input input;

    uint64_t edges; /* made by wiring_drive(), to explain `no-input` */
    int sample_line_plus_one;
    struct line_polls polls;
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

    bool has_begun, was_tried; /* it has sent, and the stand-in has been on it */
    bool makes_edges;          /* for the item under way */
    struct writer unshown;     /* a UART's bytes, until it is known whether they are the module's */

    uint64_t bytes_sent;
    bool called[I2C_ADDRESSES];
};

struct host_sample {
    struct sample sample;
    int host_lines[MAX_SAMPLE_LINES];
    vfd_time origin;
    bool is_growing, was_reviewed;
    size_t fixed;            /* so many changes have been played, and must stay as they are */
    line_set moved_together; /* in the last */
    vfd_time allowed_delay;  /* since then */

    struct advice advice;
    bool has_advice, is_concluded;
    size_t advised_count, advised_mistakes; /* the changes and mistakes that it was tried with */
};

/* All zeros unless the wiring's `module` is a stand-in. */
struct wire_finder {
    vfd *shown;
    size_t played;    /* how many of the sample's changes that has had */
    vfd_time allowed; /* how far the runner wants it */
    bool may_select_link, is_decided, host_has_ended;
    struct peripheral *first_sender;

    vfd_time burst_began, last_edge; /* never 0, once there is an edge */
    int edges[MAX_SAMPLE_LINES];     /* since then */
    vfd_time deadline;               /* for the next look; VFD_NEVER until there is a burst */
    size_t next_look, looked_at;     /* in changes */
    int extra_looks;
    uint64_t work;
};

struct polls {
    bool may_be_busy, heeds_busy, was_noted;
    uint64_t in_a_row, at_edge;
    size_t changes_before_busy; /* in the sample, when BUSY was found */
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
    uint64_t edge_count;
    vfd_pins when_floating; /* the module's inputs */

    wiring_monitor *monitor;
    void *monitor_context;
    const char *name;
    struct writer *notes;
    struct host_sample kept;
    struct wire_finder finder;
    struct polls polls;
};

/* ---- host_sample.c ---- */

void wiring_begin_sample(struct wiring *wiring);
void wiring_keep_level(struct wiring *wiring, int line);
void wiring_forget_line(struct wiring *wiring, int line);

/* Stops the sample if the host has begun well. */
void wiring_review_sample(struct wiring *wiring);

/* The sample's number for a line, or NO_LINE if it has no room; and the wires to those pins. */
int wiring_sample_line(struct wiring *wiring, int line);
struct wires wiring_sample_wires(struct wiring *wiring, vfd_pins pins);

struct bench wiring_bench(struct wiring *wiring);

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
    wiring->edge_count++;
    if (wiring->kept.is_growing)
        wiring_keep_level(wiring, line);
}

/* ---- wiring.c ---- */

void wiring_update_module(struct wiring *wiring);

/* Follows a change of the wires, or of the link. */
void wiring_rewire(struct wiring *wiring);

/* ---- pin_assignment.c ---- */

/* Makes the module, unless there is one, and the wires that the settings ask for. */
bool wiring_connect(struct wiring *wiring, struct error *error);

bool peripheral_suits(const struct peripheral *peripheral, vfd_link link);

/* The link of this model that suits the peripheral; VFD_LINK_DEFAULT if it has none. */
vfd_link wiring_link_for(const struct wiring *wiring, const struct peripheral *peripheral);

/* The I2C address that the module has, or would have on that link. */
int wiring_address(const struct wiring *wiring);

/* Attaches the module to a peripheral that is about to send, unless the settings or an earlier
 * peripheral have taken its data pin. */
void wiring_try_attach(struct wiring *wiring, struct peripheral *peripheral);

/* The steps of that. */
bool wiring_may_attach(const struct wiring *wiring, const struct peripheral *peripheral);
bool wiring_move_link(struct wiring *wiring, vfd *module, vfd_link link);
void wiring_attach(struct wiring *wiring, struct peripheral *peripheral);

void wiring_add_wire(struct wiring *wiring, vfd_pins pin, int line);
void wiring_remove_found_wires(struct wiring *wiring);

/* The first gives the writer, after "NAME: note: ", or NULL. The second tells of wires. */
struct writer *wiring_begin_note(const struct wiring *wiring);
void wiring_note_found(const struct wiring *wiring, vfd_pins pins);

/* ---- wire_finder.c. These are only for while there is a stand-in. ---- */

void finder_see_edge(struct wiring *wiring, line_set line);
void finder_see_read(struct wiring *wiring);
void finder_try_peripheral(struct wiring *wiring, struct peripheral *peripheral);

/* Looks for the wires if that is due. Call when time has moved. */
void finder_run(struct wiring *wiring);
void finder_close(struct wiring *wiring);

/* ---- peripherals.c ---- */

/* Takes the steps and samples that are due now. */
void peripheral_run(struct wiring *wiring, struct peripheral *peripheral);

/* Takes its steps before `end`, moving time with them. Nothing else may be due meanwhile. */
void peripheral_run_alone(struct wiring *wiring, struct peripheral *peripheral, vfd_time end);

/* When it next needs to run; and the first time at which the host could tell that it has. */
vfd_time peripheral_next_step(const struct wiring *wiring, const struct peripheral *peripheral);
vfd_time peripheral_next_result(const struct peripheral *peripheral);

/* Gives the monitor what was held back from it, and is not the module's. */
void wiring_flush_monitor(struct wiring *wiring);

/* ---- host_report.c ---- */

/* For `no-input`: the host_describer of a wiring. */
void wiring_describe_host(const void *host, struct writer *out);

#endif
