#include "formats/trace/vcd/synthesize.h"

/* A clocked transfer is drawn backwards from its end, in ticks of a twentieth of its length. */
enum { TICKS = 20, UART_BITS = 10 };

struct pen {
    const vfd_info *info;
    const vfd_transfer *transfer;
    struct waveform waveform;
};

static vfd_pins high_if(bool condition, vfd_pins pins)
{
    return condition ? pins : 0;
}

static void draw(struct pen *pen, vfd_time time, vfd_pins pins, vfd_pins levels)
{
    pen->waveform.changes[pen->waveform.count++] = (struct pin_change){time, pins, levels & pins};
}

/* A negative count is after the end. */
static vfd_time ticks_before_end(const struct pen *pen, int count)
{
    int64_t tick = (int64_t)((pen->transfer->end - pen->transfer->start) / TICKS);
    return pen->transfer->end - (vfd_time)(count * tick);
}

static void draw_reset(struct pen *pen)
{
    draw(pen, pen->transfer->start, VFD_PIN_RESET_N, 0);
    draw(pen, pen->transfer->end, VFD_PIN_RESET_N, VFD_PIN_RESET_N);
}

static void draw_async(struct pen *pen)
{
    const vfd_transfer *transfer = pen->transfer;
    unsigned frame = 1U << (UART_BITS - 1) | (unsigned)transfer->value << 1;
    if (pen->info->level == VFD_LEVEL_RS232)
        frame = ~frame;
    for (unsigned bit = 0; bit < UART_BITS; bit++) {
        vfd_time time = transfer->start + (transfer->end - transfer->start) * bit / UART_BITS;
        draw(pen, time, VFD_PIN_SIN, high_if(frame >> bit & 1, VFD_PIN_SIN));
    }
}

/* The 7806's /SS stays low, as its datasheet allows (5.3.3). */
static void draw_sync(struct pen *pen)
{
    for (int left = 7; left >= 0; left--) {
        int bit = pen->info->msb_first ? left : 7 - left;
        draw(pen, ticks_before_end(pen, 2 * left + 1), VFD_PIN_SCK | VFD_PIN_SIN,
             high_if(pen->transfer->value >> bit & 1, VFD_PIN_SIN));
        draw(pen, ticks_before_end(pen, 2 * left), VFD_PIN_SCK, VFD_PIN_SCK);
    }
    draw(pen, ticks_before_end(pen, -1), VFD_PIN_SCK, pen->info->idle_inputs);
}

/* One bus cycle, whose strobe ends so many ticks before the transfer does. */
static void draw_strobe(struct pen *pen, int ticks, vfd_pins data)
{
    bool read = pen->transfer->action == VFD_READ;
    vfd_pins strobe = read ? VFD_PIN_RD_N : VFD_PIN_WR_N;
    if (pen->info->link_inputs & VFD_PIN_E)
        strobe = VFD_PIN_E;
    vfd_pins at_rest = high_if(strobe != VFD_PIN_E, strobe);

    draw(pen, ticks_before_end(pen, ticks + 3),
         VFD_PIN_RS | VFD_PIN_RW | high_if(!read, VFD_PIN_DATA),
         high_if(pen->transfer->rs, VFD_PIN_RS) | high_if(read, VFD_PIN_RW) | data);
    draw(pen, ticks_before_end(pen, ticks + 2), strobe, ~at_rest);
    draw(pen, ticks_before_end(pen, ticks), strobe, at_rest);
}

static void draw_parallel(struct pen *pen)
{
    vfd_pins value = pen->transfer->value;
    if (pen->transfer->start == pen->transfer->end)
        return; /* the 7806's 0Fh, which shows as RS in the next cycle */
    if (pen->transfer->nibbles) {
        draw_strobe(pen, 5, value & 0xF0);
        value = value << 4 & 0xF0;
    }
    draw_strobe(pen, 0, value);
}

struct waveform host_waveform(const vfd_info *info, const vfd_transfer *transfer)
{
    struct pen pen = {.info = info, .transfer = transfer};
    if (transfer->action == VFD_RESET)
        draw_reset(&pen);
    else if (info->link == VFD_LINK_ASYNC)
        draw_async(&pen);
    else if (info->link == VFD_LINK_SYNC)
        draw_sync(&pen);
    else
        draw_parallel(&pen);
    return pen.waveform;
}
