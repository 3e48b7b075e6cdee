/* A real serial port, such as a USB adapter, which may be unplugged at any time. Nothing blocks. */
#ifndef PLATFORM_SERIAL_DEVICE_H
#define PLATFORM_SERIAL_DEVICE_H

#include <stddef.h>

#include "platform/loop.h"

struct serial_device;

/* Opens it raw and for our use alone, with errors marked as serial_port_write_marked() expects.
 * After a failure, `is_missing` says whether there is no such port at all. */
struct serial_device *serial_device_open(struct loop *loop, const char *path, uint32_t baud,
                                         bool *is_missing, struct error *error);
void serial_device_close(struct serial_device *device);

/* Unplugging wakes the loop even if input is not wanted. */
void serial_device_watch(const struct serial_device *device, bool wants_input);
bool serial_device_is_unplugged(const struct serial_device *device);

/* Returns 0 if nothing is waiting. */
size_t serial_device_read(struct serial_device *device, uint8_t *bytes, size_t capacity);

/* Bytes are lost if its buffer is full. */
void serial_device_write(struct serial_device *device, const uint8_t *bytes, size_t count);

/* Does nothing on a port with no modem lines. */
void serial_device_set_rts(struct serial_device *device, bool asserted);

#endif
