/* What the host did that did not reach the module, and the options that would fit it. */
#include <inttypes.h>

#include "app/host/wiring_internal.h"
#include "formats/trace/pin_names.h"
#include "util/baud_rates.h"
#include "util/minmax.h"

/* So that the explanation fits in one diagnostic. */
enum { MAX_NAMED_LINES = 12 };

/* A pulse longer than this is no bit of a serial line. */
#define SLOWEST_BIT (2 * VFD_MS)

/* ---- Peripherals ---- */

/* The first address called that a jumper can give the module, or 0. */
static int possible_address(const struct peripheral *i2c)
{
    static const int addresses[] = {0x50, 0x51, 0x70, 0x71};
    for (size_t i = 0; i < COUNT(addresses); i++)
        if (i2c->called[addresses[i]])
            return addresses[i];
    return 0;
}

static void explain_peripheral(const struct wiring *wiring, const struct peripheral *peripheral,
                               struct writer *out)
{
    const vfd_info *info = vfd_get_info(wiring->module);
    bool i2c = peripheral->kind == WIRING_I2C;
    vfd_pins data = i2c ? VFD_PIN_SDA : VFD_PIN_SIN;
    int address = possible_address(peripheral);
    if (i2c) {
        writer_printf(out, "%s called ", peripheral->name);
        if (!no_input_list_addresses(peripheral->called, "", out))
            writer_puts(out, "no address");
    } else {
        writer_printf(out, "%s sent %" PRIu64 " byte%s", peripheral->name, peripheral->bytes_sent,
                      peripheral->bytes_sent == 1 ? "" : "s");
    }

    vfd_link link = wiring_link_for(wiring, peripheral);
    if (!link)
        writer_printf(out, ", but the %s has no such link (see -m)", info->name);
    else if (i2c && !peripheral->called[wiring_address(wiring)] && address)
        writer_printf(out, " (try --address %02X)", address);
    else if (i2c && !peripheral->called[wiring_address(wiring)])
        writer_printf(out, ", but the module is at %02Xh", wiring_address(wiring));
    else if (link != info->link)
        writer_printf(out, " (try --link %s)", vfd_link_name(link));
    else if (peripheral->data != NO_LINE && !(wiring->lines[peripheral->data].pins & data))
        writer_printf(out, " (try --pin %s=%s)", pin_name(__builtin_ctz(data)),
                      wiring->lines[peripheral->data].name);
    else if (wiring->wired & ~wiring->given & VFD_PIN_SS_N ||
             vfd_get_inputs(wiring->module) & VFD_PIN_SS_N)
        writer_puts(out, ", but SS_N was not low for them (try --pin SS_N=none)");
}

/* ---- Lines that were moved by hand ---- */

static bool has_moved(const struct line *line)
{
    return line->edges > 2;
}

/* The line with the most edges that is fast enough to carry data, apart from `other`; or NULL. */
static const struct line *busiest_line(const struct wiring *wiring, const struct line *other)
{
    const struct line *busiest = NULL;
    for (const struct line *line = wiring->lines; line < wiring->lines + wiring->line_count; line++)
        if (has_moved(line) && line != other && line->shortest_pulse <= SLOWEST_BIT &&
            (!busiest || line->edges > busiest->edges))
            busiest = line;
    return busiest;
}

/* The usual rate whose bit is as long as the line's shortest pulse, or 0. */
static uint32_t likely_baud(const struct line *line)
{
    for (const struct baud_rate *rate = BAUD_RATES; rate < BAUD_RATES + COUNT(BAUD_RATES); rate++) {
        double bits = (double)line->shortest_pulse * rate->baud / VFD_SECOND;
        if (rate->is_common && bits > 0.85 && bits < 1.1)
            return rate->baud;
    }
    return 0;
}

/* Only a line at rest keeps its level for longer than a frame. If it has been seen to pause, that
 * tells; otherwise the level that it has now may. */
static bool rests_low(const struct line *line, vfd_time now)
{
    vfd_time frame = 12 * line->shortest_pulse;
    if (line->longest_high > frame || line->longest_low > frame)
        return line->longest_low > line->longest_high;
    return line->driven == LINE_LOW && now - line->last_edge > frame;
}

