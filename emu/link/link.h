/* The link layer: everything between the pins and the firmware. That is the links themselves, the
 * receive buffer, BUSY and /RESET. Time jumps from one due event to the next. */
#ifndef EMU_LINK_LINK_H
#define EMU_LINK_LINK_H

#include "emu/firmware.h"
#include "emu/hints/hints.h"

/* Events that are due at the same moment happen in this order, and then the firmware's timer. All
 * but the first two are rare: the event loop looks at them only from `no_rare_event_before` on. */
enum event {
    EVENT_DONE,    /* the firmware ends a byte, or its start-up */
    EVENT_ARRIVAL, /* a byte from vfd_send() has crossed the link */
    EVENT_RX_END,  /* the serial link has a whole frame, or an edge has passed its filter */
    EVENT_RESET,   /* /RESET has been low for long enough */
    EVENT_TX_END,  /* a reply has left the serial link */
    EVENT_SILENCE, /* the host has sent nothing for a while */
    EVENT_COUNT,
    FIRST_RARE_EVENT = EVENT_RX_END
};

/* SBUSY or PBUSY. It rises some time after a byte, and stays high for at least the ACK pulse. */
struct busy_line {
    vfd_time rises_at, ack_until;
};

/* A link: async.c, sync.c (with SPI), i2c.c or parallel.c. To add one, write a file that defines
 * these, and give it a row in links.c. A module listens to at most one serial link and one parallel
 * link. */
struct link_ops {
    const char *name;
    bool parallel;
    size_t state_size; /* of its own state, which starts as zeros, and which snapshots copy */
    bool (*is_fitted)(const struct links *links);
    struct link_wiring (*wiring)(const struct config *config);

    /* Drops a partly received byte: as /RESET falls, and again when the module resets. */
    void (*abort_byte)(vfd *module);

    /* Whether these levels would begin a byte, and what to do once the levels have changed. */
    bool (*starts_byte)(const vfd *module, vfd_pins inputs);
    void (*on_pins)(vfd *module, vfd_pins before);
    vfd_pins (*outputs)(const vfd *module);

    /* The rest may be NULL. */
    vfd_time (*next_edge)(const vfd *module); /* of its outputs, other than BUSY */
    void (*before_reset)(vfd *module);        /* as /RESET is about to fall */
    void (*on_reset)(vfd *module);            /* clears what abort_byte() leaves */
    void (*on_rx_end)(vfd *module);           /* handles EVENT_RX_END */
    void (*on_tx_end)(vfd *module);           /* handles EVENT_TX_END */
    void (*send_reply)(vfd *module, uint8_t byte);
    bool (*detect_garbling)(vfd *module); /* whether its bytes are wrong; it may hint at why */
    void (*on_input_end)(vfd *module);

    /* For a link that holds the host back while the buffer is full, so that no byte is lost. */
    void (*on_buffer_room)(vfd *module);
};

/* The state that all links share. */
struct link {
    vfd_time due[EVENT_COUNT];
    bool executing;
    bool starting; /* after power-on or a reset */
    bool losing;   /* the firmware has not caught up since the last lost byte */
    vfd_time dark_until;
    vfd_time ready_since, last_arrival; /* or VFD_NEVER */
    struct busy_line busy_lines[LINK_KINDS];

    struct host_input in_transit;
    vfd_time free_at;
    size_t oldest, buffered, peak_buffered;
    uint64_t received, lost;
    vfd_time waited;
    struct stream_sample sample;

    bool pins_set;
    vfd_pins inputs, notified_outputs;
    vfd_time reset_fell;
    vfd_time allowed_at, allowed_delay; /* by the last vfd_allow_delay() */
    vfd_time done_before_reset;         /* when EVENT_DONE was due as /RESET fell */
    int bytes_in_reset;
    int evidence_of_host;      /* that it is running, while diagnostics are provisional */
    bool disabled[LINK_KINDS]; /* the first byte came on the other */
};

struct listener_slot {
    const vfd_listener *original; /* NULL if the slot is free */
    vfd_listener copy;
};

struct vfd {
    struct env env;
    const struct firmware_ops *firmware;
    struct firmware_base *base;
    void *link_states[LINK_KINDS];
    size_t buffer_mask;
    struct link link;
    uint64_t fingerprint; /* of the configuration that it was created with, for snapshots */
    struct listener_slot listener_slots[256];
    struct host_input buffer[]; /* a ring of buffer_mask + 1 */
};

static inline const struct capabilities *capabilities_of(const struct config *config)
{
    return &config->model.firmware->capabilities;
}

static inline bool is_high(vfd_pins pins, vfd_pins pin)
{
    return pins & pin;
}

/* Whether the byte interface uses the parallel link. */
static inline bool is_on_bus(const vfd *module)
{
    return module->env.config.info.link == VFD_LINK_PARALLEL;
}

/* The port has the serial connector's lines, so it needs the host to be on the bus. */
static inline bool has_port(const vfd *module)
{
    return module->firmware->port && is_on_bus(module);
}

static inline bool is_held_in_reset(const vfd *module)
{
    return !is_high(module->link.inputs, VFD_PIN_RESET_N);
}

#endif
