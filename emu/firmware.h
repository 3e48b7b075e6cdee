/* Where the link and a firmware meet. Each firmware's state begins with a board. */
#ifndef EMU_FIRMWARE_H
#define EMU_FIRMWARE_H

#include "emu/config.h"
#include "emu/diagnostics.h"
#include "util/minmax.h"

/* What belongs to a module's owner, and so is in no snapshot. */
struct env {
    struct config config;
    vfd_listener *listeners;
    bool has_transfer_listener, has_step_listener, has_pin_listener; /* some listener does */
};

struct firmware_base {
    const struct env *env;
    vfd_time now;
    struct diag_list diagnostics[2]; /* by severity */

    /* Set by the firmware, for the link. */
    const char *activity; /* the command under way, in words */
    vfd_time timer_due;   /* when to call ring() */
    bool four_bit;        /* the bus takes nibbles */
    bool has_reply;
    uint8_t reply;
};

/* A byte or a read, on its way to the firmware. */
struct input {
    uint64_t offset;
    uint8_t action; /* a vfd_action */
    uint8_t value;
    bool parallel;
};

/* What a plain byte means to a firmware whose bus has an RS line. */
enum framing { FRAMING_DATA, FRAMING_PREFIX, FRAMING_COMMAND };

/* Effects come at the start of a byte's execution; the time it takes follows. */
struct firmware_ops {
    size_t (*size)(const struct model *model);
    void (*reset)(struct firmware_base *base, vfd_time ready_at);

    /* Each returns the time taken. resume() follows execute(), and itself, until it returns 0. */
    vfd_time (*execute)(struct firmware_base *base, struct input input);
    vfd_time (*resume)(struct firmware_base *base);

    /* A short cut for text and images, which must leave what execute() would. run_time() gives
     * what each byte of a run that starts with this one takes, or 0 if none can start. run()
     * returns how many bytes it took. */
    vfd_time (*batch_byte_time)(const struct firmware_base *base, uint8_t first);
    size_t (*execute_batch)(struct firmware_base *base, const uint8_t *bytes, size_t count);

    /* The host has fallen silent, or has ended: give the hints that more input could have
     * disproved. At the end, also report an unfinished command. */
    void (*flush_diagnostics)(struct firmware_base *base, bool ended);

    /* The length of the multi-byte command that these bytes begin, or 0. For hints only. */
    size_t (*command_length)(const uint8_t *bytes, size_t count);

    vfd_time (*next_change)(
        const struct firmware_base *base); /* of the glass, with no more input */
    void (*read_glass)(const struct firmware_base *base, uint8_t *dots);
    void (*read_memory)(const struct firmware_base *base, uint8_t *dots);
    void (*get_status)(const struct firmware_base *base, vfd_status *status);
    void (*get_typesetting)(const struct firmware_base *base, vfd_typesetting *typesetting);
    size_t (*get_fields)(const struct firmware_base *base, vfd_field *fields, size_t capacity);
    size_t (*get_windows)(const struct firmware_base *base, vfd_window *windows, size_t capacity);
    unsigned font_sizes; /* a bit for each */

    /* For a firmware that sets the alarm. */
    void (*on_timer)(struct firmware_base *base);

    /* For a bus with an RS line. */
    enum framing (*framing)(const struct firmware_base *base, uint8_t byte);
    void (*drop_prefix)(struct firmware_base *base);
    uint8_t (*peek)(const struct firmware_base *base,
                    bool rs); /* what a read would give, BUSY aside */
    void (*note_status_read)(struct firmware_base *base, uint64_t offset);
};

extern const struct firmware_ops vfd_gu7000_firmware, vfd_gu7806_firmware;

static inline const struct config *config_of(const struct firmware_base *base)
{
    return &base->env->config;
}

static inline const struct model *model_of(const struct firmware_base *base)
{
    return &base->env->config.model;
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

void vfd_diag_report(struct firmware_base *base, struct diag_request fault, const char *message);

/* A mistake in the command that takes up the bytes from `first` to `last`. */
void vfd_diag_mistake(struct firmware_base *base, const char *code, uint64_t first, uint64_t last,
                      const char *message);

/* Hints with the same key, or with none and the same message, are merged however far apart. */
void vfd_diag_hint(struct firmware_base *base, const char *code, uint64_t offset, const char *key,
                   const char *message);

/* Tells the listeners what became of an input. The step's own copy of the input is filled in. */
void vfd_notify_step(struct firmware_base *base, struct input input, vfd_step step);

void vfd_notify_reply(struct firmware_base *base, uint8_t byte);

/* Copies what fits of a list to the caller's, and returns its whole length. */
size_t copy_list(void *to, size_t capacity, const void *from, size_t count, size_t item_size);

#endif
