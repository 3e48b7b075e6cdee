/* The sync receiver: eight rising edges of SCK make a byte, whichever level the clock idles at. */
#include "emu/link/internal.h"

bool sync_starts_byte(const vfd *module, vfd_pins inputs)
{
    return (inputs ^ module->link.inputs) & VFD_PIN_SCK && !is_high(inputs, VFD_PIN_SS_N) &&
           !module->link.sync.in_byte && !is_link_disabled(module, false);
}

/* The byte that the last rising edge belonged to. */
static uint64_t last_clocked(const struct link *link)
{
    return link->received - (link->sync.bits == 0 && link->received > 0);
}

static void shift_in(vfd *module, bool bit)
{
    struct sync_receiver *sync = &module->link.sync;
    if (module->env.config.info.msb_first)
        sync->value = (uint8_t)(sync->value << 1 | bit);
    else
        sync->value = (uint8_t)(sync->value >> 1 | bit << 7);
    if (++sync->bits < 8)
        return;
    sync->bits = 0;
    sync->reply = 0;
    sync->in_byte = !sync->idles_high;
    vfd_link_receive_from_pins(module, (struct input){.value = sync->value}, sync->start);
}

static void clock_rises(vfd *module, const struct pin_limits *limits)
{
    struct sync_receiver *sync = &module->link.sync;
    uint64_t offset = module->link.received;
    check_limit(module, &(struct limit){"SCK's cycle", sync->sck_rose, limits->sck_cycle, offset});
    check_limit(module,
                &(struct limit){"SCK's low time", sync->sck_fell, limits->sck_level, offset});
    check_limit(module, &(struct limit){"SIN's setup time before SCK rose", sync->sin_changed,
                                        limits->sin_setup, offset});
    sync->sck_rose = module->base->now;
    shift_in(module, is_high(module->link.inputs, VFD_PIN_SIN));
}

static void clock_falls(vfd *module, const struct pin_limits *limits)
{
    struct sync_receiver *sync = &module->link.sync;
    check_limit(module, &(struct limit){"SCK's high time", sync->sck_rose, limits->sck_level,
                                        last_clocked(&module->link)});
    sync->sck_fell = module->base->now;
    if (sync->bits)
        sync->reply = (uint8_t)(sync->reply << 1);
    else if (!sync->idles_high)
        sync->in_byte = false;
}

void sync_pins_changed(vfd *module, vfd_pins before)
{
    const struct pin_limits *limits = &module->env.config.model.limits;
    struct sync_receiver *sync = &module->link.sync;
    vfd_pins inputs = module->link.inputs, changed = inputs ^ before;

    if (changed & VFD_PIN_SIN) {
        check_limit(module, &(struct limit){"SIN's hold time after SCK rose", sync->sck_rose,
                                            limits->sin_hold, last_clocked(&module->link)});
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
    if (is_high(inputs, VFD_PIN_SS_N)) {
        sync->in_byte = false;
        sync->bits = 0;
    }
}

void sync_check_leftovers(vfd *module)
{
    int bits = module->link.sync.bits;
    if (!bits)
        return;
    struct strbuf message = {0};
    vfd_strbuf_printf(
        &message,
        "SCK rose %d more time%s than makes whole bytes; one stray edge, as when the host sets "
        "up its pins, shifts every byte after it, so reset the module once the pins are steady",
        bits, plural((uint64_t)bits));
    vfd_diag_hint(module->base, "stray-clock", module->link.received, NULL, message.text);
}
