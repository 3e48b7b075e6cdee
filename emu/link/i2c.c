/* The I²C link (GU140X32F-7003B §5.2.5): a slave that takes every byte after its address as data.
 * SDA and SCL are open-drain, so the wire is low if either the host or the module pulls it low.
 *
 * A byte is taken as the clock of its acknowledge rises. While the buffer is full, the module holds
 * SCL low before that clock. The datasheet says that it stretches the clock, but not when. */
#include "emu/link/internal.h"

enum { GENERAL_CALL = 0x00, DATA_BITS = 8, ADDRESS_COUNT = 128, KINDS_OF_LIMIT = 8 };
enum phase { IGNORING, IN_ADDRESS, IN_DATA };

/* Nine clocks at 100 kHz. */
#define BYTE_TIME (90 * VFD_US)

/* We assume the input filter of the bus's fast mode: an edge is seen once it has lasted longer. */
#define LONGEST_SPIKE ((vfd_time)50)

static const vfd_pins lines[] = {VFD_PIN_SDA, VFD_PIN_SCL};

struct breach {
    const char *what;
    vfd_time measured, least;
};

struct i2c {
    vfd_pins unseen;                /* the lines whose last edge has not passed the filter, */
    vfd_time seen_at[COUNT(lines)]; /* and when it will */
    enum phase phase;
    int clocks; /* the rises of SCL in this byte, of which the ninth is the acknowledge */
    uint8_t value;
    bool addressed; /* to write or to read, since the last start */
    bool acknowledging, stretching;
    vfd_time byte_start, scl_rose, scl_fell, sda_changed, started, stopped; /* or VFD_NEVER */
    bool called[ADDRESS_COUNT]; /* the addresses of other devices that the host has sent */

    /* Limits broken during an address, once each. They are reported only if the address is ours. */
    struct breach breaches[KINDS_OF_LIMIT];
    int breach_count;
};

static struct i2c *i2c_of(const vfd *module)
{
    return module->link_states[SERIAL_LINK];
}

static vfd_pins filtered(const vfd *module)
{
    return module->link.inputs ^ i2c_of(module)->unseen;
}

static void check(vfd *module, const char *what, vfd_time since, vfd_time least)
{
    struct i2c *i2c = i2c_of(module);
    if (i2c->phase == IN_DATA || (i2c->phase == IN_ADDRESS && i2c->addressed)) {
        check_limit(module, what, since, least, module->link.received);
    } else if (i2c->phase == IN_ADDRESS && is_too_soon(module, since, least)) {
        for (int i = 0; i < i2c->breach_count; i++)
            if (i2c->breaches[i].what == what)
                return;
        if (i2c->breach_count < KINDS_OF_LIMIT)
            i2c->breaches[i2c->breach_count++] =
                (struct breach){what, module->base->now - since, least};
    }
}

static void on_our_address(vfd *module)
{
    struct i2c *i2c = i2c_of(module);
    i2c->addressed = true;
    for (int i = 0; i < i2c->breach_count; i++) {
        const struct breach *breach = &i2c->breaches[i];
        check(module, breach->what, module->base->now - breach->measured, breach->least);
    }
}

/* A read is acknowledged too. The module then leaves SDA alone, which reads as FFh. */
static bool is_our_address(const vfd *module, uint8_t byte)
{
    return byte >> 1 == module->env.config.i2c_address || byte == GENERAL_CALL;
}

static void take_byte(vfd *module)
{
    struct i2c *i2c = i2c_of(module);
    i2c->stretching = false;
    if (i2c->phase == IN_DATA)
        vfd_link_receive_from_pins(module, (struct host_input){.value = i2c->value},
                                   i2c->byte_start);
    else
        i2c->phase = i2c->value & 1 ? IGNORING : IN_DATA;
}

static void begin_acknowledge(vfd *module)
{
    struct i2c *i2c = i2c_of(module);
    i2c->acknowledging = i2c->phase == IN_DATA || is_our_address(module, i2c->value);
    i2c->stretching = i2c->phase == IN_DATA && is_buffer_full(module);
    if (!i2c->acknowledging) {
        i2c->called[i2c->value >> 1] = true;
        i2c->phase = IGNORING;
    } else if (i2c->phase == IN_ADDRESS) {
        on_our_address(module);
    }
}

static void clock_rises(vfd *module, const struct pin_limits *limits)
{
    struct i2c *i2c = i2c_of(module);
    check(module, "SCL's low time", i2c->scl_fell, limits->scl_low);
    check(module, "SCL's cycle", i2c->scl_rose, limits->scl_cycle);
    i2c->scl_rose = module->base->now;
    if (i2c->phase == IGNORING)
        return;
    if (i2c->clocks++ < DATA_BITS) {
        check(module, "SDA's setup time before SCL rose", i2c->sda_changed, limits->sda_setup);
        i2c->value = (uint8_t)(i2c->value << 1 | is_high(filtered(module), VFD_PIN_SDA));
        i2c->byte_start = i2c->clocks == 1 ? module->base->now : i2c->byte_start;
    } else if (!i2c->stretching) {
        take_byte(module);
    }
}

static void clock_falls(vfd *module, const struct pin_limits *limits)
{
    struct i2c *i2c = i2c_of(module);
    check(module, "SCL's high time", i2c->scl_rose, limits->scl_high);
    check(module, "the hold time of a start", i2c->started, limits->start_stop);
    i2c->scl_fell = module->base->now;
    if (i2c->stretching) /* the host has not waited, so the byte is lost */
        take_byte(module);
    if (i2c->clocks == DATA_BITS && i2c->phase != IGNORING) {
        begin_acknowledge(module);
    } else if (i2c->clocks > DATA_BITS) {
        i2c->clocks = 0;
        i2c->acknowledging = false;
    }
}

