/* A module driven as time passes: by a real board on a serial port, or by a sketch on an Uno whose
 * processor src/uno.ts runs. What it is sent is listed, and recorded in the run's output. */
#include <stdlib.h>

#include "app/host/arduino.h"
#include "app/host/intel_hex.h"
#include "app/live/live_clock.h"
#include "app/live/recorder.h"
#include "app/live/serial_port.h"
#include "app/module_factory.h"
#include "frontends/web/c/bridge.h"

struct web_live {
    struct listing *listing;
    struct recorder recorder;

    /* Either these, */
    struct live_clock clock;
    struct serial_port port;

    /* or this. */
    struct wiring *wiring;
};

static void stop_listening(struct web_live *live)
{
    listing_close(live->listing);
    if (live->recorder.module)
        recorder_end(&live->recorder);
    live->listing = NULL;
    live->recorder.module = NULL;
}

static bool listen_to(struct web_run *run, vfd *module)
{
    struct trace_header header = module_header(module, &run->settings, &web_environment);
    stop_listening(run->live);
    run->output.size = 0;
    run->shown = run->module = module;
    recorder_begin(&run->live->recorder, module, &header, &run->output);
    run->live->listing = listing_open(module, run->settings.flow, web_print_entry, &run->listing);
    return error_if_null(run->live->listing, &web_error);
}

/* A run of text is otherwise listed only when something else follows it. */
static void list_if_idle(struct web_run *run)
{
    if (run->live->listing && vfd_get_status(run->module).idle)
        listing_run_ahead(run->live->listing, run->module); /* which has nothing to run */
}

void web_live_free(struct web_live *live)
{
    if (!live)
        return;
    stop_listening(live);
    if (live->wiring)
        wiring_close(live->wiring);
    if (live->clock.queue) {
        vfd *module = tx_queue_module(live->clock.queue);
        tx_queue_free(live->clock.queue);
        vfd_destroy(module);
    }
    free(live);
}

EXPORTED void web_live_end(struct web_run *run)
{
    if (run->live->wiring)
        wiring_stop(run->live->wiring);
    else
        live_clock_finish(&run->live->clock, VFD_NEVER);
    stop_listening(run->live);
}

/* So far. It lasts until the module next moves. */
EXPORTED const char *web_live_recording(struct web_run *run)
{
    recorder_end_line(&run->live->recorder);
    writer_putc(&run->output, '\0');
    if (run->output.failed)
        return error_if_null(NULL, &web_error);
    run->output.size--;
    return run->output.bytes;
}

/* ---- A serial port ---- */

EXPORTED bool web_port_open(struct web_run *run)
{
    struct web_live *live = run->live = error_if_null(calloc(1, sizeof *live), &web_error);
    vfd *module = live ? module_create(&run->settings, &web_environment, &web_error) : NULL;
    if (!module)
        return false;
    live->clock.queue = error_if_null(tx_queue_new(module, run->settings.flow), &web_error);
    if (!live->clock.queue) {
        vfd_destroy(module);
        return false;
    }
    live->port = serial_port_new(live->clock.queue, TX_SENDER_DEVICE, 0);
    return listen_to(run, module);
}

/* Returns how many there was room for. */
EXPORTED size_t web_port_write(struct web_run *run, const uint8_t *bytes, size_t count)
{
    size_t room = tx_queue_room(run->live->clock.queue, TX_SENDER_DEVICE);
    count = count < room ? count : room;
    serial_port_write(&run->live->port, bytes, count);
    return count;
}

EXPORTED void web_port_framing_error(struct web_run *run, bool held_low)
{
    serial_port_framing_error(&run->live->port, held_low);
}

/* Returns when it is next worth calling. */
EXPORTED double web_port_advance(struct web_run *run, double time)
{
    live_clock_advance(&run->live->clock, (vfd_time)time);
    list_if_idle(run);
    return (double)live_clock_next_change(&run->live->clock);
}

/* The module's next byte for the board, or -1. */
EXPORTED int web_port_reply(struct web_run *run)
{
    uint8_t byte;
    return tx_queue_take_replies(run->live->clock.queue, TX_SENDER_DEVICE, &byte, 1) ? byte : -1;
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
    return listen_to(run, wiring_module(live->wiring));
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
        levels |= wiring_read(run->live->wiring, 8 * port + bit) << bit;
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
    vfd_link link = vfd_get_info(run->module)->link;
    wiring_send(wiring, peripheral, value);
    if (vfd_get_info(run->module)->link != link)
        listen_to(run, wiring_module(wiring));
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

/* Brings the listing up to date if the sketch has paused, and writes the wires to the notes. */
EXPORTED void web_uno_report(struct web_run *run)
{
    uint64_t received = vfd_get_status(run->module).received;
    if (received == run->received)
        list_if_idle(run);
    run->received = received;
    wiring_describe(run->live->wiring, &run->notes);
}
