/* The buses and the clock that lie under Arduino's classes, for C: a driver for another framework
 * needs only stubs that call these. Each call takes as long as it would on a chip. */
#ifndef VFDEMU_SKETCH_H
#define VFDEMU_SKETCH_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* ---- Time, in nanoseconds from the start ---- */

uint64_t sketch_now(void);
void sketch_spend(uint64_t duration); /* as a busy loop does */
void sketch_sleep(uint64_t duration); /* other tasks may run meanwhile */

/* The time of a call that only looks. It grows, up to 50 us, while the sketch does nothing else. */
void sketch_poll(void);

/* Sets time() to this computer's, as a time server would. The zone is a value for TZ. */
void sketch_set_calendar(const char *zone);

/* ---- Tasks, which change over only when one sleeps or polls ---- */

struct sketch_task *sketch_task_start(void (*function)(void *context), void *context);
struct sketch_task *sketch_task_current(void);
void sketch_task_suspend(struct sketch_task *task, bool suspended);

/* ---- Buses ---- */

/* Give the first four fields, and leave the rest zero. A pin may be -1, and the pins are fixed from
 * the first `begin`. Until then, and after sketch_bus_end(), nothing is sent. */
struct sketch_bus {
    const char *name;       /* for messages */
    int data, clock, input; /* TX, MOSI or SDA; SCK or SCL; RX or MISO */
    struct sketch_bus_state *state;
};

void sketch_bus_end(struct sketch_bus *bus);

/* The format is one such as SERIAL_8N1. A USB port is a UART that can only reach the console. */
void sketch_uart_begin(struct sketch_bus *uart, uint32_t baud, uint32_t format, bool inverted);
void sketch_usb_begin(struct sketch_bus *uart);
void sketch_uart_write(struct sketch_bus *uart, uint8_t byte); /* waits for room in the buffer */
int sketch_uart_room(struct sketch_bus *uart);
void sketch_uart_flush(struct sketch_bus *uart);

/* These give -1 if there is no byte. */
int sketch_uart_available(struct sketch_bus *uart);
int sketch_uart_peek(struct sketch_bus *uart);
int sketch_uart_read(struct sketch_bus *uart);

void sketch_spi_begin(struct sketch_bus *spi, uint32_t hertz, int mode, bool lsb_first);
uint8_t sketch_spi_transfer(struct sketch_bus *spi, uint8_t byte);

/* Writing returns what Wire.endTransmission() does: 0 for success. Reading returns the count. */
void sketch_i2c_begin(struct sketch_bus *i2c, uint32_t hertz);
int sketch_i2c_write(struct sketch_bus *i2c, int address, const uint8_t *bytes, size_t count,
                     bool stop);
size_t sketch_i2c_read(struct sketch_bus *i2c, int address, uint8_t *bytes, size_t count,
                       bool stop);

/* 4,096 bytes, erased to FFh when vfdemu starts. */
uint8_t *sketch_eeprom(void);

#ifdef __cplusplus
}
#endif

#endif
