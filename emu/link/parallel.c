/* The parallel link, 8 or 4 bits wide. The buses differ only in their strobes. */
#include "emu/link/internal.h"

enum strobe { AT_REST, WRITING, READING };

struct bus {
    bool has_nibble; /* half way through a byte */
    bool rs_at_start, rs_of_nibble;
    uint8_t value;  /* being written, or read */
    uint8_t output; /* on the data lines after a read strobe, until drives_until */
    vfd_time drives_from, drives_until;
    vfd_time start, strobe_began, write_ended, data_changed; /* VFD_NEVER if not seen yet */
    bool width_is_known;   /* D0 to D3 have moved, or the host has chosen 4 bits */
    bool low_lines_move;   /* since the host chose 4 bits */
    uint16_t nibbles_seen; /* a bit for each value of D4 to D7 in a write of data */
};

static enum strobe m68_strobe(vfd_pins pins)
{
    return !is_high(pins, VFD_PIN_E) ? AT_REST : is_high(pins, VFD_PIN_RW) ? READING : WRITING;
}

static enum strobe i80_strobe(vfd_pins pins)
{
    return !is_high(pins, VFD_PIN_WR_N) ? WRITING : is_high(pins, VFD_PIN_RD_N) ? AT_REST : READING;
}

static const struct bus_type {
    const char *name;
    vfd_pins write_strobe, read_control, idle_high;
    enum strobe (*decode)(vfd_pins pins);
    const char *write_pulse, *read_pulse; /* for messages */
} bus_types[] = {
    [VFD_BUS_M68] = {"m68", VFD_PIN_E, VFD_PIN_RW, 0, m68_strobe, "E's high time", "E's high time"},
    [VFD_BUS_I80] = {"i80", VFD_PIN_WR_N, VFD_PIN_RD_N, VFD_PIN_WR_N | VFD_PIN_RD_N, i80_strobe,
                     "/WR's low time", "/RD's low time"},
};

const char *vfd_bus_name(vfd_bus bus)
{
    return (size_t)bus < COUNT(bus_types) ? bus_types[bus].name : NULL;
}

static struct bus *bus_of(const vfd *module)
{
    return module->link_states[PARALLEL_LINK];
}

static const struct bus_type *type_of(const vfd *module)
{
    return &bus_types[module->env.config.info.bus];
}

static enum strobe strobe_of(const vfd *module, vfd_pins pins)
{
    return type_of(module)->decode(pins);
}

/* Counts a strobe, and says whether it completes a byte. Reads and writes share the count. */
static bool count_strobe(vfd *module, bool rs)
{
    static const char key[] = "nibble-slip";
    struct bus *bus = bus_of(module);
    if (bus->has_nibble && rs != bus->rs_of_nibble)
        vfd_diag_report(
            module->base, MISTAKE(key, module->link.received, .continues = true, .key = key),
            "the 4-bit bus is out of step: RS differs between the halves of a byte; %s",
            bus->low_lines_move
                ? "D0 to D3 move too, so perhaps the host means 8 bits"
                : "look for a stray or missing strobe, or a read of one nibble, and send the "
                  "nibbles 3, 3, 3, 2 to get back in step");
    bus->rs_of_nibble = rs;
    bus->has_nibble = module->base->four_bit && !bus->has_nibble;
    return !bus->has_nibble;
}

static void note_byte_start(vfd *module)
{
    if (!bus_of(module)->has_nibble)
        bus_of(module)->start = module->base->now;
}

static void latch(vfd *module, bool rs, uint8_t lines)
{
    struct bus *bus = bus_of(module);
    bus->value = bus->has_nibble ? (uint8_t)((bus->value & 0xF0) | lines >> 4) : lines;
    if (!count_strobe(module, rs))
        return;
    vfd_action action = !module->firmware->registers ? VFD_BYTE : rs ? VFD_DATA : VFD_COMMAND;
    vfd_link_receive_from_pins(
        module,
        (struct host_input){.action = (uint8_t)action, .value = bus->value, .parallel = true},
        bus->start);
}

static void begin_read(vfd *module, bool rs)
{
    struct bus *bus = bus_of(module);
    if (!module->firmware->registers || bus->has_nibble)
        return;
    bus->value = module->firmware->registers->peek(module->base, rs);
    if (!rs)
        module->firmware->registers->note_status_read(module->base, module->link.received);
}

