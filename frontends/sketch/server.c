/* Nothing that is read from the shared memory is trusted. */
#include "frontends/sketch/server.h"

#include <stdio.h>
#include <string.h>

#include "app/host/inputs.h"
#include "util/minmax.h"

/* A real board may take this much longer over a call than we assume: as long as an Uno's
 * digitalWrite(), or as a driver may need to begin an I2C transfer. */
#define CALL_LEEWAY (5 * VFD_US)
#define I2C_LEEWAY (50 * VFD_US)

_Static_assert((int)PIN_PULLED_UP == LINE_PULLED_UP && (int)BUS_I2C == WIRING_I2C &&
                   (int)ITEM_START == I2C_START && (int)ITEM_READ_NACK == I2C_READ_NACK,
               "calls.h must agree with wiring.h");

void server_begin(struct server *server)
{
    memset(server->shared, 0, offsetof(struct sketch_shared, eeprom));
    server->start = server->horizon = wiring_now(server->wiring);
    server->done = 0;
    for (size_t i = 0; i < SKETCH_PINS; i++)
        server->lines[i] = NO_LINE;
    for (size_t i = 0; i < SKETCH_BUSES; i++)
        server->buses[i] = (struct server_bus){.peripheral = NO_PERIPHERAL, .input = NO_LINE};
}

void server_set_horizon(struct server *server, vfd_time horizon)
{
    server->horizon = time_max(server->horizon, horizon);
    server->shared->horizon = server->horizon - server->start;
}

static void advance(const struct server *server, uint64_t sketch_time)
{
    wiring_advance(server->wiring,
                   server->start + time_min(sketch_time, server->horizon - server->start));
}

static int line_of(struct server *server, uint32_t pin, bool is_analog)
{
    if (pin >= SKETCH_PINS - 1)
        return NO_LINE;
    if (server->lines[pin] == NO_LINE)
        server->lines[pin] =
            wiring_line(server->wiring, sketch_board_pin_name(server->board, pin, is_analog).text);
    return server->lines[pin];
}

/* ---- Actions ---- */

/* Objects of one class have one name, so the second is told from the first by its number. */
static void add_bus(struct server *server, uint32_t unit, const int32_t arguments[4])
{
    char(*names)[16] = server->shared->bus_names, name[32];
    int number = 1, lines[3];
    for (uint32_t i = 0; i < unit; i++)
        number += strncmp(names[i], names[unit], sizeof *names) == 0;
    snprintf(name, sizeof name, number > 1 ? "%.15s%d" : "%.15s", names[unit], number);
    for (size_t i = 0; i < COUNT(lines); i++)
        lines[i] = line_of(server, (uint32_t)arguments[i + 1], false);
    server->buses[unit] = (struct server_bus){
        .kind = (enum sketch_bus_kind)arguments[0],
        .peripheral = wiring_add(server->wiring, (enum peripheral_kind)arguments[0], name, lines[0],
                                 lines[1], lines[2], NO_LINE),
        .input = lines[2],
        .is_monitor = strcmp(name, "Serial") == 0};
    char input[40];
    snprintf(input, sizeof input, "%s.%s", name, arguments[0] == BUS_SPI ? "MISO" : "RX");
    if (lines[2] == NO_LINE && arguments[0] <= BUS_SPI) /* the wiring has named one */
        server->buses[unit].input = wiring_line(server->wiring, input);
}

static void set_uart(struct wiring *wiring, int uart, const int32_t arguments[4])
{
    static const enum parity parities[] = {PARITY_NONE, PARITY_NONE, PARITY_EVEN, PARITY_ODD};
    int format = arguments[1];
    wiring_set_uart(wiring, uart, arguments[0], 5 + (format >> 1 & 3), parities[format >> 4 & 3],
                    1 + (format >> 3 & 1), arguments[2]);
}

/* What SPI has received and nobody has asked for is dropped, or it would fill the queue. */
static void send(struct server *server, const struct server_bus *bus, int value)
{
    while (bus->kind == BUS_SPI && wiring_receive(server->wiring, bus->peripheral) >= 0)
        continue;
    wiring_send(server->wiring, bus->peripheral, value);
    if (bus->kind == BUS_USB)
        console_write(server->console, (uint8_t)value);
}

