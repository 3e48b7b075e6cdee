/* The core, its ports and its time. */
#include <avr_eeprom.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "app/host/inputs.h"
#include "frontends/avr/chip_internal.h"
#include "platform/process.h"
#include "util/duration.h"
#include "util/minmax.h"

/* simavr makes a wild access before it reports one, so each memory gets every address there is. */
enum { DATA_SPACE = 1 << 16, FLASH_SPACE = 1 << 25 };

enum { SUPPLY_MILLIVOLTS = 5000, CYCLES_PER_CALL = 1000 };

/* ---- Time ---- */

static vfd_time time_now(const struct chip *chip)
{
    uint64_t cycle = chip->avr->cycle - chip->first_cycle, hertz = chip->avr->frequency;
    return chip->origin + cycle / hertz * VFD_SECOND + cycle % hertz * VFD_SECOND / hertz;
}

static avr_cycle_count_t first_cycle_at(const struct chip *chip, vfd_time time)
{
    uint64_t since = time - time_min(time, chip->origin), hertz = chip->avr->frequency;
    return chip->first_cycle + since / VFD_SECOND * hertz +
           (since % VFD_SECOND * hertz + VFD_SECOND - 1) / VFD_SECOND;
}

/* The last instruction of a run may end after `until`. */
void chip_catch_up(struct chip *chip)
{
    wiring_advance(chip->wiring, time_min(time_now(chip), chip->until));
}

static avr_cycle_count_t on_wake(avr_t *avr, avr_cycle_count_t when, void *context)
{
    struct chip *chip = context;
    (void)avr, (void)when;
    chip->wake_time = VFD_NEVER;
    chip_follow(chip);
    return 0;
}

/* Waking at `until` too keeps a sleeping core from skipping past it. */
static void wake_at(struct chip *chip, vfd_time time)
{
    time = time_min(time, chip->until);
    if (time >= chip->wake_time)
        return;
    chip->wake_time = time;
    avr_cycle_count_t now = chip->avr->cycle, cycle = time_max(first_cycle_at(chip, time), now + 1);
    avr_cycle_timer_register(chip->avr, cycle - now, on_wake, chip);
}

/* The TWI takes the new rate at its next step. */
void chip_divide_clock(struct chip *chip, unsigned divisor)
{
    uint32_t hertz = chip->hertz > divisor ? chip->hertz / divisor : 1;
    if (hertz == chip->avr->frequency)
        return;
    chip_catch_up(chip);
    chip->origin = time_now(chip);
    chip->first_cycle = chip->avr->cycle;
    chip->avr->frequency = hertz;
    chip->last_cycle = first_cycle_at(chip, chip->until);
    for (struct usart *usart = chip->usarts; usart < chip->usarts + AVR_USARTS; usart++)
        if (usart->unit)
            usart_configure(usart);
    if (chip->spi.unit)
        spi_configure(&chip->spi);
    chip->wake_time = VFD_NEVER;
    chip_follow(chip);
}

/* ---- Ports ---- */

static int first_line(const struct pin_port *port)
{
    return (port->unit->name - 'A') * 8;
}

/* Once INTn's pin falls, simavr requests a low-level interrupt in every cycle until it rises, even
 * if the firmware goes on to ask for edges. So that is allowed only where one is enabled now. */
static void allow_level_interrupts(const struct chip *chip)
{
    avr_extint_t *unit = chip->external_interrupts;
    for (int i = 0; unit && i < EXTINT_COUNT; i++)
        unit->eint[i].strict_lvl_trig = avr_regbit_get(chip->avr, unit->eint[i].vector.enable) != 0;
}

/* The interrupt lines drive the pin-change interrupts, but drop a level that they had before. So
 * the register is set as well. The external levels keep the chip's pull-ups from overriding them.
 */
static void show_levels(struct pin_port *port)
{
    const struct wiring *wiring = port->chip->wiring;
    uint8_t *data = port->chip->avr->data;
    unsigned driven = 0, levels = 0;
    port->is_wired = false;
    for (int bit = 0; bit < 8; bit++) {
        int line = first_line(port) + bit;
        bool has_input = inputs_use_line(wiring, line);
        if (!has_input && !wiring_is_wired(wiring, line))
            continue;
        port->is_wired = true;
        port->inputs |= (uint8_t)(has_input << bit);
        enum line_level level = wiring_sense(wiring, line);
        if (has_input)
            level = wiring_level(wiring, line) ? LINE_HIGH : LINE_LOW;
        if (level == LINE_FLOATING || data[port->unit->r_ddr] >> bit & 1)
            continue;
        driven |= 1U << bit;
        levels |= (unsigned)(level == LINE_HIGH) << bit;
        avr_raise_irq(port->unit->io.irq + IOPORT_IRQ_PIN0 + bit, level == LINE_HIGH);
    }
    data[port->unit->r_pin] = (uint8_t)((data[port->unit->r_pin] & ~driven) | levels);
    port->unit->external.pull_mask = (uint8_t)driven;
    port->unit->external.pull_value = (uint8_t)levels;
}

