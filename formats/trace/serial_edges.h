/* The edges with which a UART, an SPI master or an I2C master sends one item. An item is a row of
 * equal steps, from step 0 to a last one, which comes as it ends. The caller gives them times.
 * This is inline because every edge of an emulated host comes here. */
#ifndef FORMATS_TRACE_SERIAL_EDGES_H
#define FORMATS_TRACE_SERIAL_EDGES_H

#include <stdbool.h>

enum level_change { LEVEL_KEPT, LEVEL_LOW, LEVEL_HIGH };

struct serial_step {
    enum level_change data, clock;
    bool samples; /* the master reads a bit */
};

static inline enum level_change change_to(bool high)
{
    return high ? LEVEL_HIGH : LEVEL_LOW;
}

enum parity { PARITY_NONE, PARITY_EVEN, PARITY_ODD };

struct uart_format {
    int data_bits, stop_bits;
    enum parity parity;
    bool inverted;
};

/* A step is a bit. */
static inline int uart_last_step(const struct uart_format *format)
{
    return 1 + format->data_bits + !!format->parity + format->stop_bits;
}

static inline struct serial_step uart_step(const struct uart_format *format, int value, int step)
{
    unsigned data = (unsigned)value & ((1U << format->data_bits) - 1);
    unsigned frame = data | ~0U << format->data_bits;
    if (format->parity && __builtin_parity(data) == (format->parity == PARITY_ODD))
        frame &= ~(1U << format->data_bits);
    return (struct serial_step){.data = change_to((frame << 1 >> step & 1) != format->inverted)};
}

enum { SPI_STEPS_PER_BIT = 2, SPI_LAST_STEP = 16 };

/* Odd steps are the clock's leading edges. Phase 1 moves the data, and its sampling, a step on. */
static inline struct serial_step spi_step(int mode, bool lsb_first, int value, int step)
{
    struct serial_step result = {.clock = change_to(step % 2 != mode >> 1)};
    int data_step = step - (mode & 1);
    if (data_step < 0 || data_step >= SPI_LAST_STEP)
        return result;
    result.samples = data_step % 2;
    if (!result.samples)
        result.data = change_to(value >> (lsb_first ? data_step / 2 : 7 - data_step / 2) & 1);
    return result;
}

/* What an I2C master can send, besides a byte. The first byte after a start is the address. */
enum { I2C_START = 0x200, I2C_STOP, I2C_READ_ACK, I2C_READ_NACK };

/* The clock is low for three steps of a bit and high for two, as the fast mode needs. */
enum { I2C_SET_DATA = 1, I2C_RAISE_CLOCK = 3, I2C_SAMPLE = 4, I2C_STEPS_PER_BIT = 5 };

/* The last step lowers the clock for the next item, unless it ends a stop. */
static inline int i2c_last_step(int item)
{
    if (item == I2C_START)
        return I2C_STEPS_PER_BIT + 2;
    return item == I2C_STOP ? I2C_STEPS_PER_BIT : 9 * I2C_STEPS_PER_BIT;
}

/* The level that the master gives SDA during each clock pulse of the item, the first at bit 8. */
static inline int i2c_bits(int item)
{
    if (item == I2C_START || item == I2C_READ_NACK)
        return 0x1FF;
    return item == I2C_STOP ? 0 : item == I2C_READ_ACK ? 0x1FE : (item << 1 | 1) & 0x1FF;
}

static inline struct serial_step i2c_step(int item, int step)
{
    int bit = step / I2C_STEPS_PER_BIT, phase = step % I2C_STEPS_PER_BIT;
    if (step == i2c_last_step(item) && item != I2C_STOP)
        return (struct serial_step){.clock = LEVEL_LOW};
    if ((item == I2C_START || item == I2C_STOP) && bit > 0)
        return (struct serial_step){.data = change_to(item == I2C_STOP)};
    if (phase == I2C_SET_DATA)
        return (struct serial_step){.data = change_to(i2c_bits(item) >> (8 - bit) & 1)};
    if (phase == I2C_RAISE_CLOCK || (phase == 0 && bit > 0))
        return (struct serial_step){.clock = change_to(phase == I2C_RAISE_CLOCK)};
    return (struct serial_step){.samples = phase == I2C_SAMPLE};
}

#endif
