/* What a suggestion means on the bench: which jumper, and which wires. */
#include <inttypes.h>

#include "app/advice/advice_internal.h"
#include "util/minmax.h"
#include "util/utf8.h"

/* From the datasheets that we have: NAGP1250AB §7.4, GP1209A04A §6-1 and GU128x32F-7806A §8.1. */
static const struct jumper_setting {
    const char *maker, *command_set;
    vfd_link link;
    vfd_bus bus;
    uint32_t baud;
    const char *how;
} JUMPERS[] = {
    {"Futaba", "gu7000", .baud = 9600, .how = "open J0 and short J1"},
    {"Futaba", "gu7000", .baud = 19200, .how = "short J0 and open J1"},
    {"Futaba", "gu7000", .baud = 38400, .how = "open J0 and J1"},
    {"Futaba", "gu7000", .baud = 115200, .how = "short J0 and J1"},
    {"Futaba", "gu7000", VFD_LINK_ASYNC, .how = "open J2"},
    {"Futaba", "gu7000", VFD_LINK_SYNC, .how = "short J2"},
    {"Noritake", "gu7806", .baud = 9600, .how = "open all of J12"},
    {"Noritake", "gu7806", .baud = 19200, .how = "link only 1-2 of J12"},
    {"Noritake", "gu7806", .baud = 38400, .how = "link only 3-4 of J12"},
    {"Noritake", "gu7806", VFD_LINK_ASYNC,
     .how = "link J6, 1-2 of J2 and J4, and CN3's pins 4 and 6"},
    {"Noritake", "gu7806", VFD_LINK_SYNC, .how = "open J6"},
    {"Noritake", "gu7806", VFD_LINK_PARALLEL, .how = "open J6 and J12"},
    {"Noritake", "gu7806", .bus = VFD_BUS_I80, .how = "link 1-2 of J2 and J4"},
    {"Noritake", "gu7806", .bus = VFD_BUS_M68, .how = "link 2-3 of J2 and J4"},
};

static const char *how_to_set(const vfd_info *info, struct jumpers wanted, const char *otherwise)
{
    for (const struct jumper_setting *row = JUMPERS; row < JUMPERS + COUNT(JUMPERS); row++)
        if (strcmp(row->maker, info->maker) == 0 &&
            strcmp(row->command_set, info->command_set) == 0 && row->link == wanted.link &&
            row->bus == wanted.bus && row->baud == wanted.baud)
            return row->how;
    return otherwise;
}

static struct writer *next_clause(struct writer *out)
{
    writer_puts(out, out->size ? "; " : "");
    return out;
}

static void describe_link(const vfd_info *is, const vfd_info *should_be, struct writer *out)
{
    const char *how = how_to_set(should_be, (struct jumpers){.link = should_be->link},
                                 "set the interface jumpers for it");
    if (is->link_inputs & should_be->link_inputs & VFD_PIN_SCK)
        writer_printf(next_clause(out),
                      "the host sends the %s bit first, as the %s link takes it: reverse the "
                      "host's bit order, or %s",
                      should_be->msb_first ? "highest" : "lowest", vfd_link_name(should_be->link),
                      how);
    else
        writer_printf(next_clause(out), "the host uses the %s link, not %s: %s",
                      vfd_link_name(should_be->link), vfd_link_name(is->link),
                      should_be->link == VFD_LINK_PARALLEL
                          ? how_to_set(should_be, (struct jumpers){.link = should_be->link},
                                       "use the parallel connector")
                          : how);
}

static void describe_rate_and_level(const vfd_info *is, const vfd_info *should_be,
                                    struct writer *out)
{
    if (is->baud != should_be->baud)
        writer_printf(next_clause(out),
                      "the host sends at %" PRIu32 " baud, and the module is set to %" PRIu32
                      ": change the host's rate, or %s",
                      should_be->baud, is->baud,
                      how_to_set(should_be, (struct jumpers){.baud = should_be->baud},
                                 "the module's baud rate jumpers"));
    if (is->level != should_be->level)
        writer_printf(next_clause(out),
                      "the line is inverted: it idles %s, so invert it at the host, or %s an "
                      "RS-232 level shifter",
                      should_be->level == VFD_LEVEL_RS232 ? "low" : "high",
                      should_be->level == VFD_LEVEL_RS232 ? "take out" : "put in");
}

