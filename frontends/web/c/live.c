/* A module driven as time passes: by a real board on a serial port, or by a sketch on an Uno whose
 * processor src/uno.ts runs. What it is sent is listed, and recorded in the run's output. */
#include <stdlib.h>

#include "app/host/arduino.h"
#include "app/host/intel_hex.h"
#include "app/live/runner.h"
#include "app/live/serial_port.h"
#include "app/module_factory.h"
#include "frontends/web/c/bridge.h"

/* src/uno.ts: runs the processor towards that time, or starts it again. */
IMPORTED("run_uno") void page_run_uno(struct web_run *run, double until);
IMPORTED("restart_uno") void page_restart_uno(struct web_run *run);

struct web_live {
    struct runner *runner;
    struct listing *listing;

    struct serial_port port; /* for a real board, whose module is the run's own */

    struct wiring *wiring; /* for a sketch */
    struct host uno;
};

static bool open_runner(struct web_run *run, vfd *module, const struct host *host)
{
    struct web_live *live = run->live;
    struct runner_options options = {.module = module,
                                     .settings = &run->settings,
                                     .environment = &web_environment,
                                     .host = host,
                                     .real_time = true,
                                     .recording = &run->output};
    run->shown = run->module = module;
    live->listing = listing_open(module, run->settings.flow, web_print_entry, &run->listing);
    return error_if_null(live->listing, &web_error) &&
           (live->runner = runner_open(&options, &web_error));
}

void web_live_free(struct web_run *run)
{
    struct web_live *live = run->live;
    if (!live)
        return;
    listing_close(live->listing);
    runner_close(live->runner);
    if (live->wiring)
        wiring_close(live->wiring);
    else
        vfd_destroy(run->module);
    free(live);
}

/* A run of text is otherwise listed only when something else follows it. */
static void list_if_paused(struct web_run *run)
{
    vfd_status status = vfd_get_status(run->module);
    if (status.idle && (!run->live->wiring || status.received == run->received))
        listing_run_ahead(run->live->listing, run->module); /* which has nothing to run */
    run->received = status.received;
}

/* Returns how long until the next turn. */
EXPORTED double web_live_turn(struct web_run *run, double now)
{
    runner_turn(run->live->runner, (vfd_time)now);
    list_if_paused(run);
    return (double)runner_next_turn(run->live->runner) - now;
}

EXPORTED void web_live_end(struct web_run *run)
{
    if (run->live->runner)
        runner_end(run->live->runner, false);
    listing_close(run->live->listing);
    run->live->listing = NULL;
}

/* So far. It lasts until the module next moves. */
EXPORTED const char *web_live_recording(struct web_run *run)
{
    writer_putc(&run->output, '\0');
    if (run->output.failed)
        return error_if_null(NULL, &web_error);
    run->output.size--;
    return run->output.bytes;
}

/* ---- A serial port ---- */

/* The page cannot be asked for its port's bytes: it calls web_port_write() as they come. */
static void serve_nothing(void *context, vfd_time now)
{
    (void)context, (void)now;
}

EXPORTED bool web_port_open(struct web_run *run)
{
    struct web_live *live = run->live = error_if_null(calloc(1, sizeof *live), &web_error);
    vfd *module = live ? module_create(&run->settings, &web_environment, &web_error) : NULL;
    if (!module || !open_runner(run, module, NULL))
        return false;
    live->port = serial_port_new(runner_queue(live->runner), TX_SENDER_DEVICE, 0);
    runner_add_port(live->runner, (struct port){.serve = serve_nothing});
    return true;
}

/* Returns how many there was room for. */
EXPORTED size_t web_port_write(struct web_run *run, const uint8_t *bytes, size_t count)
{
    size_t room = tx_queue_room(run->live->port.queue, TX_SENDER_DEVICE);
    count = count < room ? count : room;
    serial_port_write(&run->live->port, bytes, count);
    return count;
}

EXPORTED void web_port_framing_error(struct web_run *run, bool held_low)
{
    serial_port_framing_error(&run->live->port, held_low);
}

/* The module's next byte for the board, or -1. */
EXPORTED int web_port_reply(struct web_run *run)
{
    uint8_t byte;
    return tx_queue_take_replies(run->live->port.queue, TX_SENDER_DEVICE, &byte, 1) ? byte : -1;
}

