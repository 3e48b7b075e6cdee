/* A host's UART, SPI and I2C master, as the edges that they make. One that the module is not on
 * takes the same time, but makes them only for trials. */
#include <stdio.h>
#include <string.h>

#include "app/host/wiring_internal.h"
#include "util/minmax.h"

static bool queue_add(struct queue *queue, int item)
{
    if (queue->count == WIRING_QUEUE_SIZE)
        return false;
    queue->items[(queue->first + queue->count++) % WIRING_QUEUE_SIZE] = (uint16_t)item;
    return true;
}

static int queue_take(struct queue *queue)
{
    if (!queue->count)
        return -1;
    int item = queue->items[queue->first];
    queue->first = (queue->first + 1) % WIRING_QUEUE_SIZE;
    queue->count--;
    return item;
}

/* ---- The steps of one item ---- */

static const int steps_per_bit[] = {
    [WIRING_UART] = 1, [WIRING_SPI] = SPI_STEPS_PER_BIT, [WIRING_I2C] = I2C_STEPS_PER_BIT};

static int current_item(const struct peripheral *peripheral)
{
    return peripheral->starting ? I2C_START : peripheral->sending.items[peripheral->sending.first];
}

static int last_step(const struct peripheral *peripheral)
{
    if (peripheral->kind == WIRING_UART)
        return uart_last_step(&peripheral->format);
    return peripheral->kind == WIRING_SPI ? SPI_LAST_STEP : i2c_last_step(current_item(peripheral));
}

static vfd_time time_of_step(const struct peripheral *peripheral, int step)
{
    return peripheral->began + (vfd_time)(int64_t)(peripheral->step_time * step + 0.5);
}

/* I2C's lines are open-drain. */
static void put(struct wiring *wiring, const struct peripheral *peripheral, int line, bool high)
{
    enum line_level high_level = peripheral->kind == WIRING_I2C ? LINE_PULLED_UP : LINE_HIGH;
    if (!peripheral->obeys_directions || (line != NO_LINE && wiring->lines[line].taken))
        wiring_set_level(wiring, line, high ? high_level : LINE_LOW);
}

static struct serial_step current_step(const struct peripheral *peripheral)
{
    int item = current_item(peripheral);
    if (peripheral->kind == WIRING_SPI)
        return spi_step(peripheral->mode, peripheral->lsb_first, item, peripheral->step);
    return peripheral->kind == WIRING_UART ? uart_step(&peripheral->format, item, peripheral->step)
                                           : i2c_step(item, peripheral->step);
}

static void move_lines(struct wiring *wiring, struct peripheral *peripheral)
{
    struct serial_step step = current_step(peripheral);
    bool i2c = peripheral->kind == WIRING_I2C;
    if (step.samples && wiring->attached == peripheral) {
        unsigned bit = wiring_level(wiring, i2c ? peripheral->data : peripheral->input);
        unsigned before = peripheral->shifted_in;
        peripheral->shifted_in = peripheral->lsb_first ? before >> 1 | bit << 7 : before << 1 | bit;
    }
    if (step.data)
        put(wiring, peripheral, peripheral->data, step.data == LEVEL_HIGH);
    if (step.clock)
        put(wiring, peripheral, peripheral->clock, step.clock == LEVEL_HIGH);
    peripheral->stretched = i2c && step.clock == LEVEL_HIGH; /* until the wire is seen to rise */
}

/* ---- One item after another ---- */

/* The module is attached only once its address is about to be sent. The start condition has gone
 * by then without making edges, so it is sent again. */
static void attach_if_addressed(struct wiring *wiring, struct peripheral *i2c, int item)
{
    if (i2c->expects_address && item <= 0xFF) {
        i2c->called[item >> 1] = true;
        if (wiring->attached != i2c && (item >> 1 == wiring_address(wiring) || item == 0)) {
            wiring_try_attach(wiring, i2c);
            i2c->starting = wiring->attached == i2c;
        }
    }
    i2c->expects_address = item == I2C_START;
}

/* Its lines are joined to a module only now, so trials must not see how they were set up. */
static void begin_sending(struct wiring *wiring, struct peripheral *peripheral)
{
    peripheral->has_begun = true;
    wiring_forget_line(wiring, peripheral->data);
    wiring_forget_line(wiring, peripheral->clock);
}

