/* A module as its wires see it: the receivers, the input buffer, BUSY, and the firmware behind
 * them. Time jumps from one due event to the next. */
#ifndef EMU_LINK_LINK_H
#define EMU_LINK_LINK_H

#include "emu/firmware.h"
#include "emu/hints/hints.h"

/* Events that are due at the same moment happen in this order. */
enum event {
    EVENT_DONE,    /* the firmware ends a byte, or its start-up */
    EVENT_ARRIVAL, /* a byte from vfd_send() has crossed the link */
    EVENT_RX_END,  /* the UART samples the end of a frame */
    EVENT_RESET,   /* /RESET has been low for long enough */
    EVENT_TX_END,  /* a reply has left the async line */
    EVENT_SILENCE, /* the host has sent nothing for a while */
    EVENT_COUNT
};

/* SBUSY or PBUSY. After a byte it rises late, and then stays up for at least the ACK pulse. */
struct busy_line {
    vfd_time rises_at, ack_until;
};

struct uart {
    vfd_time start;
    int samples; /* taken so far, the start bit's included */
    uint8_t value;
    struct edge_log edges;
};

/* In the receivers below, a time of VFD_NEVER is an edge that has not been seen yet. */
struct sync_receiver {
    bool in_byte; /* from a byte's first clock edge to its sixteenth */
    bool idles_high;
    int bits;
    uint8_t value;
    uint8_t reply; /* shifting out on SOUT */
    vfd_time start, sck_rose, sck_fell, sin_changed;
};

struct bus {
    bool has_nibble; /* half way through a byte */
    bool rs_at_start;
    uint8_t value;  /* being written, or read */
    uint8_t output; /* on the data lines, between the next two times */
    vfd_time drives_from, drives_until;
    vfd_time start, strobe_began, write_ended, data_changed;
};

enum { TRANSMITTER_SIZE = 32 };

struct transmitter {
    vfd_time start;
    int count;
    uint8_t queue[TRANSMITTER_SIZE];
};

struct link {
    vfd_time due[EVENT_COUNT];
    bool executing;
    bool starting; /* after power-on or a reset */
    bool losing;   /* the firmware has not caught up since the last lost byte */
    vfd_time ready_since;
    struct busy_line busy_lines[2]; /* serial, parallel */

    struct input in_transit;
    vfd_time free_at;
    size_t oldest, buffered, peak_buffered;
    uint64_t received, lost;
    vfd_time waited;
    struct stream_sample sample;

    bool pins_set;
    vfd_pins inputs, notified_outputs;
    vfd_time reset_fell;
    int edges_in_reset;
    vfd_link chosen; /* where the first byte shuts the other link out */
    struct uart uart;
    struct sync_receiver sync;
    struct bus bus;
    struct transmitter transmitter;
};

struct vfd {
    struct env env;
    const struct firmware_ops *firmware;
    struct firmware_base *base;
    size_t buffer_mask;
    struct link link;
    struct input buffer[]; /* a ring of buffer_mask + 1 */
};

static inline bool is_high(vfd_pins pins, vfd_pins pin)
{
    return pins & pin;
}

/* Whether the byte interface uses the parallel link. */
static inline bool is_on_bus(const vfd *module)
{
    return module->env.config.info.link == VFD_LINK_PARALLEL;
}

static inline bool is_held_in_reset(const vfd *module)
{
    return !is_high(module->link.inputs, VFD_PIN_RESET_N);
}

#endif
