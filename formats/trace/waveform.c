#include "formats/trace/waveform.h"

#include "formats/trace/event.h"
#include "formats/trace/serial_edges.h"
#include "util/minmax.h"

/* A clocked transfer is drawn backwards from its end, in ticks of a twentieth of its length. */
enum { TICKS = 20 };

struct drawing {
    const vfd_info *info;
    const vfd_transfer *transfer;
    uint8_t reply;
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

static void draw_step(struct drawing *drawing, vfd_time time, struct serial_step step)
{
    bool i2c = drawing->info->link == VFD_LINK_I2C;
    vfd_pins data = i2c ? VFD_PIN_SDA : VFD_PIN_SIN, clock = i2c ? VFD_PIN_SCL : VFD_PIN_SCK;
    if (step.data || step.clock)
        draw(drawing, time, high_if(step.data, data) | high_if(step.clock, clock),
             high_if(step.data == LEVEL_HIGH, data) | high_if(step.clock == LEVEL_HIGH, clock));
}

static void draw_async(struct drawing *drawing)
{
    const vfd_transfer *transfer = drawing->transfer;
    struct uart_format format = {
        .data_bits = 8, .stop_bits = 1, .inverted = drawing->info->level == VFD_LEVEL_RS232};
    vfd_time length = transfer->end - transfer->start, bits = (vfd_time)uart_last_step(&format);
    for (vfd_time bit = 0; bit < bits; bit++)
        draw_step(drawing, transfer->start + length * bit / bits,
                  uart_step(&format, transfer->value, (int)bit));
}

/* SPI's mode 3, with a tick for a step. The 7806's /SS stays low, as its datasheet allows (5.3.3).
 */
static void draw_sync(struct drawing *drawing)
{
    bool lsb_first = !drawing->info->msb_first;
    for (int step = 1; step <= SPI_LAST_STEP; step++) {
        vfd_time time = ticks_before_end(drawing, SPI_LAST_STEP - step);
        struct serial_step reply = spi_step(3, lsb_first, drawing->reply, step);
        draw_step(drawing, time, spi_step(3, lsb_first, drawing->transfer->value, step));
        if (reply.data && drawing->info->outputs & VFD_PIN_SOUT)
            draw(drawing, time, VFD_PIN_SOUT, high_if(reply.data == LEVEL_HIGH, VFD_PIN_SOUT));
    }
}

static void draw_spi(struct drawing *drawing)
{
    draw(drawing, ticks_before_end(drawing, SPI_LAST_STEP + 1), VFD_PIN_SS_N, 0);
    draw_sync(drawing);
    draw(drawing, ticks_before_end(drawing, -1), VFD_PIN_SS_N, VFD_PIN_SS_N);
}

/* The clock is left high, at the acknowledge. That is drawn low, as the module makes the wire. */
static void draw_i2c_byte(struct drawing *drawing, int byte, vfd_time last_rise, vfd_time step_time)
{
    enum { ACKNOWLEDGE = 8 * I2C_STEPS_PER_BIT, LAST_RISE = ACKNOWLEDGE + I2C_RAISE_CLOCK };
    vfd_time start = last_rise - LAST_RISE * step_time;
    draw(drawing, start, VFD_PIN_SCL, 0);
    for (int step = 1; step <= LAST_RISE; step++)
        draw_step(drawing, start + (vfd_time)step * step_time,
                  i2c_step(step < ACKNOWLEDGE ? byte : I2C_READ_ACK, step));
}

/* The first byte shares its time with the start condition and the address. */
static void draw_i2c(struct drawing *drawing, struct waveform_host *host)
{
    const vfd_transfer *transfer = drawing->transfer;
    vfd_time steps = (vfd_time)i2c_last_step(transfer->value);
    vfd_time step_time = (transfer->end - transfer->start) / (host->addressed ? steps : 2 * steps);
    if (!host->addressed) {
        draw(drawing, transfer->start, VFD_PIN_SDA, 0);
        draw_i2c_byte(drawing, host->address << 1, transfer->end - steps * step_time, step_time);
    }
    host->addressed = true;
    draw_i2c_byte(drawing, transfer->value, transfer->end, step_time);
}

static void draw_i2c_stop(struct drawing *drawing, struct waveform_host *host, vfd_time time)
{
    const vfd_time step_time = 5 * VFD_US / 2;
    if (!host->addressed)
        return;
    draw(drawing, time + 4 * VFD_US, VFD_PIN_SCL, 0);
    for (int step = I2C_RAISE_CLOCK; step <= i2c_last_step(I2C_STOP); step++)
        draw_step(drawing, time + (vfd_time)(step + 1) * step_time, i2c_step(I2C_STOP, step));
    host->addressed = false;
}

static void draw_reset(struct drawing *drawing, struct waveform_host *host)
{
    draw(drawing, drawing->transfer->start, VFD_PIN_RESET_N, 0);
    draw_i2c_stop(drawing, host, drawing->transfer->start);
    draw(drawing, drawing->transfer->end, VFD_PIN_RESET_N, VFD_PIN_RESET_N);
}

/* One bus cycle, whose strobe ends so many ticks before the transfer does. In a read, the data is
 * the module's. */
static void draw_strobe(struct drawing *drawing, int ticks, vfd_pins data)
{
    bool read = drawing->transfer->action == VFD_READ || drawing->transfer->action == VFD_STATUS;
    vfd_pins strobe = read ? VFD_PIN_RD_N : VFD_PIN_WR_N;
    if (drawing->info->link_inputs & VFD_PIN_E)
        strobe = VFD_PIN_E;
    vfd_pins at_rest = high_if(strobe != VFD_PIN_E, strobe);

    draw(drawing, ticks_before_end(drawing, ticks + 3), VFD_PIN_RS | VFD_PIN_RW | VFD_PIN_DATA,
         high_if(drawing->transfer->rs, VFD_PIN_RS) | high_if(read, VFD_PIN_RW) | data);
    draw(drawing, ticks_before_end(drawing, ticks + 2), strobe, ~at_rest);
    draw(drawing, ticks_before_end(drawing, ticks), strobe, at_rest);
}

static void draw_parallel(struct drawing *drawing)
{
    vfd_pins value = drawing->transfer->value;
    if (drawing->transfer->start == drawing->transfer->end)
        return; /* the 7806's 0Fh, which shows as RS in the next cycle */
    int first = drawing->transfer->nibbles ? 5 : 0;
    int early =
        drawing->transfer->action == VFD_STATUS ? TICKS - 3 - first : 0; /* as it is taken */
    if (drawing->transfer->nibbles) {
        draw_strobe(drawing, early + first, value & 0xF0);
        value = value << 4 & 0xF0;
    }
    draw_strobe(drawing, early, value);
}

/* A capture's bytes may be as short as a pin's limit allows, which leaves a drawing no margin. */
static vfd_transfer slowed_down(const struct waveform_host *host, vfd_transfer transfer)
{
    bool is_clocked = host->info->link != VFD_LINK_ASYNC && transfer.start < transfer.end &&
                      !action_restarts(transfer.action) && transfer.action != VFD_STATUS;
    if (is_clocked)
        transfer.start =
            time_min(transfer.start, time_max(host->free_from, transfer.end - host->byte_time));
    return transfer;
}

struct waveform waveform_of_transfer(struct waveform_host *host, const vfd_transfer *transfer)
{
    const vfd_info *info = host->info;
    vfd_transfer drawn = slowed_down(host, *transfer);
    struct drawing drawing = {.info = info, .transfer = &drawn, .reply = host->reply};
    host->free_from = transfer->end;
    host->reply = 0;
    if (action_restarts(transfer->action))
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