/* The BUSY flag is live: it may change while the strobe lasts. */
static uint8_t lines_read(const vfd *module, bool rs)
{
    const struct bus *bus = bus_of(module);
    uint8_t flag = busy_line_is_high(module, PARALLEL_LINK) ? BUSY_FLAG : 0;
    if (!module->firmware->registers)
        return flag;
    if (bus->has_nibble)
        return (uint8_t)(bus->value << 4);
    uint8_t byte = rs ? bus->value : bus->value | flag;
    return module->base->four_bit ? byte & 0xF0 : byte;
}

static void end_read(vfd *module, bool rs)
{
    const struct bus *bus = bus_of(module);
    if (module->firmware->registers && count_strobe(module, rs) && rs)
        vfd_link_receive_from_pins(
            module, (struct host_input){.action = VFD_READ, .value = bus->value, .parallel = true},
            bus->start);
}

static bool can_strobe(vfd *module)
{
    if (!module->env.config.links[PARALLEL_LINK])
        vfd_diag_mistake(module->base, "link-disabled", module->link.received,
                         module->link.received,
                         "the bus is ignored on this module; create it with the parallel link");
    return module->env.config.links[PARALLEL_LINK] && !is_held_in_reset(module);
}

void vfd_bus_write(vfd *module, bool rs, uint8_t lines)
{
    if (!can_strobe(module))
        return;
    note_byte_start(module);
    latch(module, rs, lines);
    vfd_link_notify_pins(module, false);
}

uint8_t vfd_bus_read(vfd *module, bool rs)
{
    if (!can_strobe(module))
        return BUSY_FLAG;
    note_byte_start(module);
    begin_read(module, rs);
    uint8_t lines = lines_read(module, rs);
    end_read(module, rs);
    vfd_link_notify_pins(module, false);
    return lines;
}

static bool starts_byte(const vfd *module, vfd_pins inputs)
{
    enum strobe strobe = strobe_of(module, inputs);
    return strobe_of(module, module->link.inputs) == AT_REST && !bus_of(module)->has_nibble &&
           (strobe == WRITING || (strobe == READING && is_high(inputs, VFD_PIN_RS)));
}

static void on_strobe_start(vfd *module, enum strobe strobe)
{
    const struct model *model = &module->env.config.model;
    struct link *link = &module->link;
    struct bus *bus = bus_of(module);
    check_limit(module, "the time from one strobe to the next", bus->strobe_began,
                model->limits.strobe_cycle, link->received);
    bus->strobe_began = module->base->now;
    bus->rs_at_start = is_high(link->inputs, VFD_PIN_RS);
    note_byte_start(module);
    if (strobe == READING) {
        bus->drives_from = module->base->now + model->handshake.read_access;
        bus->drives_until = link->disabled[PARALLEL_LINK] ? 0 : VFD_NEVER;
        begin_read(module, bus->rs_at_start);
        return;
    }
    check_limit(module, "/WR's high time", bus->write_ended, model->limits.wr_high, link->received);
    if (!link->executing)
        check_limit(module, "the wait after PBUSY fell", link->ready_since,
                    model->limits.pbusy_wait, link->received);
}

/* Text sent as nibbles has many values on D4 to D7 and, unlike 8-bit text, only one on D0 to D3. */
static void detect_four_bit_bus(vfd *module, vfd_pins pins)
{
    enum { ENOUGH = 4 };
    struct bus *bus = bus_of(module);
    bus->width_is_known |= module->base->four_bit;
    if (bus->width_is_known || !is_high(pins, VFD_PIN_RS))
        return;
    bus->nibbles_seen |= (uint16_t)(1 << (pins >> 4 & 0xF));
    int count = 0;
    for (unsigned seen = bus->nibbles_seen; seen; seen >>= 1)
        count += (int)(seen & 1);
    if (count < ENOUGH)
        return;
    bus->width_is_known = true;
    vfd_diag_confirm(module->base);
    vfd_diag_hint(module->base, "four-bit-bus", 0, NULL,
                  "only D4 to D7 are in use, but no function set has chosen 4 bits, so each nibble "
                  "is taken for a byte; send the nibbles 3, 3, 3, 2 first or, if the capture began "
                  "after that, give --setup a trace that holds !cmd 28");
}