static void on_port_write(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    struct pin_port *port = context;
    avr_ioport_t *unit = port->unit;
    uint8_t directions = avr->data[unit->r_ddr], latch = avr->data[unit->r_port];
    avr_io_write_t write = address == unit->r_port  ? port->write_port
                           : address == unit->r_ddr ? port->write_ddr
                                                    : port->write_pin;
    write(avr, address, value, unit);
    bool turns = directions != avr->data[unit->r_ddr];
    if (!turns && (latch == avr->data[unit->r_port] ||
                   (!port->is_wired && !wiring_follows_all_lines(port->chip->wiring))))
        return;
    chip_catch_up(port->chip);
    board_set_port(port->chip->wiring, unit->name - 'A', avr->data[unit->r_ddr],
                   avr->data[unit->r_port]);
    if (port->is_wired && (turns || (latch ^ avr->data[unit->r_port]) & port->inputs))
        show_levels(port);
    if (port->is_wired || port->chip->sense_count != wiring_sense_count(port->chip->wiring))
        chip_follow(port->chip);
}

static uint8_t on_pin_read(avr_t *avr, avr_io_addr_t address, void *context)
{
    struct pin_port *port = context;
    struct chip *chip = port->chip;
    int bit = wiring_follows_all_lines(chip->wiring)
                  ? board_bit_being_tested(avr->flash, avr->flashend + 1, avr->pc, avr->data)
                  : -1;
    if (bit >= 0) {
        chip_catch_up(chip);
        wiring_note_read(chip->wiring, first_line(port) + bit);
        if (chip->sense_count != wiring_sense_count(chip->wiring))
            chip_follow(chip);
    }
    return port->read_pin(avr, address, port->unit);
}

static avr_io_write_t intercept_writes(avr_t *avr, avr_io_addr_t address, struct pin_port *port)
{
    avr_io_write_t before = avr->io[AVR_DATA_TO_IO(address)].w.c;
    avr->io[AVR_DATA_TO_IO(address)].w.c = on_port_write;
    avr->io[AVR_DATA_TO_IO(address)].w.param = port;
    return before;
}

static void port_connect(struct chip *chip, avr_ioport_t *unit)
{
    struct pin_port *port = &chip->ports[unit->name - 'A'];
    *port = (struct pin_port){.chip = chip, .unit = unit};
    port->write_port = intercept_writes(chip->avr, unit->r_port, port);
    port->write_ddr = intercept_writes(chip->avr, unit->r_ddr, port);
    port->write_pin = intercept_writes(chip->avr, unit->r_pin, port);
    port->read_pin = chip->avr->io[AVR_DATA_TO_IO(unit->r_pin)].r.c;
    chip->avr->io[AVR_DATA_TO_IO(unit->r_pin)].r.c = on_pin_read;
    chip->avr->io[AVR_DATA_TO_IO(unit->r_pin)].r.param = port;
}

/* ---- For the peripherals ---- */

void chip_follow(struct chip *chip)
{
    vfd_time next = VFD_NEVER;
    chip_catch_up(chip);
    for (struct usart *usart = chip->usarts; usart < chip->usarts + AVR_USARTS; usart++)
        if (usart->unit)
            next = time_min(next, usart_follow(usart));
    if (chip->spi.unit)
        spi_follow(&chip->spi);
    if (chip->twi.unit)
        twi_follow(&chip->twi);
    if (chip->sense_count != wiring_sense_count(chip->wiring)) {
        chip->sense_count = wiring_sense_count(chip->wiring);
        allow_level_interrupts(chip);
        for (struct pin_port *port = chip->ports; port < chip->ports + AVR_PORTS; port++)
            if (port->unit)
                show_levels(port);
    }
    wake_at(chip, time_min(next, wiring_next_change(chip->wiring)));
}

