#include "tests/emu/reference.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>

#include "emu/gu7000/internal.h"
#include "emu/link/internal.h"
#include "util/writer.h"

static vfd_time execute_with_empty_row(struct firmware_base *base, const struct host_input *input)
{
    ((struct gu7000 *)base)->plain_row = (struct plain_row){.known = true, .end = INT_MIN};
    return vfd_gu7000_execute(base, input);
}

vfd *without_plain_row(vfd *module)
{
    static struct firmware_ops firmware;
    if (module->firmware->execute == vfd_gu7000_execute) {
        firmware = *module->firmware;
        firmware.execute = execute_with_empty_row;
        module->firmware = &firmware;
    }
    return module;
}

size_t send_singly(vfd *module, const uint8_t *bytes, size_t count, vfd_flow flow, vfd_time until)
{
    size_t sent = 0;
    while (sent < count && vfd_send(module, bytes + sent, 1, flow, until))
        sent++;
    return sent;
}

static void write_status(struct writer *out, const vfd *module)
{
    vfd_status s = vfd_get_status(module);
    const uint64_t counts[] = {vfd_now(module), vfd_next_change(module), s.received, s.lost,
                               s.buffered,      s.peak_buffered,         s.waited,   s.link_free};
    for (size_t i = 0; i < COUNT(counts); i++)
        writer_printf(out, "%llu ", (unsigned long long)counts[i]);
    writer_printf(out, "%d %d %d %g %d,%d %d %02X\n", s.busy, s.idle, s.power, s.brightness,
                  s.cursor_x, s.cursor_y, s.view_x, vfd_port_levels(module));
}

static void write_fields(struct writer *out, const vfd *module)
{
    vfd_field fields[64];
    size_t count = vfd_get_fields(module, fields, COUNT(fields));
    if (count > COUNT(fields))
        abort();
    for (const vfd_field *each = fields; each < fields + count; each++) {
        writer_printf(out, "%s %lld %s", each->key, (long long)each->number,
                      each->word ? each->word : "");
        for (int i = 0; each->bytes && i < each->number; i++)
            writer_printf(out, "%02X", each->bytes[i]);
        writer_putc(out, '\n');
    }
}

static void write_windows(struct writer *out, const vfd *module)
{
    vfd_window windows[WINDOW_COUNT];
    size_t count = vfd_get_windows(module, windows, COUNT(windows));
    for (const vfd_window *each = windows; each < windows + count; each++)
        writer_printf(out, "window %d: %dx%d at %d,%d, cursor %d,%d\n", each->number, each->width,
                      each->height, each->x, each->y, each->cursor_x, each->cursor_y);
}

static void write_diagnostics(struct writer *out, vfd_diagnostics all)
{
    for (const vfd_diagnostic *each = all.items; each < all.items + all.count; each++)
        writer_printf(out, "%s@%llu x%llu at %llu: %s\n", each->code,
                      (unsigned long long)each->offset, (unsigned long long)each->count,
                      (unsigned long long)each->time, each->message);
    writer_printf(out, "and %llu more\n", (unsigned long long)all.omitted);
}

/* For free(). */
static char *describe(const vfd *module)
{
    struct writer out = {0};
    write_status(&out, module);
    write_fields(&out, module);
    write_windows(&out, module);
    write_diagnostics(&out, vfd_get_diagnostics(module, VFD_MISTAKE));
    write_diagnostics(&out, vfd_get_diagnostics(module, VFD_HINT));
    return writer_take(&out, NULL);
}

static bool same_dots(const vfd *one, const vfd *other, void (*read)(const vfd *, uint8_t *))
{
    size_t size = (size_t)vfd_get_info(one)->memory_width * (size_t)vfd_get_info(one)->height;
    uint8_t *dots = calloc(2, size);
    read(one, dots);
    read(other, dots + size);
    bool same = memcmp(dots, dots + size, size) == 0;
    free(dots);
    return same;
}

const char *first_difference(const vfd *one, const vfd *other)
{
    static char lines[512];
    char *ones = describe(one), *others = describe(other);
    size_t same = 0, line = 0;
    for (; ones[same] && ones[same] == others[same]; same++)
        line = ones[same] == '\n' ? same + 1 : line;
    bool differ = ones[same] != others[same];
    snprintf(lines, sizeof lines, "%.200s\nbut\n%.200s", ones + line, others + line);
    free(ones);
    free(others);
    if (differ)
        return lines;
    if (!same_dots(one, other, vfd_read_memory))
        return "memory differs";
    return same_dots(one, other, vfd_read_glass) ? NULL : "the glass differs";
}