static void on_write_end(vfd *module, vfd_pins before)
{
    const struct pin_limits *limits = &module->env.config.model.limits;
    struct bus *bus = bus_of(module);
    uint64_t offset = module->link.received;
    check_limit(module, type_of(module)->write_pulse, bus->strobe_began, limits->wr_low, offset);
    check_limit(module, "the data's setup time before /WR rose", bus->data_changed,
                limits->data_setup, offset);
    bus->write_ended = module->base->now;
    detect_four_bit_bus(module, before);
    latch(module, is_high(before, VFD_PIN_RS), before & VFD_PIN_DATA);
}

static void on_read_end(vfd *module)
{
    const struct model *model = &module->env.config.model;
    struct bus *bus = bus_of(module);
    check_limit(module, type_of(module)->read_pulse, bus->strobe_began, model->limits.rd_low,
                module->link.received);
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
                    MISTAKE("timing-violation", module->link.received, 2, .key = message), "%s",
                    message);
}

/* Lines that change together with the end of a strobe are taken at their earlier levels. */
static void on_pins(vfd *module, vfd_pins before)
{
    struct link *link = &module->link;
    vfd_pins changed = link->inputs ^ before;
    enum strobe was = strobe_of(module, before), is = strobe_of(module, link->inputs);

    bus_of(module)->width_is_known |= changed & 0x0F && link->received > 0;
    bus_of(module)->low_lines_move |= changed & 0x0F && module->base->four_bit;
    if (was != AT_REST && is != AT_REST && changed & (VFD_PIN_RS | VFD_PIN_RW) &&
        bus_of(module)->strobe_began != VFD_NEVER)
        report_late_control(module);
    if (was == WRITING && is == AT_REST)
        on_write_end(module, before);
    else if (was == READING && is == AT_REST)
        on_read_end(module);
    else if (was != is)
        on_strobe_start(module, is);
    if (is == WRITING)
        bus_of(module)->drives_until = 0;

    if (changed & VFD_PIN_DATA) {
        check_limit(module, "the data's hold time after /WR rose", bus_of(module)->write_ended,
                    module->env.config.model.limits.data_hold,
                    link->received - (link->received > 0));
        bus_of(module)->data_changed = module->base->now;
    }
}

static vfd_pins outputs(const vfd *module)
{
    const struct bus *bus = bus_of(module);
    vfd_pins busy = busy_line_is_high(module, PARALLEL_LINK) ? VFD_PIN_PBUSY : 0;
    if (module->base->now < bus->drives_from || module->base->now >= bus->drives_until)
        return busy;
    bool strobing = bus->drives_until == VFD_NEVER;
    return busy | VFD_PIN_DRIVING | (strobing ? lines_read(module, bus->rs_at_start) : bus->output);
}

static vfd_time next_edge(const vfd *module)
{
    const struct bus *bus = bus_of(module);
    if (bus->drives_until <= module->base->now)
        return VFD_NEVER;
    return bus->drives_from > module->base->now ? time_min(bus->drives_from, bus->drives_until)
                                                : bus->drives_until;
}

static bool is_fitted(const struct links *links)
{
    return links->parallel;
}

static struct link_wiring wiring(const struct config *config)
{
    const struct bus_type *type = &bus_types[config->info.bus];
    vfd_pins rs = config->model.firmware->registers ? VFD_PIN_RS : 0;
    return (struct link_wiring){
        .data = VFD_PIN_DATA | type->write_strobe | type->read_control | rs,
        .handshake =
            config->model.firmware->port && config->info.link == VFD_LINK_PARALLEL ? VFD_PIN_HB : 0,
        .idle_high = type->idle_high,
        .outputs = VFD_PIN_PBUSY,
        .byte_time = CLOCKED_BYTE_TIME};
}

static void abort_byte(vfd *module)
{
    *bus_of(module) = (struct bus){
        .strobe_began = VFD_NEVER, .write_ended = VFD_NEVER, .data_changed = VFD_NEVER};
}

const struct link_ops vfd_parallel_link = {
    .name = "parallel",
    .parallel = true,
    .state_size = sizeof(struct bus),
    .is_fitted = is_fitted,
    .wiring = wiring,
    .abort_byte = abort_byte,
    .starts_byte = starts_byte,
    .on_pins = on_pins,
    .outputs = outputs,
    .next_edge = next_edge,
};