void chip_take_register(struct chip *chip, unsigned address, avr_io_read_t read,
                        avr_io_write_t write, void *context)
{
    if (!address)
        return;
    unsigned index = AVR_DATA_TO_IO(address);
    chip->avr->io[index].r.c = read;
    chip->avr->io[index].w.c = write;
    chip->avr->io[index].r.param = chip->avr->io[index].w.param = context;
}

/* A withdrawn request stays in simavr's queue, which would overflow if it were queued again. */
static bool is_queued(const avr_t *avr, const avr_int_vector_t *vector)
{
    const avr_int_pending_t *queue = &avr->interrupts.pending;
    for (size_t i = queue->read; i != queue->write; i = (i + 1) % avr_int_pending_fifo_size)
        if (queue->buffer[i] == vector)
            return true;
    return false;
}

void chip_set_flag(struct chip *chip, avr_int_vector_t *vector, bool raised)
{
    avr_regbit_setto(chip->avr, vector->raised, raised);
    if (!raised || !avr_regbit_get(chip->avr, vector->enable))
        vector->pending = false;
    else if (is_queued(chip->avr, vector))
        vector->pending = true;
    else
        avr_raise_interrupt(chip->avr, vector);
}

/* ---- Making a chip ---- */

/* At power-on, and when the watchdog expires. simavr has cleared the registers and the timers. */
static void on_reset(avr_io_t *io)
{
    struct chip *chip = (struct chip *)io;
    chip_catch_up(chip);
    for (int port = 0; port < AVR_PORTS; port++)
        board_set_port(chip->wiring, port, 0, 0);
    for (struct usart *usart = chip->usarts; usart < chip->usarts + AVR_USARTS; usart++)
        if (usart->unit)
            usart_reset(usart);
    if (chip->spi.unit)
        spi_reset(&chip->spi);
    if (chip->twi.unit)
        twi_reset(&chip->twi);
    if (chip->usb.chip)
        usb_reset(&chip->usb);
    core_reset(&chip->core);
    chip_divide_clock(chip, 1);
    chip->avr->run_cycle_limit = CYCLES_PER_CALL;
    chip->wake_time = VFD_NEVER;
    chip->sense_count = wiring_sense_count(chip->wiring) - 1;
    chip_follow(chip);
}

/* simavr tells of a fault only in its log, and runs on after an invalid instruction. */
static void on_log(avr_t *avr, const int level, const char *format, va_list arguments)
{
    static const char *const faults[][2] = {
        {"Invalid Opcode", "it ran into an invalid instruction"},
        {"Invalid write", "it wrote outside the RAM"},
        {"Invalid read", "it read outside the RAM"},
    };
    (void)arguments;
    struct chip *chip = avr && level <= LOG_ERROR ? avr->custom.data : NULL;
    for (size_t i = 0; chip && !chip->fault && i < COUNT(faults); i++) {
        if (strstr(format, faults[i][0])) {
            chip->fault = faults[i][1];
            avr->state = cpu_Crashed;
        }
    }
}

static void init_core(void *avr)
{
    avr_init(avr);
}

/* For some chips simavr prints remarks on standard output, which is for results. */
static avr_t *make_core(const char *name)
{
    avr_global_logger_set(on_log);
    bool crashes_simavr = strcmp(name, "atmega16m1") == 0; /* in version 1.6, as it starts */
    avr_t *avr = crashes_simavr ? NULL : avr_make_mcu_by_name(name);
    if (!avr)
        return NULL;
    process_call_silently(init_core, avr);
    return avr;
}

static void free_core(avr_t *avr)
{
    if (avr)
        avr_terminate(avr);
    free(avr);
}

static avr_ioport_t *as_port(avr_io_t *io)
{
    avr_ioport_t *port = (avr_ioport_t *)io;
    return strcmp(io->kind, "port") == 0 && port->name >= 'A' && port->name < 'A' + AVR_PORTS
               ? port
               : NULL;
}

bool chip_describe(struct board *board, char ports[AVR_PORTS + 1])
{
    avr_t *avr = make_core(board->chip);
    if (!avr)
        return false;
    board->ram_end = avr->ramend;
    board->flash_size = avr->flashend + 1;
    for (int name = 'A'; name < 'A' + AVR_PORTS; name++)
        for (avr_io_t *io = avr->io_port; io; io = io->next)
            if (as_port(io) && as_port(io)->name == name)
                *ports++ = (char)name;
    *ports = '\0';
    free_core(avr);
    return true;
}

