/* The parallel bus: the GU-7000's /WR and /RD, and the 7806's i80 and M68, 8 or 4 bits wide. */
#include "emu/link/internal.h"

enum { BUSY_FLAG = 0x80 };
enum strobe { AT_REST, WRITING, READING };

static enum strobe strobe_of(const vfd *module, vfd_pins pins)
{
    if (module->env.config.info.bus == VFD_BUS_M68)
        return !is_high(pins, VFD_PIN_E) ? AT_REST : is_high(pins, VFD_PIN_RW) ? READING : WRITING;
    return !is_high(pins, VFD_PIN_WR_N) ? WRITING : is_high(pins, VFD_PIN_RD_N) ? AT_REST : READING;
}

/* Counts a strobe, and says whether it completes a byte. Reads and writes share the count. */
static bool count_strobe(vfd *module)
{
    struct bus *bus = &module->link.bus;
    bus->has_nibble = module->base->four_bit && !bus->has_nibble;
    return !bus->has_nibble;
}

static void begin_strobe(vfd *module)
{
    if (!module->link.bus.has_nibble)
        module->link.bus.start = module->base->now;
}

static void latch(vfd *module, bool rs, uint8_t lines)
{
    struct bus *bus = &module->link.bus;
    bus->value = bus->has_nibble ? (uint8_t)((bus->value & 0xF0) | lines >> 4) : lines;
    if (!count_strobe(module))
        return;
    vfd_action action = !module->env.config.has_rs ? VFD_BYTE : rs ? VFD_DATA : VFD_COMMAND;
    vfd_link_receive_from_pins(
        module, (struct input){.action = (uint8_t)action, .value = bus->value, .parallel = true},
        bus->start);
}

static void begin_read(vfd *module, bool rs)
{
    struct bus *bus = &module->link.bus;
    if (!module->env.config.has_rs || bus->has_nibble)
        return;
    bus->value = module->firmware->peek(module->base, rs);
    if (!rs)
        module->firmware->note_status_read(module->base, module->link.received);
}

/* The BUSY flag is live: it may change while the strobe lasts. */
static uint8_t lines_read(const vfd *module, bool rs)
{
    const struct bus *bus = &module->link.bus;
    uint8_t flag = busy_line_is_high(module, true) ? BUSY_FLAG : 0;
    if (!module->env.config.has_rs)
        return flag;
    if (bus->has_nibble)
        return (uint8_t)(bus->value << 4);
    uint8_t byte = rs ? bus->value : bus->value | flag;
    return module->base->four_bit ? byte & 0xF0 : byte;
}

static void end_read(vfd *module, bool rs)
{
    const struct bus *bus = &module->link.bus;
    if (module->env.config.has_rs && count_strobe(module) && rs)
        vfd_link_receive_from_pins(
            module, (struct input){.action = VFD_READ, .value = bus->value, .parallel = true},
            bus->start);
}

static bool can_strobe(vfd *module)
{
    if (!module->env.config.parallel)
        vfd_diag_mistake(module->base, "link-disabled", module->link.received,
                         module->link.received,
                         "the bus is ignored on this module; create it with the parallel link");
    return module->env.config.parallel && !is_held_in_reset(module);
}

void vfd_bus_write(vfd *module, bool rs, uint8_t lines)
{
    if (!can_strobe(module))
        return;
    begin_strobe(module);
    latch(module, rs, lines);
    vfd_link_notify_pins(module, false);
}

uint8_t vfd_bus_read(vfd *module, bool rs)
{
    if (!can_strobe(module))
        return BUSY_FLAG;
    begin_strobe(module);
    begin_read(module, rs);
    uint8_t lines = lines_read(module, rs);
    end_read(module, rs);
    vfd_link_notify_pins(module, false);
    return lines;
}

bool bus_starts_byte(const vfd *module, vfd_pins inputs)
{
    enum strobe strobe = strobe_of(module, inputs);
    return strobe_of(module, module->link.inputs) == AT_REST && !module->link.bus.has_nibble &&
           (strobe == WRITING || (strobe == READING && is_high(inputs, VFD_PIN_RS))) &&
           !is_link_disabled(module, true);
}

