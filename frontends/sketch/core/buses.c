/* UARTs, SPI and I2C. vfdemu makes their edges; this only keeps the sketch waiting for them. */
#include "internal.h"

enum { RECEIVE_BUFFER_SIZE = 256 };

#define I2C_SETUP_TIME (10 * BOARD_CALL_TIME)

/* What Wire.endTransmission() returns. */
enum { I2C_DONE, I2C_NO_ADDRESS = 2, I2C_NO_DATA, I2C_OFF };

struct sketch_bus_state {
    bool is_on;
    uint64_t byte_time, busy_until;
    struct kept_answer last; /* what was last received */
    uint8_t received[RECEIVE_BUFFER_SIZE];
    int first, count;
};

static struct sketch_bus_state states[SKETCH_BUSES];
static struct sketch_bus added[SKETCH_BUSES];

static int unit_of(const struct sketch_bus *bus)
{
    return (int)(bus->state - states);
}

static bool is_on(const struct sketch_bus *bus)
{
    return bus->state && bus->state->is_on;
}

/* An object that is made again and again, as a local is, is the same bus each time. */
static void add(struct sketch_bus *bus, enum sketch_bus_kind kind)
{
    for (int unit = 0; unit < SKETCH_BUSES && !bus->state; unit++) {
        if (!added[unit].name) {
            added[unit] = *bus;
            sketch_name_bus(unit, bus->name);
            ACT(OP_ADD_BUS, unit, (int32_t)kind, bus->data, bus->clock, bus->input);
        }
        if (strcmp(added[unit].name, bus->name) == 0 && added[unit].data == bus->data)
            bus->state = &states[unit];
    }
    if (!bus->state) {
        fprintf(stderr, "A sketch may have %d buses, and %s is one more.\n", SKETCH_BUSES,
                bus->name);
        exit(EXIT_FAILURE);
    }
}

static void turn_on(struct sketch_bus *bus, enum sketch_bus_kind kind, uint32_t bits, uint32_t rate)
{
    sketch_spend(BOARD_CALL_TIME);
    add(bus, kind);
    rate = constrain(rate, 1, 1000000000);
    bus->state->is_on = true;
    bus->state->byte_time = (bits * 1000 * MILLISECOND + rate - 1) / rate;
}

void sketch_bus_end(struct sketch_bus *bus)
{
    if (!is_on(bus))
        return;
    sketch_uart_flush(bus);
    bus->state->is_on = false;
    ACT(OP_TURN_OFF, unit_of(bus), 0);
}

/* ---- UARTs ---- */

void sketch_uart_begin(struct sketch_bus *uart, uint32_t baud, uint32_t format, bool inverted)
{
    sketch_uart_flush(uart);
    turn_on(uart, BUS_UART,
            1 + SKETCH_DATA_BITS(format) + !!SKETCH_PARITY(format) + SKETCH_STOP_BITS(format),
            baud);
    ACT(OP_SET_UART, unit_of(uart), (int32_t)baud, (int32_t)format, inverted);
    sketch_spend(BOARD_CALL_TIME);
}

void sketch_usb_begin(struct sketch_bus *uart)
{
    turn_on(uart, BUS_USB, 0, 1);
}

static void wait_until_left(const struct sketch_bus_state *state, uint64_t bytes)
{
    uint64_t allowed = sketch_now() + bytes * state->byte_time;
    if (state->busy_until > allowed)
        sketch_spend(state->busy_until - allowed);
}

void sketch_uart_write(struct sketch_bus *uart, uint8_t byte)
{
    sketch_spend(BOARD_CALL_TIME);
    if (!is_on(uart))
        return;
    struct sketch_bus_state *state = uart->state;
    wait_until_left(state, BOARD_UART_BUFFER);
    state->busy_until = max(state->busy_until, sketch_now()) + state->byte_time;
    ACT(OP_SEND, unit_of(uart), byte);
}

int sketch_uart_room(struct sketch_bus *uart)
{
    sketch_poll();
    if (!is_on(uart) || uart->state->busy_until <= sketch_now())
        return BOARD_UART_BUFFER;
    return BOARD_UART_BUFFER -
           (int)((uart->state->busy_until - sketch_now() - 1) / uart->state->byte_time);
}