static void begin_item(struct wiring *wiring, struct peripheral *peripheral)
{
    if (!peripheral->has_begun)
        begin_sending(wiring, peripheral);
    if (peripheral->kind == WIRING_I2C)
        attach_if_addressed(wiring, peripheral, current_item(peripheral));
    else
        wiring_try_attach(wiring, peripheral);
    bool is_attached = wiring->attached == peripheral;
    peripheral->began = wiring->now;
    peripheral->makes_edges = is_attached || wiring->kept.is_growing;
    peripheral->step = peripheral->makes_edges ? 0 : last_step(peripheral);
    peripheral->step_due = time_of_step(peripheral, peripheral->step);
    peripheral->shifted_in = !is_attached && peripheral->kind == WIRING_I2C ? 0x1FF : 0;
}

static void end_item(struct wiring *wiring, struct peripheral *peripheral)
{
    int item = peripheral->starting ? I2C_START : queue_take(&peripheral->sending);
    int shifted_in = (int)peripheral->shifted_in;
    if (peripheral->kind == WIRING_I2C)
        shifted_in &= (int)i2c_chips_answer(wiring, item);
    peripheral->starting = false;
    peripheral->bytes_sent += item < I2C_START;
    if (peripheral->kind == WIRING_SPI)
        queue_add(&peripheral->received, shifted_in);
    else if (peripheral->kind == WIRING_I2C && item != I2C_START && item != I2C_STOP)
        queue_add(&peripheral->received, item < I2C_START ? !(shifted_in & 1) : shifted_in >> 1);
    if (peripheral->sending.count)
        begin_item(wiring, peripheral);
}

static void take_step(struct wiring *wiring, struct peripheral *peripheral)
{
    if (peripheral->makes_edges)
        move_lines(wiring, peripheral);
    if (wiring->inputs_are_stale)
        wiring_update_module(wiring);
    peripheral->stretched = peripheral->stretched && !wiring_level(wiring, peripheral->clock);
    if (peripheral->step >= last_step(peripheral))
        end_item(wiring, peripheral);
    else
        peripheral->step_due = time_of_step(peripheral, ++peripheral->step);
}

/* The clock's high time counts from when the module lets it rise. */
static void follow_stretch(struct wiring *wiring, struct peripheral *i2c)
{
    if (!wiring_level(wiring, i2c->clock))
        return;
    i2c->stretched = false;
    i2c->began += wiring->now - time_of_step(i2c, i2c->step - 1);
    i2c->step_due = time_of_step(i2c, i2c->step);
}

/* ---- A UART's receiver, which samples the middle of each bit ---- */

static bool is_listening(const struct wiring *wiring, const struct peripheral *uart)
{
    return uart->kind == WIRING_UART && uart->on && uart->input != NO_LINE &&
           wiring->lines[uart->input].pins & VFD_PIN_SOUT;
}

static void receive_uart(struct wiring *wiring, struct peripheral *uart)
{
    bool mark = (wiring_sense(wiring, uart->input) == LINE_HIGH) != uart->format.inverted;
    bool starts = uart->sample_due == VFD_NEVER && uart->was_mark && !mark;
    uart->was_mark = mark;
    if (starts) {
        uart->frame_began = wiring->now;
        uart->samples = uart->frame = 0;
    } else if (uart->sample_due <= wiring->now) {
        uart->frame |= mark << uart->samples++;
    } else {
        return;
    }
    uart->sample_due = uart->frame_began + (vfd_time)(uart->bit_time * (uart->samples + 0.5));
    if (uart->samples < 2 + uart->format.data_bits + !!uart->format.parity)
        return;
    queue_add(&uart->received, uart->frame >> 1 & ((1 << uart->format.data_bits) - 1));
    uart->sample_due = VFD_NEVER;
}

/* ---- Time ---- */

void peripheral_run(struct wiring *wiring, struct peripheral *peripheral)
{
    if (peripheral->stretched)
        follow_stretch(wiring, peripheral);
    while (peripheral->sending.count && !peripheral->stretched &&
           peripheral->step_due <= wiring->now)
        take_step(wiring, peripheral);
    if (is_listening(wiring, peripheral))
        receive_uart(wiring, peripheral);
}

/* I2C, and a UART that may receive, must stop at the module's edges too, so they never run alone.
 */
void peripheral_run_alone(struct wiring *wiring, struct peripheral *peripheral, vfd_time end)
{
    if (peripheral->kind == WIRING_I2C || (peripheral->kind == WIRING_UART && wiring->sensed))
        return;
    while (peripheral->sending.count && peripheral->step_due < end) {
        wiring->now = time_max(wiring->now, peripheral->step_due);
        if (wiring->sensed)
            wiring_update_module(wiring);
        take_step(wiring, peripheral);
    }
}

