#include "formats/trace/waveform.h"

/* A clocked transfer is drawn backwards from its end, in ticks of a twentieth of its length. */
enum { TICKS = 20, UART_BITS = 10 };

struct drawing {
    const vfd_info *info;
    const vfd_transfer *transfer;
    struct waveform waveform;
};

static vfd_pins high_if(bool condition, vfd_pins pins)
{
    return condition ? pins : 0;
}

static void draw(struct drawing *drawing, vfd_time time, vfd_pins pins, vfd_pins levels)
{
    drawing->waveform.changes[drawing->waveform.count++] =
        (struct pin_change){time, pins, levels & pins};
}

/* A negative count is after the end. */
static vfd_time ticks_before_end(const struct drawing *drawing, int count)
{
    int64_t tick = (int64_t)((drawing->transfer->end - drawing->transfer->start) / TICKS);
    return drawing->transfer->end - (vfd_time)(count * tick);
}

static void draw_async(struct drawing *drawing)
{
    const vfd_transfer *transfer = drawing->transfer;
    unsigned frame = 1U << (UART_BITS - 1) | (unsigned)transfer->value << 1;
    if (drawing->info->level == VFD_LEVEL_RS232)
        frame = ~frame;
    for (unsigned bit = 0; bit < UART_BITS; bit++) {
        vfd_time time = transfer->start + (transfer->end - transfer->start) * bit / UART_BITS;
        draw(drawing, time, VFD_PIN_SIN, high_if(frame >> bit & 1, VFD_PIN_SIN));
    }
}

/* The 7806's /SS stays low, as its datasheet allows (5.3.3). */
static void draw_sync(struct drawing *drawing)
{
    for (int left = 7; left >= 0; left--) {
        int bit = drawing->info->msb_first ? left : 7 - left;
        draw(drawing, ticks_before_end(drawing, 2 * left + 1), VFD_PIN_SCK | VFD_PIN_SIN,
             high_if(drawing->transfer->value >> bit & 1, VFD_PIN_SIN));
        draw(drawing, ticks_before_end(drawing, 2 * left), VFD_PIN_SCK, VFD_PIN_SCK);
    }
    draw(drawing, ticks_before_end(drawing, -1), VFD_PIN_SCK, drawing->info->idle_inputs);
}

static void draw_spi(struct drawing *drawing)
{
    draw(drawing, ticks_before_end(drawing, 17), VFD_PIN_SS_N, 0);
    draw_sync(drawing);
    draw(drawing, ticks_before_end(drawing, -1), VFD_PIN_SS_N, VFD_PIN_SS_N);
}

/* Each clock falls, lets SDA change, and rises. The acknowledge is drawn low, as the wire has it.
 */
static void draw_i2c(struct drawing *drawing, struct waveform_host *host)
{
    enum { CLOCKS = 9, STEPS = 5 };
    const vfd_transfer *transfer = drawing->transfer;
    unsigned bits = (unsigned)host->address << (CLOCKS + 2) | (unsigned)transfer->value << 1;
    int clocks = host->addressed ? CLOCKS : 2 * CLOCKS;
    vfd_time step = (transfer->end - transfer->start) / (vfd_time)(STEPS * clocks);
    if (!host->addressed)
        draw(drawing, transfer->start, VFD_PIN_SDA, 0);
    host->addressed = true;
    for (int left = clocks - 1; left >= 0; left--) {
        vfd_time rise = transfer->end - (vfd_time)(left * STEPS) * step;
        draw(drawing, rise - 3 * step, VFD_PIN_SCL, 0);
        draw(drawing, rise - 2 * step, VFD_PIN_SDA, high_if(bits >> left & 1, VFD_PIN_SDA));
        draw(drawing, rise, VFD_PIN_SCL, VFD_PIN_SCL);
    }
}

static void draw_i2c_stop(struct drawing *drawing, struct waveform_host *host, vfd_time time)
{
    if (host->addressed) {
        draw(drawing, time + 4 * VFD_US, VFD_PIN_SCL, 0);
        draw(drawing, time + 10 * VFD_US, VFD_PIN_SCL, VFD_PIN_SCL);
        draw(drawing, time + 15 * VFD_US, VFD_PIN_SDA, VFD_PIN_SDA);
    }
    host->addressed = false;
}

static void draw_reset(struct drawing *drawing, struct waveform_host *host)
{
    draw(drawing, drawing->transfer->start, VFD_PIN_RESET_N, 0);
    draw_i2c_stop(drawing, host, drawing->transfer->start);
    draw(drawing, drawing->transfer->end, VFD_PIN_RESET_N, VFD_PIN_RESET_N);
}

/* One bus cycle, whose strobe ends so many ticks before the transfer does. */
static void draw_strobe(struct drawing *drawing, int ticks, vfd_pins data)
{
    bool read = drawing->transfer->action == VFD_READ;
    vfd_pins strobe = read ? VFD_PIN_RD_N : VFD_PIN_WR_N;
    if (drawing->info->link_inputs & VFD_PIN_E)
        strobe = VFD_PIN_E;
    vfd_pins at_rest = high_if(strobe != VFD_PIN_E, strobe);

    draw(drawing, ticks_before_end(drawing, ticks + 3),
         VFD_PIN_RS | VFD_PIN_RW | high_if(!read, VFD_PIN_DATA),
         high_if(drawing->transfer->rs, VFD_PIN_RS) | high_if(read, VFD_PIN_RW) | data);
    draw(drawing, ticks_before_end(drawing, ticks + 2), strobe, ~at_rest);
    draw(drawing, ticks_before_end(drawing, ticks), strobe, at_rest);
}

static void draw_parallel(struct drawing *drawing)
{
    vfd_pins value = drawing->transfer->value;
    if (drawing->transfer->start == drawing->transfer->end)
        return; /* the 7806's 0Fh, which shows as RS in the next cycle */
    if (drawing->transfer->nibbles) {
        draw_strobe(drawing, 5, value & 0xF0);
        value = value << 4 & 0xF0;
    }
    draw_strobe(drawing, 0, value);
}

struct waveform waveform_of_transfer(struct waveform_host *host, const vfd_transfer *transfer)
{
    const vfd_info *info = host->info;
    struct drawing drawing = {.info = info, .transfer = transfer};
    if (transfer->action == VFD_RESET)
        draw_reset(&drawing, host);
    else if (info->link == VFD_LINK_ASYNC)
        draw_async(&drawing);
    else if (info->link == VFD_LINK_SYNC)
        draw_sync(&drawing);
    else if (info->link == VFD_LINK_SPI)
        draw_spi(&drawing);
    else if (info->link == VFD_LINK_I2C)
        draw_i2c(&drawing, host);
    else
        draw_parallel(&drawing);
    return drawing.waveform;
}

struct waveform waveform_of_end(struct waveform_host *host, vfd_time time)
{
    struct drawing drawing = {.info = host->info};
    draw_i2c_stop(&drawing, host, time);
    return drawing.waveform;
}