static void act(struct server *server, const struct sketch_call *call)
{
    struct wiring *wiring = server->wiring;
    const struct server_bus *bus = &server->buses[call->unit % SKETCH_BUSES];
    const int32_t *arguments = call->arguments;
    bool starts_i2c = call->op == OP_SEND && arguments[0] == ITEM_START;
    wiring_allow_delay(wiring, starts_i2c ? I2C_LEEWAY : CALL_LEEWAY);
    if (call->op == OP_DRIVE && (uint32_t)arguments[0] <= PIN_PULLED_UP)
        wiring_drive(wiring, line_of(server, call->unit, false), (enum line_level)arguments[0]);
    else if (call->op == OP_ADD_BUS)
        add_bus(server, call->unit % SKETCH_BUSES, arguments);
    else if (call->op == OP_SET_UART)
        set_uart(wiring, bus->peripheral, arguments);
    else if (call->op == OP_SET_SPI)
        wiring_set_spi(wiring, bus->peripheral, arguments[0], arguments[1], arguments[2]);
    else if (call->op == OP_SET_I2C)
        wiring_set_i2c(wiring, bus->peripheral, arguments[0]);
    else if (call->op == OP_SET_ADC)
        server->full_scale = arguments[0];
    else if (call->op == OP_TURN_OFF)
        wiring_turn_off(wiring, bus->peripheral);
    else if (call->op == OP_SEND)
        send(server, bus, arguments[0]);
}

/* The pins of one write to a port register have one time, and so change together. */
void server_catch_up(struct server *server)
{
    struct sketch_shared *shared = server->shared;
    uint64_t now = shared->now; /* first, so that no call which comes later is earlier than it */
    uint64_t last = UINT64_MAX;
    for (uint32_t count = shared->call_count;
         server->done < count && server->done < SKETCH_CALLS;) {
        struct sketch_call call = shared->calls[server->done++];
        if (call.time != last)
            advance(server, last = call.time);
        if (call.op < OP_FLUSH)
            act(server, &call);
    }
    advance(server, now);
}

/* ---- Questions ---- */

static struct sketch_call question_of(const struct server *server)
{
    return server->done ? server->shared->calls[server->done - 1] : (struct sketch_call){0};
}

bool server_is_at_horizon(const struct server *server)
{
    return question_of(server).op == OP_WAIT;
}

static int receive(const struct server *server, const struct server_bus *bus)
{
    int value = wiring_receive(server->wiring, bus->peripheral);
    bool reads_console = bus->is_monitor && !wiring_is_wired(server->wiring, bus->input);
    return value < 0 && reads_console ? console_read(server->console) : value;
}

static int finish(const struct server *server, const struct server_bus *bus)
{
    int last = -1;
    if (!wiring_flush(server->wiring, bus->peripheral, server->horizon))
        return SKETCH_UNFINISHED;
    for (int value; (value = wiring_receive(server->wiring, bus->peripheral)) >= 0;)
        last = value;
    return last;
}

void server_answer(struct server *server)
{
    struct wiring *wiring = server->wiring;
    struct sketch_call call = question_of(server);
    const struct server_bus *bus = &server->buses[call.unit % SKETCH_BUSES];
    bool is_pin = call.op == OP_READ || call.op == OP_READ_ANALOG;
    int line = is_pin ? line_of(server, call.unit, call.op == OP_READ_ANALOG) : bus->input;
    int value = call.op == OP_READ          ? wiring_read(wiring, line)
                : call.op == OP_READ_ANALOG ? inputs_read_analog(wiring, line, server->full_scale)
                : call.op == OP_RECEIVE     ? receive(server, bus)
                : call.op == OP_FINISH      ? finish(server, bus)
                                            : 0;
    bool is_from_module = wiring_is_wired(wiring, line);
    vfd_time change = is_from_module ? wiring_next_change(wiring) : inputs_next_change(wiring);
    if (call.op == OP_RECEIVE && value >= 0)
        change = server->start;
    server->shared->answer =
        (struct sketch_answer){.time = wiring_now(wiring) - server->start,
                               .holds_until = time_min(change, server->horizon) - server->start,
                               .value = value,
                               .is_from_module = is_from_module};
    server->shared->call_count = server->done = 0;
}

bool server_drain(struct server *server, vfd_time until)
{
    for (size_t i = 0; i < SKETCH_BUSES; i++)
        if (!wiring_flush(server->wiring, server->buses[i].peripheral, until))
            return false;
    return vfd_finish(wiring_module(server->wiring), until);
}