void sketch_uart_flush(struct sketch_bus *uart)
{
    sketch_poll();
    if (is_on(uart))
        wait_until_left(uart->state, 0);
}

int sketch_uart_available(struct sketch_bus *uart)
{
    sketch_poll();
    struct sketch_bus_state *state = uart->state;
    if (!is_on(uart))
        return 0;
    for (int byte; state->count < RECEIVE_BUFFER_SIZE &&
                   (byte = sketch_ask_unless_known(&state->last, OP_RECEIVE, unit_of(uart))) >= 0;)
        state->received[(state->first + state->count++) % RECEIVE_BUFFER_SIZE] = (uint8_t)byte;
    return state->count;
}

int sketch_uart_peek(struct sketch_bus *uart)
{
    return sketch_uart_available(uart) ? uart->state->received[uart->state->first] : -1;
}

int sketch_uart_read(struct sketch_bus *uart)
{
    int byte = sketch_uart_peek(uart);
    if (byte >= 0) {
        uart->state->first = (uart->state->first + 1) % RECEIVE_BUFFER_SIZE;
        uart->state->count--;
    }
    return byte;
}

/* ---- SPI ---- */

void sketch_spi_begin(struct sketch_bus *spi, uint32_t hertz, int mode, bool lsb_first)
{
    hertz = constrain(hertz, 1, (uint32_t)BOARD_MAX_SPI_HERTZ);
    turn_on(spi, BUS_SPI, 8, hertz);
    ACT(OP_SET_SPI, unit_of(spi), (int32_t)hertz, mode, lsb_first);
}

/* While the module is not on MISO, every byte that comes back is the same, so none is waited for.
 */
uint8_t sketch_spi_transfer(struct sketch_bus *spi, uint8_t byte)
{
    sketch_spend(BOARD_CALL_TIME);
    if (!is_on(spi))
        return 0;
    struct sketch_answer *last = &spi->state->last.answer;
    ACT(OP_SEND, unit_of(spi), byte);
    if (last->is_from_module || sketch_now() >= last->holds_until)
        *last = sketch_finish(unit_of(spi));
    else
        sketch_spend(spi->state->byte_time);
    return (uint8_t)last->value;
}

/* ---- I2C ---- */

void sketch_i2c_begin(struct sketch_bus *i2c, uint32_t hertz)
{
    turn_on(i2c, BUS_I2C, 0, hertz);
    ACT(OP_SET_I2C, unit_of(i2c), (int32_t)hertz);
}

static int exchange(const struct sketch_bus *i2c, int item)
{
    sketch_spend(BOARD_CALL_TIME);
    ACT(OP_SEND, unit_of(i2c), item);
    return sketch_finish(unit_of(i2c)).value;
}

static bool call_address(const struct sketch_bus *i2c, int address, bool reads)
{
    sketch_spend(I2C_SETUP_TIME);
    exchange(i2c, ITEM_START);
    return exchange(i2c, (address << 1 | reads) & 0xFF) == 1;
}

int sketch_i2c_write(struct sketch_bus *i2c, int address, const uint8_t *bytes, size_t count,
                     bool stop)
{
    sketch_poll();
    if (!is_on(i2c))
        return I2C_OFF;
    int result = call_address(i2c, address, false) ? I2C_DONE : I2C_NO_ADDRESS;
    for (size_t i = 0; i < count && result == I2C_DONE; i++)
        result = exchange(i2c, bytes[i]) == 1 ? I2C_DONE : I2C_NO_DATA;
    if (stop || result != I2C_DONE)
        exchange(i2c, ITEM_STOP);
    return result;
}

size_t sketch_i2c_read(struct sketch_bus *i2c, int address, uint8_t *bytes, size_t count, bool stop)
{
    sketch_poll();
    if (!is_on(i2c) || !count)
        return 0;
    count = call_address(i2c, address, true) ? count : 0;
    for (size_t i = 0; i < count; i++)
        bytes[i] = (uint8_t)exchange(i2c, i + 1 < count ? ITEM_READ_ACK : ITEM_READ_NACK);
    if (stop || !count)
        exchange(i2c, ITEM_STOP);
    return count;
}
