/* For `no-input`: what the host did that did not reach the module. */
#include <inttypes.h>

#include "app/host/wiring_internal.h"

/* So that the explanation fits in one diagnostic. */
enum { MAX_NAMED_LINES = 12 };

/* A host that gets no acknowledge sends no bytes, so another address cannot be tried. */
static void describe_calls(const struct wiring *wiring, const struct peripheral *i2c,
                           struct writer *out)
{
    writer_printf(out, "%s called ", i2c->name);
    if (!no_input_list_addresses(i2c->called, "", out))
        writer_puts(out, "no address");
    if (!wiring_link_for(wiring, i2c) || i2c->called[wiring_address(wiring)])
        return;
    writer_printf(out, ", but the module is at %02Xh", wiring_address(wiring));
    for (size_t i = 0; i < COUNT(MODULE_ADDRESSES); i++)
        if (i2c->called[MODULE_ADDRESSES[i]])
            writer_printf(out, " (perhaps --address %02" PRIX32 ")", MODULE_ADDRESSES[i]);
}

static void describe_peripheral(const struct wiring *wiring, const struct peripheral *peripheral,
                                struct writer *out)
{
    if (peripheral->kind == WIRING_I2C)
        describe_calls(wiring, peripheral, out);
    else
        writer_printf(out, "%s sent %" PRIu64 " byte%s", peripheral->name, peripheral->bytes_sent,
                      peripheral->bytes_sent == 1 ? "" : "s");
    if (!wiring_link_for(wiring, peripheral))
        writer_printf(out, ", but the %s has no such link (see -m)", wiring->info->name);
}

/* Two edges may only be the pin being set up. */
static bool describe_lines(const struct wiring *wiring, const char *before, struct writer *out)
{
    int count = 0, named = 0;
    for (int i = 0; i < wiring->line_count; i++)
        count += wiring->lines[i].edges > 2;
    if (!count)
        return false;
    writer_printf(out, "%sthe host's pin%s ", before, count == 1 ? "" : "s");
    for (int i = 0; i < wiring->line_count && named < MAX_NAMED_LINES; i++)
        if (wiring->lines[i].edges > 2)
            writer_printf(out, "%s%s", named++ ? ", " : "", wiring->lines[i].name);
    writer_puts(out, count > named ? " and more moved" : " moved");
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
        describe_peripheral(wiring, &wiring->peripherals[i], out);
        separator = "; ";
    }
    if (!describe_lines(wiring, separator, out) && !*separator)
        writer_puts(out, "the host sent nothing on any pin; if it waits for BUSY, wire that "
                         "with --pin, and if it is slow to start, give a later --at");
}
