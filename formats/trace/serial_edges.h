/* The edges with which a UART, an SPI master or an I2C master sends one item. An item is a row of
 * equal steps, from step 0 to a last one, which comes as it ends. The caller gives them times. */
#ifndef FORMATS_TRACE_SERIAL_EDGES_H
#define FORMATS_TRACE_SERIAL_EDGES_H

#include <stdbool.h>

enum level_change { LEVEL_KEPT, LEVEL_LOW, LEVEL_HIGH };

struct serial_step {
    enum level_change data, clock;
    bool samples; /* the master reads a bit */
};

enum parity { PARITY_NONE, PARITY_EVEN, PARITY_ODD };

struct uart_format {
    int data_bits, stop_bits;
    enum parity parity;
    bool inverted;
};

/* A step is a bit. */
int uart_last_step(const struct uart_format *format);
struct serial_step uart_step(const struct uart_format *format, int value, int step);

enum { SPI_STEPS_PER_BIT = 2, SPI_LAST_STEP = 16 };

struct serial_step spi_step(int mode, bool lsb_first, int value, int step);

/* What an I2C master can send, besides a byte. The first byte after a start is the address. */
enum { I2C_START = 0x200, I2C_STOP, I2C_READ_ACK, I2C_READ_NACK };

/* The clock is low for three steps of a bit and high for two, as the fast mode needs. */
enum { I2C_SET_DATA = 1, I2C_RAISE_CLOCK = 3, I2C_SAMPLE = 4, I2C_STEPS_PER_BIT = 5 };

/* The last step lowers the clock for the next item, unless it ends a stop. */
int i2c_last_step(int item);
struct serial_step i2c_step(int item, int step);

#endif