/* ---- An Uno. Its peripherals are numbered in the order of enum peripheral_kind. ---- */

enum { UNO_HERTZ = 16000000, UNO_FLASH_SIZE = 32768 };

/* The contents of its flash, until the next call. */
EXPORTED const uint8_t *web_uno_flash(const char *name, const char *hex, size_t size)
{
    static uint8_t flash[UNO_FLASH_SIZE];
    size_t used;
    bool fits = intel_hex_read(hex, size, name, flash, sizeof flash, &used, &web_error) &&
                board_check_program(board_named("uno"), flash, used, name, &web_error);
    return fits ? flash : NULL;
}

static void restart_uno(void *context)
{
    struct web_run *run = context;
    wiring_release(run->live->wiring);
    page_restart_uno(run);
}

static enum host_status run_uno(void *run, vfd_time until, struct error *error)
{
    (void)error;
    page_run_uno(run, (double)until);
    return HOST_RUNNING;
}

static void stop_uno(void *context)
{
    const struct web_run *run = context;
    wiring_stop(run->live->wiring);
}

EXPORTED bool web_uno_open(struct web_run *run)
{
    const struct board *uno = board_named("uno");
    struct web_live *live = run->live = error_if_null(calloc(1, sizeof *live), &web_error);
    if (!live ||
        !(live->wiring = wiring_open(&run->settings, &web_environment, uno, NULL, &web_error)))
        return false;
    board_add_usart(live->wiring, uno, 0);
    board_add_spi(live->wiring, uno);
    board_add_twi(live->wiring, uno);
    live->uno = (struct host){run, restart_uno, run_uno, .stop = stop_uno, .wiring = &live->wiring};
    return open_runner(run, wiring_module(live->wiring), &live->uno);
}

EXPORTED double web_uno_now(const struct web_run *run)
{
    return (double)wiring_now(run->live->wiring);
}

/* Returns when the processor must next look at its pins and peripherals. */
EXPORTED double web_uno_advance(struct web_run *run, double time)
{
    wiring_advance(run->live->wiring, (vfd_time)time);
    return (double)wiring_next_change(run->live->wiring);
}

EXPORTED void web_uno_set_port(struct web_run *run, int port, uint8_t ddr, uint8_t latch)
{
    board_set_port(run->live->wiring, port, ddr, latch);
}

/* What the port's pins read. */
EXPORTED int web_uno_read_port(const struct web_run *run, int port)
{
    int levels = 0;
    for (int bit = 0; bit < 8; bit++)
        levels |= wiring_level(run->live->wiring, 8 * port + bit) << bit;
    return levels;
}

EXPORTED void web_uno_set_usart(struct web_run *run, uint8_t ubrrh, uint8_t ubrrl, uint8_t ucsra,
                                uint8_t ucsrb, uint8_t ucsrc)
{
    board_set_usart(run->live->wiring, WIRING_UART, UNO_HERTZ, (unsigned)ubrrh << 8 | ubrrl, ucsra,
                    ucsrb, ucsrc);
}

EXPORTED void web_uno_set_spi(struct web_run *run, uint8_t spcr, uint8_t spsr)
{
    board_set_spi(run->live->wiring, WIRING_SPI, UNO_HERTZ, spcr, spsr);
}

EXPORTED void web_uno_set_twi(struct web_run *run, uint8_t twbr, uint8_t twsr, uint8_t twcr)
{
    board_set_twi(run->live->wiring, WIRING_I2C, UNO_HERTZ, twbr, twsr, twcr);
}

/* Returns whether the module is on this peripheral. The first to send may choose its link. */
EXPORTED bool web_uno_send(struct web_run *run, int peripheral, int value)
{
    struct wiring *wiring = run->live->wiring;
    wiring_send(wiring, peripheral, value);
    return wiring_is_attached(wiring, peripheral);
}

EXPORTED int web_uno_pending(const struct web_run *run, int peripheral)
{
    return wiring_pending(run->live->wiring, peripheral);
}

EXPORTED int web_uno_receive(struct web_run *run, int peripheral)
{
    return wiring_receive(run->live->wiring, peripheral);
}

/* Writes the wires to the notes. */
EXPORTED void web_uno_report(struct web_run *run)
{
    wiring_describe(run->live->wiring, &run->notes);
}
