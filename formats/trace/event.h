/* What a trace holds, whatever its format: the module that it is for, then what the host did. */
#ifndef FORMATS_TRACE_EVENT_H
#define FORMATS_TRACE_EVENT_H

#include "vfdemu.h"

enum { TRACE_MODEL_SIZE = 1024, TRACE_MAX_BYTES = 65536 /* in one event */ };
enum { TRACE_MAX_PICTURE = 256 << 20 }; /* bytes in its file */

/* Zero is "the trace does not say". The command line wins over all of it. */
struct trace_header {
    char model[TRACE_MODEL_SIZE]; /* as --model takes it */
    vfd_link link;
    vfd_level level;
    vfd_bus bus;
    uint32_t baud, address;
    vfd_flow flow;
    vfd_time sample_period; /* of a capture of levels */
    bool cold, self_test;
    bool has_busy_line; /* among its signals */
    bool may_be_spi;    /* it has a chip select, so `link` is only for a model without SPI */
};

static inline const char *trace_flow_name(vfd_flow flow)
{
    return flow == VFD_FLOW_WAIT ? "wait" : flow == VFD_FLOW_NONE ? "none" : NULL;
}

enum trace_event_kind {
    TRACE_END,
    TRACE_BYTES,  /* `count` `bytes`, sent back to back */
    TRACE_ACTION, /* `action`, with its `value`; it takes no longer than `time`, unless that is 0 */
    TRACE_MOMENT, /* what follows starts no sooner than `time` */
    TRACE_PAUSE,  /* the link rests for `time` after its last byte */
    TRACE_RESET_HOLD,    /* /RESET goes low */
    TRACE_RESET_RELEASE, /* and high again */
    TRACE_PINS,          /* at `time`, the module's inputs become `pins` */

    /* What a copy's original showed at the pins. */
    TRACE_PIN_SETUP, /* the first bytes may be strays; see vfd_expect_pin_setup() */
    TRACE_MISTAKE,   /* its `bytes` are the code, a colon, a space and the message */
    TRACE_HINT
};

struct trace_event {
    enum trace_event_kind kind;
    vfd_action action;
    uint8_t value;
    vfd_pins pins;
    vfd_time time;
    const uint8_t *bytes; /* valid until the next event is read */
    size_t count;
    uint64_t line; /* of the file, from 1; 0 in raw bytes */
};

static inline bool trace_event_has_bytes(enum trace_event_kind kind)
{
    return kind == TRACE_BYTES || kind == TRACE_MISTAKE || kind == TRACE_HINT;
}

static inline bool action_restarts(vfd_action action)
{
    return action == VFD_RESET || action == VFD_POWER_CYCLE;
}

enum { COMMAND_PREFIX = 0x0F };

/* On a bus with RS, a plain byte is data unless it is the command prefix or follows one, as
 * `prefixed` says. Listings write all other data as plain bytes, so that text can be strings. */
static inline vfd_action plainest_action(const vfd_transfer *transfer, bool prefixed)
{
    bool plain = transfer->action == VFD_DATA && transfer->value != COMMAND_PREFIX && !prefixed;
    return plain ? VFD_BYTE : transfer->action;
}

#endif