vfd_time peripheral_next_step(const struct wiring *wiring, const struct peripheral *peripheral)
{
    if (peripheral->stretched)
        return wiring_level(wiring, peripheral->clock) ? wiring->now
                                                       : vfd_next_pin_change(wiring->module);
    vfd_time next = peripheral->sending.count ? peripheral->step_due : VFD_NEVER;
    if (!is_listening(wiring, peripheral))
        return next;
    bool mark =
        (wiring_sense(wiring, peripheral->input) == LINE_HIGH) != peripheral->format.inverted;
    vfd_time edge =
        mark == peripheral->was_mark ? vfd_next_pin_change(wiring->module) : wiring->now;
    return time_min(next, time_min(edge, peripheral->sample_due));
}

vfd_time peripheral_next_result(const struct peripheral *peripheral)
{
    return peripheral->sending.count ? time_of_step(peripheral, last_step(peripheral)) : VFD_NEVER;
}

/* ---- Setting up ---- */

static bool exists(const struct wiring *wiring, int peripheral)
{
    return peripheral >= 0 && peripheral < wiring->peripheral_count;
}

static int checked_line(const struct wiring *wiring, int line)
{
    return line >= 0 && line < wiring->line_count ? line : NO_LINE;
}

/* A pin that the host leaves unnamed gets a line such as "SPI.SCK", so that it can be wired. */
static int line_or_default(struct wiring *wiring, int line, const char *peripheral,
                           const char *role)
{
    char name[HOST_NAME_SIZE];
    if (checked_line(wiring, line) != NO_LINE || !role)
        return checked_line(wiring, line);
    snprintf(name, sizeof name, "%.24s.%s", peripheral, role);
    return wiring_line(wiring, name);
}

int wiring_add(struct wiring *wiring, enum peripheral_kind kind, const char *name, int data,
               int clock, int input, int select)
{
    static const char *const roles[][3] = {
        {"TX", NULL, "RX"}, {"MOSI", "SCK", "MISO"}, {"SDA", "SCL", NULL}};
    for (int i = 0; i < wiring->peripheral_count; i++)
        if (wiring->peripherals[i].kind == kind &&
            strncmp(wiring->peripherals[i].name, name, HOST_NAME_SIZE - 1) == 0)
            return i;
    if (wiring->peripheral_count == MAX_PERIPHERALS || (unsigned)kind > WIRING_I2C)
        return NO_PERIPHERAL;
    struct peripheral *peripheral = &wiring->peripherals[wiring->peripheral_count];
    *peripheral = (struct peripheral){.kind = kind,
                                      .data = line_or_default(wiring, data, name, roles[kind][0]),
                                      .clock = line_or_default(wiring, clock, name, roles[kind][1]),
                                      .input = line_or_default(wiring, input, name, roles[kind][2]),
                                      .select = checked_line(wiring, select),
                                      .sample_due = VFD_NEVER};
    snprintf(peripheral->name, sizeof peripheral->name, "%s", name);
    return wiring->peripheral_count++;
}

static void take_line(struct wiring *wiring, int line, bool taken)
{
    if (line == NO_LINE)
        return;
    wiring->lines[line].taken = taken;
    if (!taken)
        wiring_set_level(wiring, line, wiring->lines[line].driven);
}

static bool may_drive(const struct wiring *wiring, const struct peripheral *peripheral, int line)
{
    return !peripheral->obeys_directions ||
           (line != NO_LINE &&
            (wiring->lines[line].driven == LINE_LOW || wiring->lines[line].driven == LINE_HIGH));
}

static void take_lines(struct wiring *wiring, const struct peripheral *peripheral)
{
    take_line(wiring, peripheral->data, may_drive(wiring, peripheral, peripheral->data));
    take_line(wiring, peripheral->clock, may_drive(wiring, peripheral, peripheral->clock));
}

void wiring_obey_directions(struct wiring *wiring, int peripheral)
{
    if (exists(wiring, peripheral))
        wiring->peripherals[peripheral].obeys_directions = true;
}

void wiring_follow_directions(struct wiring *wiring)
{
    for (int i = 0; i < wiring->peripheral_count; i++) {
        const struct peripheral *spi = &wiring->peripherals[i];
        if (!spi->on || !spi->obeys_directions)
            continue;
        take_lines(wiring, spi);
        if (!spi->sending.count)
            put(wiring, spi, spi->clock, spi->mode >> 1);
    }
}

/* NULL unless it is of that kind. Rates are kept from 1 Hz to 1 GHz. */
static struct peripheral *turn_on(struct wiring *wiring, int index, enum peripheral_kind kind,
                                  double hertz)
{
    if (!exists(wiring, index) || wiring->peripherals[index].kind != kind)
        return NULL;
    struct peripheral *peripheral = &wiring->peripherals[index];
    peripheral->on = true;
    peripheral->bit_time = hertz >= 1e9 ? 1 : hertz >= 1 ? 1e9 / hertz : 1e9;
    peripheral->step_time = peripheral->bit_time / steps_per_bit[kind];
    take_lines(wiring, peripheral);
    return peripheral;
}