/* SDA has changed while SCL is high. The clock before it is not a bit. */
static void start_or_stop(vfd *module, const struct pin_limits *limits)
{
    struct i2c *i2c = i2c_of(module);
    bool stop = is_high(filtered(module), VFD_PIN_SDA);
    if (i2c->phase == IN_DATA && i2c->clocks > 1)
        vfd_link_report_part_byte(module, stop ? "a stop came" : "a start came", i2c->clocks - 1);
    check(module, "the setup time of a start or a stop", i2c->scl_rose, limits->start_stop);
    if (stop)
        i2c->stopped = i2c->addressed ? module->base->now : VFD_NEVER;
    else
        i2c->started = module->base->now;
    i2c->phase = stop ? IGNORING : IN_ADDRESS;
    i2c->addressed = false;
    i2c->clocks = i2c->breach_count = 0;
    check(module, "the time from a stop to the next start", i2c->stopped, limits->bus_free);
}

/* If both lines change at once, SDA is taken to have changed while SCL was low. */
static void on_edges(vfd *module, vfd_pins before)
{
    const struct pin_limits *limits = &module->env.config.model.limits;
    struct i2c *i2c = i2c_of(module);
    vfd_pins inputs = filtered(module), changed = inputs ^ before;
    if (changed & before & VFD_PIN_SCL)
        clock_falls(module, limits);
    if (changed & VFD_PIN_SDA && !i2c->acknowledging) {
        if (is_high(inputs & before, VFD_PIN_SCL))
            start_or_stop(module, limits);
        else if (i2c->clocks > 0)
            check(module, "SDA's hold time after SCL fell", i2c->scl_fell, limits->sda_hold);
        i2c->sda_changed = module->base->now;
    }
    if (changed & inputs & VFD_PIN_SCL)
        clock_rises(module, limits);
}

static void schedule_filter(vfd *module)
{
    const struct i2c *i2c = i2c_of(module);
    vfd_time next = VFD_NEVER;
    for (size_t i = 0; i < COUNT(lines); i++)
        if (i2c->unseen & lines[i])
            next = time_min(next, i2c->seen_at[i]);
    schedule(module, EVENT_RX_END, next);
}

/* A second edge on a line cancels one that is still unseen. */
static void on_pins(vfd *module, vfd_pins before)
{
    struct i2c *i2c = i2c_of(module);
    for (size_t i = 0; i < COUNT(lines); i++) {
        if ((before ^ module->link.inputs) & lines[i]) {
            i2c->unseen ^= lines[i];
            i2c->seen_at[i] = module->base->now + LONGEST_SPIKE + 1;
        }
    }
    schedule_filter(module);
}

static void pass_edges(vfd *module, bool is_about_to_reset)
{
    struct i2c *i2c = i2c_of(module);
    vfd_pins before = filtered(module);
    for (size_t i = 0; i < COUNT(lines); i++)
        if (i2c->seen_at[i] <= module->base->now || is_about_to_reset)
            i2c->unseen &= ~lines[i];
    schedule_filter(module);
    on_edges(module, before);
}

static void pass_filter(vfd *module)
{
    pass_edges(module, false);
}

static void before_reset(vfd *module)
{
    pass_edges(module, true);
}

/* If the host has already let SCL go, the wire rises now. */
static void on_buffer_room(vfd *module)
{
    struct i2c *i2c = i2c_of(module);
    if (i2c->stretching && i2c->clocks > DATA_BITS) {
        i2c->scl_rose = module->base->now;
        take_byte(module);
    }
    i2c->stretching = false;
}

static bool starts_byte(const vfd *module, vfd_pins inputs)
{
    const struct i2c *i2c = i2c_of(module);
    return inputs & ~module->link.inputs & VFD_PIN_SCL && i2c->phase == IN_DATA && !i2c->clocks;
}

static vfd_pins outputs(const vfd *module)
{
    const struct i2c *i2c = i2c_of(module);
    return (busy_line_is_high(module, SERIAL_LINK) ? VFD_PIN_SBUSY : 0) |
           (i2c->acknowledging ? 0 : VFD_PIN_SDA) | (i2c->stretching ? 0 : VFD_PIN_SCL);
}

static bool is_fitted(const struct links *links)
{
    return links->i2c;
}

static struct link_wiring wiring(const struct config *config)
{
    (void)config;
    vfd_pins both = VFD_PIN_SDA | VFD_PIN_SCL;
    return (struct link_wiring){.data = both,
                                .idle_high = both,
                                .outputs = both | VFD_PIN_SBUSY,
                                .byte_time = BYTE_TIME,
                                .msb_first = true};
}

static void abort_byte(vfd *module)
{
    struct i2c *i2c = i2c_of(module);
    i2c->phase = IGNORING;
    i2c->addressed = i2c->acknowledging = i2c->stretching = false;
    i2c->scl_rose = i2c->scl_fell = i2c->sda_changed = i2c->started = i2c->stopped = VFD_NEVER;
}

const struct link_ops vfd_i2c_link = {
    .name = "i2c",
    .state_size = sizeof(struct i2c),
    .is_fitted = is_fitted,
    .wiring = wiring,
    .abort_byte = abort_byte,
    .starts_byte = starts_byte,
    .on_pins = on_pins,
    .outputs = outputs,
    .before_reset = before_reset,
    .on_rx_end = pass_filter,
    .on_buffer_room = on_buffer_room,
};

bool vfd_address_was_called(const vfd *module, uint8_t address)
{
    return module->env.config.links[SERIAL_LINK] == &vfd_i2c_link && address < ADDRESS_COUNT &&
           i2c_of(module)->called[address];
}
