/* A real serial port, such as a USB adapter, which may be unplugged at any time. Nothing blocks. */
#ifndef PLATFORM_SERIAL_DEVICE_H
#define PLATFORM_SERIAL_DEVICE_H

#include "platform/pollset.h"

struct serial_device;

/* Sets any terminal to raw 8N1 with no flow control. `mark_errors` is POSIX's PARMRK. */
bool serial_make_raw(int descriptor, uint32_t baud, bool mark_errors);

/* Opens it raw, with errors marked, and for our use alone. */
struct serial_device *serial_device_open(const char *path, uint32_t baud, struct error *error);
void serial_device_close(struct serial_device *device);
void serial_device_watch(const struct serial_device *device, bool wants_input,
                         struct pollset *pollset);

/* Call on every turn. It notices unplugging, tries to open the path again, and tells the user of
 * both. Returns true when the device has just come back. */
bool serial_device_reconnect(struct serial_device *device, uint64_t now);

/* Returns 0 if nothing is waiting. */
size_t serial_device_read(struct serial_device *device, uint8_t *bytes, size_t capacity);

/* Bytes are lost while it is unplugged, or if its buffer is full. */
void serial_device_write(struct serial_device *device, const uint8_t *bytes, size_t count);

/* Does nothing on a port with no modem lines. */
void serial_device_set_rts(struct serial_device *device, bool asserted);

#endif