void wiring_set_uart(struct wiring *wiring, int peripheral, double baud, int data_bits,
                     enum parity parity, int stop_bits, bool inverted)
{
    struct peripheral *uart = turn_on(wiring, peripheral, WIRING_UART, baud);
    if (!uart)
        return;
    uart->format = (struct uart_format){.data_bits = max(5, min(data_bits, 9)),
                                        .stop_bits = max(1, min(stop_bits, 2)),
                                        .parity = parity,
                                        .inverted = inverted};
    if (!uart->sending.count)
        put(wiring, uart, uart->data, !inverted);
}

void wiring_set_spi(struct wiring *wiring, int peripheral, double hertz, int mode, bool lsb_first)
{
    struct peripheral *spi = turn_on(wiring, peripheral, WIRING_SPI, hertz);
    if (!spi)
        return;
    spi->mode = mode & 3;
    spi->lsb_first = lsb_first;
    if (!spi->sending.count)
        put(wiring, spi, spi->clock, spi->mode >> 1);
}

void wiring_set_i2c(struct wiring *wiring, int peripheral, double hertz)
{
    bool was_on = exists(wiring, peripheral) && wiring->peripherals[peripheral].on;
    struct peripheral *i2c = turn_on(wiring, peripheral, WIRING_I2C, hertz);
    if (!i2c || was_on)
        return;
    put(wiring, i2c, i2c->data, true);
    put(wiring, i2c, i2c->clock, true);
}

void wiring_turn_off(struct wiring *wiring, int peripheral)
{
    if (!exists(wiring, peripheral) || !wiring->peripherals[peripheral].on)
        return;
    struct peripheral *off = &wiring->peripherals[peripheral];
    off->on = off->stretched = off->starting = false;
    off->sending.count = off->received.count = 0;
    off->sample_due = VFD_NEVER;
    take_line(wiring, off->data, false);
    take_line(wiring, off->clock, false);
}

/* ---- Sending and receiving ---- */

bool wiring_is_attached(const struct wiring *wiring, int peripheral)
{
    return exists(wiring, peripheral) && wiring->attached == &wiring->peripherals[peripheral];
}

void wiring_set_monitor(struct wiring *wiring, wiring_monitor *monitor, void *context)
{
    wiring->monitor = monitor;
    wiring->monitor_context = context;
}

void wiring_flush_monitor(struct wiring *wiring)
{
    for (struct peripheral *uart = wiring->peripherals;
         uart < wiring->peripherals + wiring->peripheral_count; uart++) {
        for (size_t i = 0; i < uart->unshown.size && uart != wiring->attached; i++)
            wiring->monitor(wiring->monitor_context, (uint8_t)uart->unshown.bytes[i]);
        uart->unshown.size = 0;
    }
}

static void tell_monitor(struct wiring *wiring, struct peripheral *uart, uint8_t byte)
{
    if (wiring->finder.shown && !wiring->finder.is_decided && wiring_link_for(wiring, uart))
        writer_putc(&uart->unshown, byte);
    else if (uart != wiring->attached)
        wiring->monitor(wiring->monitor_context, byte);
}

bool wiring_send(struct wiring *wiring, int peripheral, int value)
{
    if (!exists(wiring, peripheral) || !wiring->peripherals[peripheral].on)
        return false;
    struct peripheral *sender = &wiring->peripherals[peripheral];
    bool is_action = sender->kind == WIRING_I2C && value >= I2C_START && value <= I2C_READ_NACK;
    wiring_advance(wiring, wiring->now);
    if (!queue_add(&sender->sending, is_action ? value : value & 0x1FF))
        return false;
    if (sender->sending.count == 1)
        begin_item(wiring, sender);
    if (sender->kind == WIRING_UART && wiring->monitor)
        tell_monitor(wiring, sender, (uint8_t)value);
    return true;
}

int wiring_pending(const struct wiring *wiring, int peripheral)
{
    return exists(wiring, peripheral) ? wiring->peripherals[peripheral].sending.count : 0;
}

bool wiring_flush(struct wiring *wiring, int peripheral, vfd_time until)
{
    until = time_min(until, VFD_TIME_LIMIT);
    while (wiring_pending(wiring, peripheral)) {
        vfd_time next = peripheral_next_step(wiring, &wiring->peripherals[peripheral]);
        wiring_advance(wiring, time_min(next, until));
        if (next > until)
            return false;
    }
    return true;
}

int wiring_receive(struct wiring *wiring, int peripheral)
{
    return exists(wiring, peripheral) ? queue_take(&wiring->peripherals[peripheral].received) : -1;
}
