/* Pins, their port registers and their interrupts. The registers are plain memory, since libraries
 * keep pointers to them. What is written there reaches the pins at the sketch's next call. */
#include "internal.h"

enum { PORTS = SKETCH_PINS / 8, MAX_HANDLERS = 32 };

/* As a write to a port register on an AVR: two cycles. */
#define REGISTER_TIME (2000000000 / F_CPU)

struct port {
    sketch_register latch, directions, inputs;
    sketch_register driven_latch, driven_directions;
};

struct pin {
    int mode;
    enum sketch_level level;
    bool is_set_up;
    struct kept_answer digital, analog;
};

struct handler {
    int pin, mode;
    void (*function)(void *context);
    void *context;
    bool level, is_pending;
};

static struct port ports[PORTS];
static struct pin pins[SKETCH_PINS];
static struct handler handlers[MAX_HANDLERS];
static uint32_t input_ports; /* a bit for each whose input register the sketch has a pointer to */
static int analog_bits = BOARD_ANALOG_BITS, analog_bits_told;

uint32_t sketch_output_ports;
bool sketch_watches_pins;
volatile uint8_t SREG = SREG_I_MASK;

static bool exists(int pin)
{
    return pin >= 0 && pin < NOT_A_PIN_NUMBER;
}

/* ---- Output ---- */

static enum sketch_level level_of(int pin)
{
    const struct port *port = &ports[digitalPinToPort(pin)];
    bool is_high = port->latch & digitalPinToBitMask(pin);
    int mode = pins[pin].mode;
    if (port->directions & digitalPinToBitMask(pin))
        return !is_high ? PIN_LOW : mode == OUTPUT_OPEN_DRAIN ? PIN_PULLED_UP : PIN_HIGH;
    if (BOARD_IS_LIKE_AVR ? is_high : mode == INPUT_PULLUP)
        return PIN_PULLED_UP;
    return mode == INPUT_PULLDOWN ? PIN_PULLED_DOWN : PIN_FLOATING;
}

static bool would_change(int pin)
{
    return level_of(pin) != (pins[pin].is_set_up ? pins[pin].level : PIN_FLOATING);
}

static void drive(int pin)
{
    if (!would_change(pin))
        return;
    pins[pin].is_set_up = true;
    pins[pin].level = level_of(pin);
    pins[pin].digital.answer.holds_until = 0;
    ACT(OP_DRIVE, pin, (int32_t)pins[pin].level);
}

static void set_bit(sketch_register *bits, int pin, bool value)
{
    sketch_register mask = digitalPinToBitMask(pin);
    *bits = (sketch_register)(value ? *bits | mask : *bits & ~mask);
}

void pinMode(int pin, int mode)
{
    sketch_spend(BOARD_PIN_TIME);
    if (!exists(pin))
        return;
    struct port *port = &ports[digitalPinToPort(pin)];
    bool is_output = mode == OUTPUT || mode == OUTPUT_OPEN_DRAIN;
    pins[pin].mode = mode;
    set_bit(&port->directions, pin, is_output);
    if (BOARD_IS_LIKE_AVR && !is_output)
        set_bit(&port->latch, pin, mode == INPUT_PULLUP);
    port->driven_directions = port->directions;
    port->driven_latch = port->latch;
    drive(pin);
}

/* A loop that keeps writing the same level is as idle as one that reads. */
static void take_pin_time(void)
{
    for (uint64_t end = sketch_now() + BOARD_PIN_TIME; sketch_now() < end;)
        sketch_poll();
}

void digitalWrite(int pin, int value)
{
    take_pin_time();
    if (!exists(pin))
        return;
    struct port *port = &ports[digitalPinToPort(pin)];
    set_bit(&port->latch, pin, (uint8_t)value);
    port->driven_latch = port->latch;
    drive(pin);
}

/* There is no PWM, so the pin takes the nearer level. */
void analogWrite(int pin, int value)
{
    pinMode(pin, OUTPUT);
    digitalWrite(pin, value >= 128);
}

void shiftOut(int data_pin, int clock_pin, int order, uint8_t value)
{
    for (int i = 0; i < 8; i++) {
        digitalWrite(data_pin, value >> (order == LSBFIRST ? i : 7 - i) & 1);
        digitalWrite(clock_pin, HIGH);
        digitalWrite(clock_pin, LOW);
    }
}

/* ---- Input ---- */

static bool is_high(int pin)
{
    return sketch_ask_seldom(&pins[pin].digital, OP_READ, pin);
}

int digitalRead(int pin)
{
    take_pin_time();
    return exists(pin) && sketch_ask_unless_known(&pins[pin].digital, OP_READ, pin);
}

/* A small number is a channel, on the boards whose pin of that number is not analog. */
int analogRead(int pin)
{
    sketch_spend(BOARD_ANALOG_TIME);
    pin = pin >= 0 && pin < BOARD_ANALOG_CHANNELS ? A0 + pin : pin;
    if (!exists(pin))
        return 0;
    if (analog_bits != analog_bits_told) {
        analog_bits_told = analog_bits;
        ACT(OP_SET_ADC, 0, (1 << analog_bits) - 1);
        for (size_t i = 0; i < SKETCH_PINS; i++)
            pins[i].analog.answer.holds_until = 0;
    }
    return sketch_ask_seldom(&pins[pin].analog, OP_READ_ANALOG, pin);
}

void analogReadResolution(int bits)
{
    analog_bits = constrain(bits, 1, 16);
}

