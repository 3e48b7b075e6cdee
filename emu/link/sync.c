/* The sync and SPI links: eight rising edges of SCK make a byte, whichever level the clock idles
 * at. The host's next eight clocks shift a reply out on SOUT. SPI (GU140X32F-7003B §5.2.4) differs
 * in its bit order, and in having a chip select with limits of its own. */
#include "emu/link/internal.h"

struct sync_receiver {
    bool in_byte; /* from a byte's first clock edge to its sixteenth */
    bool idles_high;
    int bits;
    uint8_t value;
    uint8_t reply;                                            /* shifting out on SOUT, */
    bool sout;                                                /* which changes only as SCK falls */
    vfd_time cycle, previous_cycle;                           /* of SCK, up to its last rise */
    vfd_time start, sck_rose, sck_fell, sin_changed, ss_fell; /* VFD_NEVER if not seen yet */
    int sin_changes, changes_on_rise; /* counted near the start, by detect_spi_mode() */
};

static struct sync_receiver *sync_of(const vfd *module)
{
    return module->link_states[SERIAL_LINK];
}

static bool starts_byte(const vfd *module, vfd_pins inputs)
{
    return (inputs ^ module->link.inputs) & VFD_PIN_SCK && !is_high(inputs, VFD_PIN_SS_N) &&
           !sync_of(module)->in_byte;
}

/* The offset of the byte that the last rising edge belonged to. */
static uint64_t last_clocked(const vfd *module)
{
    return module->link.received - (sync_of(module)->bits == 0 && module->link.received > 0);
}

static void shift_in(vfd *module, bool bit)
{
    struct sync_receiver *sync = sync_of(module);
    if (module->env.config.info.msb_first)
        sync->value = (uint8_t)(sync->value << 1 | bit);
    else
        sync->value = (uint8_t)(sync->value >> 1 | bit << 7);
    if (++sync->bits < 8)
        return;
    sync->bits = 0;
    sync->reply = 0;
    sync->in_byte = !sync->idles_high;
    vfd_link_receive_from_pins(module, (struct host_input){.value = sync->value}, sync->start);
}

static void clock_rises(vfd *module, const struct pin_limits *limits)
{
    struct sync_receiver *sync = sync_of(module);
    uint64_t offset = module->link.received;
    check_limit(module, "SCK's cycle", sync->sck_rose, limits->sck_cycle, offset);
    check_limit(module, "SCK's low time", sync->sck_fell, limits->sck_level, offset);
    check_limit(module, "SIN's setup time before SCK rose", sync->sin_changed, limits->sin_setup,
                offset);
    sync->previous_cycle = sync->cycle;
    sync->cycle = module->base->now - sync->sck_rose;
    sync->sck_rose = module->base->now;
    shift_in(module, is_high(module->link.inputs, VFD_PIN_SIN));
}

static void clock_falls(vfd *module, const struct pin_limits *limits)
{
    struct sync_receiver *sync = sync_of(module);
    check_limit(module, "SCK's high time", sync->sck_rose, limits->sck_level, last_clocked(module));
    sync->sck_fell = module->base->now;
    sync->sout = sync->reply << sync->bits & 0x80;
    if (!sync->bits && !sync->idles_high)
        sync->in_byte = false;
}

/* SPI modes 1 and 2 change the data on the rising edge, which is the one that takes it. */
static void detect_spi_mode(vfd *module, const struct pin_limits *limits)
{
    enum { ENOUGH = 8 };
    struct sync_receiver *sync = sync_of(module);
    if (sync->sin_changes == ENOUGH || sync->sck_rose == VFD_NEVER)
        return;
    vfd_time since_rise = module->base->now - sync->sck_rose;
    sync->changes_on_rise +=
        is_high(module->link.inputs, VFD_PIN_SCK) &&
        (since_rise == 0 || is_too_soon(module, sync->sck_rose, limits->sin_hold));
    if (++sync->sin_changes < ENOUGH || sync->changes_on_rise < ENOUGH * 3 / 4)
        return;
    module->link.sample.closed = true;
    vfd_diag_hint(module->base, "spi-mode", 0, NULL,
                  "SIN changes as SCK rises, as in SPI mode 1 or 2, but the module takes each bit "
                  "on that edge; use mode 3 or mode 0");
}

static void on_pins(vfd *module, vfd_pins before)
{
    const struct pin_limits *limits = &module->env.config.model.limits;
    struct sync_receiver *sync = sync_of(module);
    vfd_pins inputs = module->link.inputs, changed = inputs ^ before;

    if (changed & VFD_PIN_SIN) {
        check_limit(module, "SIN's hold time after SCK rose", sync->sck_rose, limits->sin_hold,
                    last_clocked(module));
        sync->sin_changed = module->base->now;
    }
    if (changed & VFD_PIN_SCK && !is_high(inputs & before, VFD_PIN_SS_N)) {
        bool rises = is_high(inputs, VFD_PIN_SCK);
        if (!sync->in_byte) {
            sync->in_byte = true;
            sync->idles_high = !rises;
            sync->start = module->base->now;
        }
        if (rises)
            clock_rises(module, limits);
        else
            clock_falls(module, limits);
    }
    if (changed & VFD_PIN_SIN && !is_high(inputs, VFD_PIN_SS_N))
        detect_spi_mode(module, limits);
    if (is_high(inputs, VFD_PIN_SS_N)) {
        sync->in_byte = false;
        sync->bits = 0;
    }
}

