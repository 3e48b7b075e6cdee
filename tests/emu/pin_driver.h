/* A host that drives the pins itself. */
#ifndef TESTS_EMU_PIN_DRIVER_H
#define TESTS_EMU_PIN_DRIVER_H

#include "vfdemu.h"

struct host {
    vfd *module;
    vfd_time edge_interval; /* between its edges on a clocked link */
    uint32_t baud;          /* on the async one */
    bool inverts;
    bool honours_busy; /* it waits for BUSY before each byte */
};

/* A host that honours BUSY and meets every timing limit. The module is the caller's to destroy. */
struct host make_host(vfd_config config);

/* Waits, then sets these pins to these levels. */
void drive(struct host *host, vfd_time wait, vfd_pins pins, vfd_pins levels);

bool pin_is_high(const struct host *host, vfd_time wait, vfd_pins pin);

void send_async(struct host *host, uint8_t byte);

/* Returns what came back on SOUT. The clock idles at whatever level it has now. */
uint8_t send_sync(struct host *host, uint8_t byte);

/* Each byte of I²C returns whether it was acknowledged. The host waits for a stretched clock. */
bool i2c_start(struct host *host, uint8_t address_and_direction);
bool i2c_write(struct host *host, uint8_t byte);
void i2c_stop(struct host *host);

/* One strobe, on whichever bus the module has. */
void strobe_write(struct host *host, bool rs, uint8_t lines);
uint8_t strobe_read(struct host *host, bool rs);

/* Over the module's own link. On the 7806's bus they are all data. */
void send_by_pins(struct host *host, const void *bytes, size_t count);

#endif
