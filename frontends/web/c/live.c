/* A module driven as time passes: by a real board on a serial port, or by a sketch on an Arduino
 * whose processor src/avr.ts runs. What it is sent is listed, and recorded in the run's output. */
#include <stdlib.h>

#include "app/host/arduino.h"
#include "app/host/inputs.h"
#include "app/host/intel_hex.h"
#include "app/live/runner.h"
#include "app/live/serial_port.h"
#include "app/module_factory.h"
#include "frontends/web/c/bridge.h"
#include "util/minmax.h"

/* src/sketch.ts: runs the processor towards that time, and gives false if it has crashed; or starts
 * it again. */
IMPORTED("run_avr") bool page_run_avr(struct web_run *run, double until);
IMPORTED("restart_avr") void page_restart_avr(struct web_run *run);

struct web_live {
    struct runner *runner;
    struct listing *listing;
    uint64_t received; /* by the module, at the end of the last turn */

    struct serial_port port; /* for a real board, whose module is the run's own */

    const struct board *board; /* for a sketch, as are the rest */
    const char *name;
    struct wiring *wiring;
    struct host avr;
    bool has_crashed;
    uint8_t flash[];
};

static bool open_runner(struct web_run *run, vfd *module, const struct host *host)
{
    struct web_live *live = run->live;
    struct runner_options options = {.module = module,
                                     .settings = &run->settings,
                                     .environment = &web_environment,
                                     .host = host,
                                     .name = run->live->name,
                                     .real_time = true,
                                     .recording = &run->output,
                                     .notes = &run->notes};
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

const struct advice *web_live_suggestion(const struct web_run *run)
{
    return run->live && run->live->runner ? runner_suggestion(run->live->runner) : NULL;
}

const struct board *web_live_board(const struct web_run *run)
{
    return run->live ? run->live->board : NULL;
}

/* A run of text is otherwise listed only when something else follows it. */
static void list_if_paused(struct web_run *run)
{
    vfd_status status = vfd_get_status(run->module);
    if (status.idle && (!run->live->wiring || status.received == run->live->received))
        listing_run_ahead(run->live->listing, run->module); /* which has nothing to run */
    run->live->received = status.received;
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

/* ---- An Arduino. Its peripherals are numbered from 0: SPI, TWI, and then each USART. ---- */

enum { HERTZ = 16000000, LARGEST_FLASH = 256 << 10, ADC_FULL_SCALE = 1023 };
enum { SPI, TWI };

/* A Nano stands for the Uno too, which has the same chip with two pins fewer. */
static const struct board *board_for(const uint8_t *flash, size_t used, const char *name)
{
    static const char *const boards[] = {"nano", "mega"};
    for (size_t i = 0; i < COUNT(boards); i++)
        if (board_check_program(board_named(boards[i]), flash, used, name, &web_error))
            return board_named(boards[i]);
    error_set(&web_error,
              "%s is not for an Uno, a Nano or a Mega 2560, and this page runs no other board. The "
              "program's `vfdemu avr` runs a Leonardo, a Micro and most other AVR chips, and "
              "`vfdemu sketch` runs the source of a sketch for any board.",
              name);
    return NULL;
}

/* Returns the name of the chip that the program is for. */
EXPORTED const char *web_avr_load(struct web_run *run, const char *name, const char *hex,
                                  size_t size)
{
    struct web_live *live = run->live =
        error_if_null(calloc(1, sizeof *live + LARGEST_FLASH), &web_error);
    size_t used;
    if (live && intel_hex_read(hex, size, name, live->flash, LARGEST_FLASH, &used, &web_error))
        live->board = board_for(live->flash, used, name);
    return live && live->board && (live->name = web_keep(run, name)) ? live->board->chip : NULL;
}

EXPORTED const uint8_t *web_avr_flash(const struct web_run *run)
{
    return run->live->flash;
}

static void restart_avr(void *context)
{
    struct web_run *run = context;
    wiring_release(run->live->wiring);
    page_restart_avr(run);
}

static enum host_status run_avr(void *context, vfd_time until, struct error *error)
{
    struct web_run *run = context;
    run->live->has_crashed = !page_run_avr(run, (double)until);
    if (!run->live->has_crashed)
        return HOST_RUNNING;
    error_set(error, "the sketch has crashed");
    return HOST_FAILED;
}

static void stop_avr(void *context)
{
    const struct web_run *run = context;
    if (!run->live->has_crashed)
        wiring_stop(run->live->wiring);
}

static void print_byte(void *printed, uint8_t byte)
{
    writer_putc(printed, byte);
}

EXPORTED bool web_avr_open(struct web_run *run, int usart_count)
{
    struct web_live *live = run->live;
    live->wiring = wiring_open(&run->settings, &web_environment, live->board, NULL, &web_error);
    if (!live->wiring)
        return false;
    board_add_spi(live->wiring, live->board);
    board_add_twi(live->wiring, live->board);
    for (int i = 0; i < usart_count; i++)
        board_add_usart(live->wiring, live->board, i);
    wiring_set_monitor(live->wiring, print_byte, &run->printed);
    live->avr = (struct host){run, restart_avr, run_avr, .stop = stop_avr, .wiring = &live->wiring};
    return open_runner(run, wiring_module(live->wiring), &live->avr);
}

EXPORTED double web_avr_now(const struct web_run *run)
{
    return (double)wiring_now(run->live->wiring);
}

/* Returns when the processor must next look at its pins and peripherals. */
EXPORTED double web_avr_advance(struct web_run *run, double time)
{
    wiring_advance(run->live->wiring, (vfd_time)time);
    return (double)wiring_next_change(run->live->wiring);
}

EXPORTED void web_avr_set_port(struct web_run *run, int port, uint8_t ddr, uint8_t latch)
{
    board_set_port(run->live->wiring, port, ddr, latch);
}

/* What the port's pins read. */
EXPORTED int web_avr_read_port(const struct web_run *run, int port)
{
    int levels = 0;
    for (int bit = 0; bit < 8; bit++)
        levels |= wiring_level(run->live->wiring, 8 * port + bit) << bit;
    return levels;
}

EXPORTED bool web_avr_seeks_wires(const struct web_run *run)
{
    return wiring_follows_all_lines(run->live->wiring);
}

/* Meanwhile, the pin that the instruction at `pc` is about to test may prove to be BUSY. */
EXPORTED void web_avr_note_read(struct web_run *run, int port, size_t pc, const uint8_t *registers)
{
    int bit = board_bit_being_tested(run->live->flash, LARGEST_FLASH, pc, registers);
    if (bit >= 0)
        wiring_note_read(run->live->wiring, 8 * port + bit);
}

EXPORTED void web_avr_set_usart(struct web_run *run, int usart, uint8_t ubrrh, uint8_t ubrrl,
                                uint8_t ucsra, uint8_t ucsrb, uint8_t ucsrc)
{
    board_set_usart(run->live->wiring, usart, HERTZ, (unsigned)ubrrh << 8 | ubrrl, ucsra, ucsrb,
                    ucsrc);
}

EXPORTED void web_avr_set_spi(struct web_run *run, uint8_t spcr, uint8_t spsr)
{
    board_set_spi(run->live->wiring, SPI, HERTZ, spcr, spsr);
}

EXPORTED void web_avr_set_twi(struct web_run *run, uint8_t twbr, uint8_t twsr, uint8_t twcr)
{
    board_set_twi(run->live->wiring, TWI, HERTZ, twbr, twsr, twcr);
}

EXPORTED int web_avr_read_analog(struct web_run *run, unsigned channel)
{
    return inputs_read_analog(run->live->wiring, board_adc_pin(run->live->board, channel),
                              ADC_FULL_SCALE);
}

EXPORTED void web_avr_send(struct web_run *run, int peripheral, int value)
{
    wiring_send(run->live->wiring, peripheral, value);
}

EXPORTED int web_avr_pending(const struct web_run *run, int peripheral)
{
    return wiring_pending(run->live->wiring, peripheral);
}

EXPORTED int web_avr_receive(struct web_run *run, int peripheral)
{
    return wiring_receive(run->live->wiring, peripheral);
}

/* As the setting `input`, but from now on. */
EXPORTED bool web_avr_set_input(struct web_run *run, const char *text)
{
    return inputs_set(run->live->wiring, text, &web_error);
}

EXPORTED void web_avr_press(struct web_run *run, size_t button, bool down)
{
    inputs_press(run->live->wiring, button, down);
}

/* The glass then waits, until the wires have been found. */
EXPORTED bool web_avr_is_ahead(const struct web_run *run)
{
    return wiring_is_ahead(run->live->wiring);
}

/* Adds to the notes what the sketch has missed, and returns its wires. */
EXPORTED const char *web_avr_report(struct web_run *run)
{
    static struct writer wires;
    for (struct error note; inputs_take_note(run->live->wiring, false, &note);)
        writer_printf(&run->notes, "%s\n", note.message);
    wires.size = 0;
    wiring_describe(run->live->wiring, &wires);
    writer_putc(&wires, '\0');
    return wires.failed ? "" : wires.bytes;
}