static void suggest_serial(const struct wiring *wiring, const struct line *line, struct writer *out)
{
    const vfd_info *info = vfd_get_info(wiring->module);
    bool async = info->link == VFD_LINK_ASYNC;
    vfd_level level = rests_low(line, wiring->now) ? VFD_LEVEL_RS232 : VFD_LEVEL_CMOS;
    writer_printf(out, " (try%s --pin SIN=%s", async ? "" : " --link async", line->name);
    if (likely_baud(line) && likely_baud(line) != info->baud)
        writer_printf(out, " --baud %" PRIu32, likely_baud(line));
    if (level != (async ? info->level : VFD_LEVEL_CMOS))
        writer_printf(out, " --level %s", vfd_level_name(level));
    writer_putc(out, ')');
}

static void suggest_wires(const struct wiring *wiring, int fast_lines, struct writer *out)
{
    const vfd_info *info = vfd_get_info(wiring->module);
    const struct line *first = busiest_line(wiring, NULL), *second = busiest_line(wiring, first);
    vfd_pins missing = info->link_inputs & ~wiring->wired;
    if (!first)
        return;
    if (info->link == VFD_LINK_PARALLEL && missing)
        writer_printf(out, " (give --pin for %s)", pin_list(missing).text);
    else if (fast_lines >= 5)
        writer_puts(out, " (for a bus, give --link parallel and a --pin for each of its lines)");
    else if (!second || (info->link == VFD_LINK_ASYNC && likely_baud(first)))
        suggest_serial(wiring, first, out);
    else if (info->link == VFD_LINK_I2C)
        writer_printf(out, " (try --pin SCL=%s --pin SDA=%s, and check --address)", first->name,
                      second->name);
    else
        writer_printf(out, " (try --pin SCK=%s --pin SIN=%s)", first->name, second->name);
}

static bool explain_lines(const struct wiring *wiring, const char *before, struct writer *out)
{
    int count = 0, fast = 0, named = 0;
    for (int i = 0; i < wiring->line_count; i++) {
        count += has_moved(&wiring->lines[i]);
        fast += has_moved(&wiring->lines[i]) && wiring->lines[i].shortest_pulse <= SLOWEST_BIT;
    }
    if (!count)
        return false;
    writer_printf(out, "%sthe host's pin%s ", before, count == 1 ? "" : "s");
    for (int i = 0; i < wiring->line_count && named < MAX_NAMED_LINES; i++)
        if (has_moved(&wiring->lines[i]))
            writer_printf(out, "%s%s", named++ ? ", " : "", wiring->lines[i].name);
    writer_puts(out, count > named ? " and more moved" : " moved");
    suggest_wires(wiring, fast, out);
    return true;
}

void wiring_describe_host(const void *host, struct writer *out)
{
    const struct wiring *wiring = host;
    const char *separator = "";
    if (wiring->wired & ~vfd_get_inputs(wiring->module) & VFD_PIN_RESET_N) {
        writer_printf(out, "pin %s holds RESET_N low",
                      wiring->lines[wiring->line_of[__builtin_ctz(VFD_PIN_RESET_N)]].name);
        separator = "; ";
    }
    for (int i = 0; i < wiring->peripheral_count; i++) {
        if (!wiring->peripherals[i].bytes_sent)
            continue;
        writer_puts(out, separator);
        explain_peripheral(wiring, &wiring->peripherals[i], out);
        separator = "; ";
    }
    if (!explain_lines(wiring, separator, out) && !*separator)
        writer_puts(out, "the host sent nothing on any pin; if it waits for BUSY, wire that "
                         "with --pin, and if it is slow to start, give a later --at");
}

void wiring_describe_others(const struct wiring *wiring, struct writer *out)
{
    if (!wiring->attached || wiring->given & (VFD_PIN_SIN | VFD_PIN_SDA))
        return;
    const char *separator = "";
    for (int i = 0; i < wiring->peripheral_count; i++) {
        const struct peripheral *other = &wiring->peripherals[i];
        if (other == wiring->attached || !other->bytes_sent || !wiring_link_for(wiring, other) ||
            (other->kind == WIRING_I2C && !other->called[wiring_address(wiring)]))
            continue;
        writer_puts(out, separator);
        explain_peripheral(wiring, other, out);
        separator = "; ";
    }
    const struct line *line = busiest_line(wiring, NULL);
    const struct line *second = busiest_line(wiring, line);
    if (!line || line->pins)
        return;
    if (likely_baud(line)) {
        writer_printf(out, "%spin %s moved", separator, line->name);
        suggest_serial(wiring, line, out);
    } else if (second && !second->pins) {
        explain_lines(wiring, separator, out);
    }
}