static bool widen(uint8_t **memory, size_t size, size_t space)
{
    uint8_t *wide = calloc(1, space);
    if (!wide)
        return false;
    memcpy(wide, *memory, size);
    free(*memory);
    *memory = wide;
    return true;
}

static void load_memories(avr_t *avr, const struct firmware *firmware)
{
    memcpy(avr->flash, firmware->flash, firmware->flash_used);
    avr->codeend = (uint32_t)firmware->flash_used;
    avr_eeprom_desc_t eeprom = {.ee = (uint8_t *)firmware->eeprom,
                                .size = (uint32_t)firmware->eeprom_used};
    if (eeprom.size)
        avr_ioctl(avr, AVR_IOCTL_EEPROM_SET, &eeprom);
}

static void connect_units(struct chip *chip)
{
    for (avr_io_t *io = chip->avr->io_port; io; io = io->next) {
        if (strcmp(io->kind, "adc") == 0)
            adc_connect(chip, (avr_adc_t *)io);
        if (strcmp(io->kind, "extint") == 0)
            chip->external_interrupts = (avr_extint_t *)io;
        if (as_port(io))
            port_connect(chip, as_port(io));
        else if (strcmp(io->kind, "uart") == 0)
            usart_connect(chip, (avr_uart_t *)io);
        else if (strcmp(io->kind, "spi") == 0)
            spi_connect(chip, (avr_spi_t *)io);
        else if (strcmp(io->kind, "twi") == 0)
            twi_connect(chip, (avr_twi_t *)io);
        else if (strcmp(io->kind, "usb") == 0)
            usb_connect(chip);
        else
            continue;
        io->reset = as_port(io) ? io->reset : NULL;
    }
    core_connect(chip);
    avr_register_io(chip->avr, &chip->io);
}

struct chip *chip_open(const struct firmware *firmware, uint32_t hertz, struct wiring *wiring,
                       struct console *console, struct error *error)
{
    struct chip *chip = calloc(1, sizeof *chip);
    avr_t *avr = make_core(firmware->board.chip);
    if (!chip || !avr || !widen(&avr->data, avr->ramend + 1U, DATA_SPACE) ||
        !widen(&avr->flash, avr->flashend + 1, FLASH_SPACE)) {
        error_set(error, "simavr cannot make an %s", firmware->board.chip);
        free_core(avr);
        free(chip);
        return NULL;
    }
    *chip = (struct chip){.io = {.kind = "wiring", .reset = on_reset},
                          .avr = avr,
                          .firmware = firmware,
                          .wiring = wiring,
                          .console = console,
                          .hertz = hertz,
                          .origin = wiring_now(wiring),
                          .until = wiring_now(wiring)};
    avr->custom.data = chip;
    avr->frequency = hertz;
    avr->vcc = avr->avcc = avr->aref = SUPPLY_MILLIVOLTS;
    load_memories(avr, firmware);
    connect_units(chip);
    on_reset(&chip->io);
    return chip;
}

void chip_close(struct chip *chip)
{
    if (chip)
        free_core(chip->avr);
    free(chip);
}

/* ---- Running ---- */

static bool is_sending(const struct chip *chip)
{
    for (const struct usart *usart = chip->usarts; usart < chip->usarts + AVR_USARTS; usart++)
        if (usart->unit && wiring_pending(chip->wiring, usart->peripheral))
            return true;
    return (chip->spi.unit && wiring_pending(chip->wiring, chip->spi.peripheral)) ||
           (chip->twi.unit && wiring_pending(chip->wiring, chip->twi.peripheral));
}

enum chip_state chip_run(struct chip *chip, vfd_time until, struct error *error)
{
    avr_t *avr = chip->avr;
    chip->last_cycle = first_cycle_at(chip, until);
    chip->until = until;
    chip->wake_time = VFD_NEVER;
    chip_follow(chip);
    core_run(chip);
    chip_catch_up(chip);
    if (avr->state == cpu_Running || avr->state == cpu_Sleeping)
        return CHIP_RUNNING;
    if (avr->state == cpu_Done) {
        wiring_advance(chip->wiring, until);
        return is_sending(chip) ? CHIP_RUNNING : CHIP_ENDED;
    }
    error_set(error,
              "%s crashed at %s, near address %Xh: %s. Look for a wild pointer or a full stack, "
              "and check that it was built for the %s",
              chip->firmware->path, duration_format(time_now(chip)).text, avr->pc,
              chip->fault ? chip->fault : "it ran off the end of the flash",
              chip->firmware->board.chip);
    return CHIP_CRASHED;
}
