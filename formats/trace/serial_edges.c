#include "formats/trace/serial_edges.h"

static enum level_change level(bool high)
{
    return high ? LEVEL_HIGH : LEVEL_LOW;
}

int uart_last_step(const struct uart_format *format)
{
    return 1 + format->data_bits + !!format->parity + format->stop_bits;
}

struct serial_step uart_step(const struct uart_format *format, int value, int step)
{
    unsigned data = (unsigned)value & ((1U << format->data_bits) - 1);
    unsigned frame = data | ~0U << format->data_bits;
    if (format->parity && __builtin_parity(data) == (format->parity == PARITY_ODD))
        frame &= ~(1U << format->data_bits);
    return (struct serial_step){.data = level((frame << 1 >> step & 1) != format->inverted)};
}

/* Odd steps are the clock's leading edges. Phase 1 moves the data, and its sampling, a step on. */
struct serial_step spi_step(int mode, bool lsb_first, int value, int step)
{
    struct serial_step result = {.clock = level(step % 2 != mode >> 1)};
    int data_step = step - (mode & 1);
    if (data_step < 0 || data_step >= SPI_LAST_STEP)
        return result;
    result.samples = data_step % 2;
    if (!result.samples)
        result.data = level(value >> (lsb_first ? data_step / 2 : 7 - data_step / 2) & 1);
    return result;
}

int i2c_last_step(int item)
{
    if (item == I2C_START)
        return I2C_STEPS_PER_BIT + 2;
    return item == I2C_STOP ? I2C_STEPS_PER_BIT : 9 * I2C_STEPS_PER_BIT;
}

/* The level that the master gives SDA during each clock pulse of the item, the first at bit 8. */
static int i2c_bits(int item)
{
    if (item == I2C_START || item == I2C_READ_NACK)
        return 0x1FF;
    return item == I2C_STOP ? 0 : item == I2C_READ_ACK ? 0x1FE : (item << 1 | 1) & 0x1FF;
}

struct serial_step i2c_step(int item, int step)
{
    int bit = step / I2C_STEPS_PER_BIT, phase = step % I2C_STEPS_PER_BIT;
    if (step == i2c_last_step(item) && item != I2C_STOP)
        return (struct serial_step){.clock = LEVEL_LOW};
    if ((item == I2C_START || item == I2C_STOP) && bit > 0)
        return (struct serial_step){.data = level(item == I2C_STOP)};
    if (phase == I2C_SET_DATA)
        return (struct serial_step){.data = level(i2c_bits(item) >> (8 - bit) & 1)};
    if (phase == I2C_RAISE_CLOCK || (phase == 0 && bit > 0))
        return (struct serial_step){.clock = level(phase == I2C_RAISE_CLOCK)};
    return (struct serial_step){.samples = phase == I2C_SAMPLE};
}