static void strobe_begins(vfd *module, enum strobe strobe)
{
    const struct model *model = &module->env.config.model;
    struct link *link = &module->link;
    struct bus *bus = &link->bus;
    bus->strobe_began = module->base->now;
    bus->rs_at_start = is_high(link->inputs, VFD_PIN_RS);
    begin_strobe(module);
    if (strobe == READING) {
        bus->drives_from = module->base->now + model->handshake.read_access;
        bus->drives_until = is_link_disabled(module, true) ? 0 : VFD_NEVER;
        begin_read(module, bus->rs_at_start);
        return;
    }
    check_limit(module, &(struct limit){"/WR's high time", bus->write_ended, model->limits.wr_high,
                                        link->received});
    if (!link->executing)
        check_limit(module, &(struct limit){"the wait after PBUSY fell", link->ready_since,
                                            model->limits.pbusy_wait, link->received});
}

static void write_ends(vfd *module, vfd_pins before)
{
    const struct pin_limits *limits = &module->env.config.model.limits;
    struct bus *bus = &module->link.bus;
    uint64_t offset = module->link.received;
    check_limit(module,
                &(struct limit){"/WR's low time", bus->strobe_began, limits->wr_low, offset});
    check_limit(module, &(struct limit){"the data's setup time before /WR rose", bus->data_changed,
                                        limits->data_setup, offset});
    bus->write_ended = module->base->now;
    latch(module, is_high(before, VFD_PIN_RS), before & VFD_PIN_DATA);
}

static void read_ends(vfd *module)
{
    const struct model *model = &module->env.config.model;
    struct bus *bus = &module->link.bus;
    check_limit(module, &(struct limit){"/RD's low time", bus->strobe_began, model->limits.rd_low,
                                        module->link.received});
    bus->output = lines_read(module, bus->rs_at_start);
    bus->drives_until = time_min(bus->drives_until, module->base->now + model->handshake.read_hold);
    end_read(module, bus->rs_at_start);
}

/* 7806 §5.2.2: RS and R/W are to be set before the strobe. */
static void report_late_control(vfd *module)
{
    static const char message[] =
        "RS or R/W changed during the strobe; set them first, and hold them until it has ended";
    vfd_diag_report(module->base,
                    (struct diag_request){"timing-violation", VFD_MISTAKE, module->link.received, 2,
                                          .key = message},
                    message);
}

/* Lines that change together with the end of a strobe are taken at their earlier levels. */
void bus_pins_changed(vfd *module, vfd_pins before)
{
    struct link *link = &module->link;
    vfd_pins changed = link->inputs ^ before;
    enum strobe was = strobe_of(module, before), is = strobe_of(module, link->inputs);

    if (was != AT_REST && is != AT_REST && changed & (VFD_PIN_RS | VFD_PIN_RW) &&
        link->bus.strobe_began != VFD_NEVER)
        report_late_control(module);
    if (was == WRITING && is == AT_REST)
        write_ends(module, before);
    else if (was == READING && is == AT_REST)
        read_ends(module);
    else if (was != is)
        strobe_begins(module, is);
    if (is == WRITING)
        link->bus.drives_until = 0;

    if (changed & VFD_PIN_DATA) {
        check_limit(module,
                    &(struct limit){"the data's hold time after /WR rose", link->bus.write_ended,
                                    module->env.config.model.limits.data_hold,
                                    link->received - (link->received > 0)});
        link->bus.data_changed = module->base->now;
    }
}

vfd_pins bus_outputs(const vfd *module)
{
    const struct bus *bus = &module->link.bus;
    if (module->base->now < bus->drives_from || module->base->now >= bus->drives_until)
        return 0;
    bool strobing = bus->drives_until == VFD_NEVER;
    return VFD_PIN_DRIVING | (strobing ? lines_read(module, bus->rs_at_start) : bus->output);
}

vfd_time bus_next_edge(const vfd *module)
{
    const struct bus *bus = &module->link.bus;
    if (bus->drives_until <= module->base->now)
        return VFD_NEVER;
    return bus->drives_from > module->base->now ? time_min(bus->drives_from, bus->drives_until)
                                                : bus->drives_until;
}
