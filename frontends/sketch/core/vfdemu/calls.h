/* The memory that a sketch's process shares with vfdemu. The sketch keeps its own clock, and queues
 * what it does with the time of each call. The two processes change turns only at a question, so
 * output costs little. An answer says how long it holds, so polling costs little too. */
#ifndef VFDEMU_CALLS_H
#define VFDEMU_CALLS_H

#include "platform/worker_self.h"

enum { SKETCH_PINS = 256, SKETCH_BUSES = 24, SKETCH_CALLS = 4096, SKETCH_EEPROM_SIZE = 4096 };

/* The `unit` of a call is a pin or a bus. The comments give its arguments. */
enum sketch_op {
    OP_DRIVE,    /* an enum sketch_level */
    OP_ADD_BUS,  /* an enum sketch_bus_kind; the pins for data, clock and input, or -1 */
    OP_SET_UART, /* the baud rate; the format, as in SERIAL_8N1; whether it is inverted */
    OP_SET_SPI,  /* hertz; the mode; whether the LSB is first */
    OP_SET_I2C,  /* hertz */
    OP_SET_ADC,  /* its greatest value */
    OP_TURN_OFF,
    OP_SEND, /* a byte, or an enum sketch_i2c_item */

    /* Questions. */
    OP_FLUSH, /* only empties the queue */
    OP_WAIT,  /* for a later horizon */
    OP_READ,
    OP_READ_ANALOG,
    OP_RECEIVE, /* a UART's next byte, or -1 */
    OP_FINISH   /* moves time on until the bus has sent all; gives the last value received, or -1 */
};

enum { SKETCH_UNFINISHED = -2 }; /* the answer to OP_FINISH if the horizon comes first */

/* These three have the values of their counterparts in app/host/wiring.h. */
enum sketch_level { PIN_LOW, PIN_HIGH, PIN_FLOATING, PIN_PULLED_DOWN, PIN_PULLED_UP };
enum sketch_bus_kind { BUS_UART, BUS_SPI, BUS_I2C, BUS_USB };
enum sketch_i2c_item { ITEM_START = 0x200, ITEM_STOP, ITEM_READ_ACK, ITEM_READ_NACK };

/* Times are nanoseconds from the sketch's start. */
struct sketch_call {
    uint64_t time;
    uint32_t op, unit;
    int32_t arguments[4];
};

struct sketch_answer {
    uint64_t time, holds_until;
    int32_t value;
    uint32_t is_from_module; /* so whatever the sketch sends may change it sooner */
};

struct sketch_shared {
    /* vfdemu writes these. */
    uint64_t horizon; /* the sketch's clock may not pass it */
    struct sketch_answer answer;
    bool is_debugged;

    /* The sketch writes these, and a stray pointer may write anything. */
    _Atomic uint64_t now;
    _Atomic uint32_t call_count; /* vfdemu sets it to 0 with each answer */
    struct sketch_call calls[SKETCH_CALLS];
    char bus_names[SKETCH_BUSES][16];
    struct worker_stack stack;
    uint8_t is_stuck;

    uint8_t eeprom[SKETCH_EEPROM_SIZE]; /* it lasts from one start to the next */
};

#endif