uint8_t shiftIn(int data_pin, int clock_pin, int order)
{
    int value = 0;
    for (int i = 0; i < 8; i++) {
        digitalWrite(clock_pin, HIGH);
        value |= digitalRead(data_pin) << (order == LSBFIRST ? i : 7 - i);
        digitalWrite(clock_pin, LOW);
    }
    return (uint8_t)value;
}

unsigned long pulseIn(int pin, int state, unsigned long timeout)
{
    uint64_t end = sketch_now() + timeout * MICROSECOND, began = 0;
    for (int edge = 0; edge < 3; edge++) {
        began = sketch_now();
        while ((digitalRead(pin) == !!state) == (edge != 1))
            if (sketch_now() >= end)
                return 0;
    }
    return (sketch_now() - began) / MICROSECOND;
}

/* ---- Port registers ---- */

static int pin_at(int port, int bit)
{
    int pin = BOARD_IS_LIKE_AVR && port >= 2 ? 8 * port - 2 + bit : 8 * port + bit;
    return digitalPinToPort(pin) == port ? pin : -1;
}

void sketch_follow_ports(void)
{
    for (uint32_t left = sketch_output_ports; left; left &= left - 1) {
        int index = __builtin_ctz(left);
        struct port *port = &ports[index];
        unsigned changed = (unsigned)((port->latch ^ port->driven_latch) |
                                      (port->directions ^ port->driven_directions));
        port->driven_latch = port->latch;
        port->driven_directions = port->directions;
        for (changed &= 0xFF; changed; changed &= changed - 1)
            if (exists(pin_at(index, __builtin_ctz(changed))))
                drive(pin_at(index, __builtin_ctz(changed)));
    }
}

/* Returns when they may next change. */
static uint64_t read_port(int index)
{
    uint64_t next = NEVER;
    for (int bit = 0; bit < 8; bit++) {
        int pin = pin_at(index, bit);
        if (!exists(pin))
            continue;
        set_bit(&ports[index].inputs, pin, is_high(pin));
        next = min(next, pins[pin].digital.answer.holds_until);
    }
    return next;
}

static struct port *port_for_output(int index)
{
    index = (int)((unsigned)index % PORTS);
    sketch_spend(REGISTER_TIME);
    sketch_output_ports |= 1U << index;
    return &ports[index];
}

volatile sketch_register *sketch_port_output(int port)
{
    return &port_for_output(port)->latch;
}

volatile sketch_register *sketch_port_mode(int port)
{
    return &port_for_output(port)->directions;
}

volatile sketch_register *sketch_port_input(int port, bool is_kept)
{
    port = (int)((unsigned)port % PORTS);
    sketch_poll();
    input_ports |= (uint32_t)is_kept << port;
    sketch_watches_pins |= is_kept;
    read_port(port);
    return &ports[port].inputs;
}

/* ---- Interrupts ---- */

static void watch_pin(struct handler *handler)
{
    bool level = is_high(handler->pin), has_changed = level != handler->level;
    if (handler->mode == LOW || handler->mode == HIGH)
        handler->is_pending = level == handler->mode;
    else if (has_changed && (handler->mode == CHANGE || level == (handler->mode == RISING)))
        handler->is_pending = true;
    handler->level = level;
    if (!handler->is_pending || !(SREG & SREG_I_MASK))
        return;
    handler->is_pending = false;
    noInterrupts();
    handler->function(handler->context);
    sketch_spend(BOARD_PIN_TIME);
    interrupts();
}

uint64_t sketch_watch_pins(void)
{
    uint64_t next = NEVER;
    for (struct handler *each = handlers; each < handlers + MAX_HANDLERS && each->function;
         each++) {
        watch_pin(each);
        bool repeats = each->level == each->mode && SREG & SREG_I_MASK;
        next = min(next, repeats ? sketch_now() : pins[each->pin].digital.answer.holds_until);
    }
    for (uint32_t left = input_ports; left; left &= left - 1) {
        uint64_t change = read_port(__builtin_ctz(left));
        next = min(next, change);
    }
    return next;
}

/* An Uno's interrupts 0 and 1 are on its pins 2 and 3. */
static int pin_of_interrupt(int interrupt)
{
    return BOARD_IS_LIKE_AVR && (interrupt == 0 || interrupt == 1) ? interrupt + 2 : interrupt;
}

void detachInterrupt(int interrupt)
{
    size_t kept = 0;
    for (size_t i = 0; i < MAX_HANDLERS; i++)
        if (handlers[i].function && handlers[i].pin != pin_of_interrupt(interrupt))
            handlers[kept++] = handlers[i];
    memset(handlers + kept, 0, (MAX_HANDLERS - kept) * sizeof *handlers);
    sketch_watches_pins = kept || input_ports;
}

void attachInterruptArg(int interrupt, void (*function)(void *context), void *context, int mode)
{
    int pin = pin_of_interrupt(interrupt);
    detachInterrupt(interrupt);
    sketch_spend(BOARD_CALL_TIME);
    for (size_t i = 0; exists(pin) && function && i < MAX_HANDLERS; i++) {
        if (!handlers[i].function) {
            handlers[i] = (struct handler){pin, mode, function, context, is_high(pin), false};
            sketch_watches_pins = true;
            return;
        }
    }
}

static void call_plain_handler(void *function)
{
    (*(void (**)(void))function)();
}

void attachInterrupt(int interrupt, void (*function)(void), int mode)
{
    static void (*functions[SKETCH_PINS])(void);
    if (!exists(interrupt) || !function)
        return;
    functions[interrupt] = function;
    attachInterruptArg(interrupt, call_plain_handler, &functions[interrupt], mode);
}