/* A stray edge at the start leaves over the last bit of a byte, in step with those before it. An
 * edge that is out of step came as the host let go of the bus, and has shifted nothing. */
static bool has_bits_left(vfd *module)
{
    const struct sync_receiver *sync = sync_of(module);
    vfd_time slack = sync->previous_cycle / 4;
    bool in_step =
        sync->cycle + slack >= sync->previous_cycle && sync->cycle <= sync->previous_cycle + slack;
    return sync->bits > 1 || (sync->bits && (in_step || !module->link.received));
}

static void hint_if_bits_left(vfd *module)
{
    int bits = sync_of(module)->bits;
    if (!has_bits_left(module))
        return;
    vfd_diag_hint(
        module->base, "stray-clock", module->link.received, NULL,
        "SCK rose %d more time%s than makes whole bytes; one stray edge, as when the host sets up "
        "its pins, shifts every byte after it, so reset the module once the pins are steady",
        bits, plural((uint64_t)bits));
}

static bool is_fitted(const struct links *links)
{
    return links->sync;
}

static struct link_wiring wiring(const struct config *config)
{
    const struct capabilities *capabilities = capabilities_of(config);
    return (struct link_wiring){
        .data = VFD_PIN_SIN | VFD_PIN_SCK | (capabilities->has_slave_select ? VFD_PIN_SS_N : 0),
        .idle_high = VFD_PIN_SCK,
        .outputs = VFD_PIN_SBUSY | (capabilities->has_serial_replies ? VFD_PIN_SOUT : 0),
        .byte_time = CLOCKED_BYTE_TIME};
}

static void abort_byte(vfd *module)
{
    *sync_of(module) = (struct sync_receiver){.sck_rose = VFD_NEVER,
                                              .sck_fell = VFD_NEVER,
                                              .sin_changed = VFD_NEVER,
                                              .ss_fell = VFD_NEVER};
}

static vfd_pins outputs(const vfd *module)
{
    return (busy_line_is_high(module, SERIAL_LINK) ? VFD_PIN_SBUSY : 0) |
           (sync_of(module)->sout ? VFD_PIN_SOUT : 0);
}

static void send_reply(vfd *module, uint8_t byte)
{
    sync_of(module)->reply = byte;
}

const struct link_ops vfd_sync_link = {
    .name = "sync",
    .state_size = sizeof(struct sync_receiver),
    .is_fitted = is_fitted,
    .wiring = wiring,
    .abort_byte = abort_byte,
    .starts_byte = starts_byte,
    .on_pins = on_pins,
    .outputs = outputs,
    .send_reply = send_reply,
    .detect_garbling = has_bits_left,
    .on_input_end = hint_if_bits_left,
};

/* ---- SPI ---- */

static void on_spi_pins(vfd *module, vfd_pins before)
{
    const struct pin_limits *limits = &module->env.config.model.limits;
    struct sync_receiver *sync = sync_of(module);
    vfd_pins inputs = module->link.inputs, changed = inputs ^ before;
    if (changed & before & VFD_PIN_SS_N)
        sync->ss_fell = module->base->now;
    if (changed & VFD_PIN_SCK && !is_high(inputs, VFD_PIN_SS_N))
        check_limit(module, "the time from /CS's fall to the first clock", sync->ss_fell,
                    limits->ss_setup, module->link.received);

    /* A last clock that comes together with the rise of /CS is still in the frame. */
    int bits = (sync->bits + (changed & inputs & VFD_PIN_SCK ? 1 : 0)) % 8;
    on_pins(module, before);
    bool was_pin_setup = sync->ss_fell == VFD_NEVER && bits;
    if (!(changed & inputs & VFD_PIN_SS_N) || was_pin_setup)
        return;
    check_limit(module, "the time from SCK's last rise to /CS's rise", sync->sck_rose,
                limits->ss_hold, last_clocked(module));
    if (bits)
        vfd_link_report_part_byte(module, "/CS rose", bits);
}

static bool has_spi(const struct links *links)
{
    return links->spi;
}

static struct link_wiring spi_wiring(const struct config *config)
{
    struct link_wiring spi = wiring(config);
    spi.data |= VFD_PIN_SS_N;
    spi.msb_first = true;
    return spi;
}

const struct link_ops vfd_spi_link = {
    .name = "spi",
    .state_size = sizeof(struct sync_receiver),
    .is_fitted = has_spi,
    .wiring = spi_wiring,
    .abort_byte = abort_byte,
    .starts_byte = starts_byte,
    .on_pins = on_spi_pins,
    .outputs = outputs,
    .detect_garbling = has_bits_left,
    .on_input_end = hint_if_bits_left,
};
