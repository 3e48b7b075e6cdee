/* --device: a real serial port, which may be unplugged and come back. */
#include <stdio.h>

#include "frontends/common/live/port.h"
#include "platform/log.h"
#include "platform/serial_device.h"

#define RETRY_INTERVAL (100 * VFD_MS)

/* A port that has just appeared is briefly forbidden or busy, while the system sets it up. */
enum { FAILURES_TO_REPORT = 2 * VFD_SECOND / RETRY_INTERVAL };

struct device {
    struct loop *loop;
    const char *path;
    struct serial_device *device; /* NULL while it is unplugged */
    struct serial_port serial;
    vfd_time retry_at;
    int failures; /* to open it, since it was last missing */
};

static bool is_wanted(const struct options *options)
{
    return options->device;
}

static bool connect_device(struct device *port, struct error *error)
{
    bool is_missing = false;
    port->device =
        serial_device_open(port->loop, port->path, port->serial.baud, &is_missing, error);
    port->failures = port->device || is_missing ? 0 : port->failures + 1;
    return port->device;
}

static bool open_device(void *context, const struct port_setup *setup, struct error *error)
{
    struct device *port = context;
    port->loop = setup->loop;
    port->path = setup->options->device;
    port->serial = serial_port_new(setup->queue, TX_SENDER_DEVICE, 0);
    return connect_device(port, error);
}

static void close_device(void *context)
{
    struct device *port = context;
    serial_device_close(port->device);
    port->device = NULL;
}

static void watch(void *context)
{
    const struct device *port = context;
    if (port->device)
        serial_device_watch(port->device, port_room(&port->serial) > 0);
    else
        loop_wake_at(port->loop, port->retry_at);
}

static void reconnect(struct device *port, vfd_time now)
{
    struct error error;
    port->retry_at = now + RETRY_INTERVAL;
    if (connect_device(port, &error)) {
        log_message("%s is back", port->path);
        port->serial = serial_port_new(port->serial.queue, TX_SENDER_DEVICE, 0);
        tx_queue_drop_replies(port->serial.queue, TX_SENDER_DEVICE);
    } else if (port->failures == FAILURES_TO_REPORT) {
        log_message("%s", error.message);
    }
}

/* A TTL adapter's RTS pin is high when it is not asserted, as the module's pin is for BUSY. */
static void serve(void *context, vfd_time now)
{
    struct device *port = context;
    struct serial_port *serial = &port->serial;
    uint8_t bytes[PORT_CHUNK];
    size_t count;
    while (port->device && (count = serial_device_read(port->device, bytes, port_room(serial))))
        serial_port_write_marked(serial, bytes, count);
    if (port->device && serial_device_is_unplugged(port->device)) {
        close_device(port);
        log_message("%s was unplugged; waiting for it to come back", port->path);
    }
    if (!port->device && now >= port->retry_at)
        reconnect(port, now);
    count = tx_queue_take_replies(serial->queue, serial->sender, bytes, sizeof bytes);
    if (!port->device)
        return;
    serial_device_write(port->device, bytes, count);
    serial_device_set_rts(port->device, !vfd_get_status(tx_queue_module(serial->queue)).busy);
}

static void announce(const void *context, const char *lead)
{
    fputs(lead, stderr);
    log_path("the serial port ", ((const struct device *)context)->path);
}

const struct port_kind device_port = {.size = sizeof(struct device),
                                      .is_wanted = is_wanted,
                                      .open = open_device,
                                      .close = close_device,
                                      .watch = watch,
                                      .serve = serve,
                                      .announce = announce};