static void describe_jumpers(const struct hookup *is, const struct hookup *should_be,
                             struct writer *out)
{
    const vfd_info *info = &should_be->info;
    if (is->info.link != info->link)
        describe_link(&is->info, info, out);
    if (info->link == VFD_LINK_ASYNC)
        describe_rate_and_level(&is->info, info, out);
    if (info->link == VFD_LINK_PARALLEL && is->info.bus != info->bus)
        writer_printf(next_clause(out), "the host strobes as an %s bus does: %s",
                      vfd_bus_name(info->bus),
                      how_to_set(info, (struct jumpers){.bus = info->bus}, "set the jumpers"));
    if (info->link == VFD_LINK_I2C && is->info.link == info->link &&
        is->address != should_be->address)
        writer_printf(next_clause(out),
                      "the host calls %02Xh, and the module is at %02Xh: change the host's "
                      "address, or the module's address jumpers",
                      (unsigned)should_be->address, (unsigned)is->address);
}

/* ---- Wires ---- */

static bool is_reversed(const struct wires *is, const struct wires *should_be, vfd_pins moved)
{
    int first = __builtin_ctz(moved);
    bool reversed = moved == 0xFF || moved == 0xF0;
    for (int bit = first; reversed && bit < 8; bit++)
        reversed = is->lines[bit] == should_be->lines[7 + first - bit];
    return reversed;
}

static void describe_each_wire(const struct wires *wires, vfd_pins moved,
                               const struct line_names *lines, struct writer *out)
{
    const char *separator = "wire ";
    char shown[LINE_NAME_SIZE];
    next_clause(out);
    for (moved &= wired_pins(wires); moved; moved &= moved - 1, separator = ", ") {
        const char *name = lines->names[wires->lines[__builtin_ctz(moved)]];
        writer_printf(out, "%s%s to %s", separator, pin_name(__builtin_ctz(moved)),
                      utf8_printable(name, strlen(name), shown, sizeof shown));
    }
}

static void describe_wires(const struct hookup *is, const struct hookup *should_be,
                           const struct line_names *lines, struct writer *out)
{
    const struct wires *old = &is->wires, *new = &should_be->wires;
    vfd_pins moved = 0;
    for (int bit = 0; bit < PIN_COUNT; bit++)
        moved |= (vfd_pins)(old->lines[bit] != new->lines[bit]) << bit;
    if (!(moved &= should_be->info.inputs))
        return;
    int first = __builtin_ctz(moved), last = 31 - __builtin_clz(moved);
    if (__builtin_popcount(moved) == 2 && old->lines[first] == new->lines[last] &&
        old->lines[last] == new->lines[first] && (wired_pins(new) & moved) == moved)
        writer_printf(next_clause(out), "the wires to %s and %s are crossed: exchange them",
                      pin_name(first), pin_name(last));
    else if (is_reversed(old, new, moved))
        writer_printf(next_clause(out),
                      "the wires to %s to D7 are in reverse order: turn them round",
                      pin_name(first));
    else if (moved & wired_pins(new))
        describe_each_wire(new, moved, lines, out);
    else
        writer_printf(next_clause(out), "%s is at the wrong level, or floats: tie it %s",
                      pin_list(moved).text, moved & should_be->info.idle_inputs ? "high" : "low");
}

void cause_describe(const struct hookup *is, const struct hookup *should_be,
                    const struct line_names *lines, struct writer *out)
{
    if (strcmp(is->info.name, should_be->info.name) != 0) {
        writer_printf(out,
                      "the host is written for a module such as the %s, not for the %s: check the "
                      "part number on yours",
                      should_be->info.name, is->info.name);
        return;
    }
    describe_jumpers(is, should_be, out);
    describe_wires(is, should_be, lines, out);
}
