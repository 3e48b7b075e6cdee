/* What simavr's core leaves out: the clock prescaler, the sleep modes, and how sbi and cbi write.
 * Registers and bits are named as in the ATmega328P's datasheet. */
#include <avr_adc.h>
#include <avr_timer.h>
#include <string.h>

#include "frontends/avr/chip_internal.h"

enum { CLKPR = 0x61, TINY_CLKPR = 0x46, CLKPCE = 0x80, CLKPS = 0x0F, CLKPS_LAST = 8 };
enum { SMCR = 0x53, SE = 0x01, SM = 0x0E, SM_IDLE = 0, SM_ADC = 0x02 };
enum { SM_POWER_DOWN = 0x04, SM_STANDBY = 0x0C };

/* The ATmega8, 16, 32 and 128 are older, and have neither CLKPR nor SMCR. */
static bool is_recent_mega(const struct chip *chip)
{
    return chip->avr->ioend > CLKPR && strcmp(chip->firmware->board.chip, "atmega128") != 0;
}

/* ---- sbi and cbi ---- */

/* simavr writes the whole register back. The chip writes that bit alone, which matters where a one
 * toggles a pin or clears a flag. */
static void write_one_bit(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    enum { CBI = 0x98, SBI = 0x9A };
    const struct write_handler *handler = context;
    const uint8_t *instruction = &avr->flash[avr->pc];
    if (instruction[1] == SBI || instruction[1] == CBI)
        value &= (uint8_t)(1U << (instruction[0] & 7));
    handler->write(avr, address, value, handler->context);
}

static void mend_bit_writes(struct chip *chip, unsigned address)
{
    unsigned index = AVR_DATA_TO_IO(address);
    if (index >= BIT_REGISTERS || !chip->avr->io[index].w.c)
        return;
    struct write_handler *handler = &chip->core.bit_writes[index];
    *handler = (struct write_handler){chip->avr->io[index].w.c, chip->avr->io[index].w.param};
    chip->avr->io[index].w.c = write_one_bit;
    chip->avr->io[index].w.param = handler;
}

/* A one clears its own flag. In simavr 1.6, any write clears all of a timer's. */
static void write_flags(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    (void)context;
    for (int i = 0; i < avr->interrupts.vector_count; i++) {
        avr_int_vector_t *vector = avr->interrupts.vector[i];
        if (vector->raised.reg == address && value >> vector->raised.bit & 1)
            avr_clear_interrupt(avr, vector);
    }
}

/* ---- The clock prescaler ---- */

/* CLKPCE, written alone, unlocks the prescaler for four cycles. */
static void write_prescaler(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    struct chip *chip = context;
    if (value == CLKPCE) {
        chip->core.prescaler_locks_at = avr->cycle + 5;
    } else if (avr->cycle < chip->core.prescaler_locks_at && !(value & CLKPCE) &&
               (value & CLKPS) <= CLKPS_LAST) {
        avr->data[address] = value & CLKPS;
        chip->core.prescaler_locks_at = 0;
        chip_divide_clock(chip, 1U << avr->data[address]);
    }
}

/* ---- Sleep ---- */

static void silence(struct chip *chip, avr_int_vector_t *vector)
{
    struct core *core = &chip->core;
    if (!avr_regbit_get(chip->avr, vector->enable) || core->silenced_count == MAX_SILENCED)
        return;
    avr_regbit_clear(chip->avr, vector->enable);
    core->silenced[core->silenced_count++] = vector;
}

/* Timer 2 keeps running from its own crystal, in all modes but two. */
static void silence_timer(struct chip *chip, avr_timer_t *timer, int mode)
{
    if (avr_regbit_get(chip->avr, timer->as2) && mode != SM_POWER_DOWN && mode != SM_STANDBY)
        return;
    silence(chip, &timer->overflow);
    silence(chip, &timer->icr);
    for (int i = 0; i < AVR_TIMER_COMP_COUNT; i++)
        silence(chip, &timer->comp[i].interrupt);
}

/* Every mode but idle stops the I/O clock. simavr's units run on, so their interrupts are disabled
 * until something else wakes the chip. */
static void silence_clocked_units(struct chip *chip, int mode)
{
    for (avr_io_t *io = chip->avr->io_port; io; io = io->next) {
        if (strcmp(io->kind, "timer") == 0) {
            silence_timer(chip, (avr_timer_t *)io, mode);
        } else if (strcmp(io->kind, "uart") == 0) {
            silence(chip, &((avr_uart_t *)io)->rxc);
            silence(chip, &((avr_uart_t *)io)->txc);
            silence(chip, &((avr_uart_t *)io)->udrc);
        } else if (strcmp(io->kind, "spi") == 0) {
            silence(chip, &((avr_spi_t *)io)->spi);
        } else if (strcmp(io->kind, "adc") == 0 && mode != SM_ADC) {
            silence(chip, &((avr_adc_t *)io)->adc);
        }
    }
}

/* simavr calls this to sleep in real time, and then adds the cycles and one more. */
static void on_sleep(avr_t *avr, avr_cycle_count_t cycles)
{
    struct chip *chip = avr->custom.data;
    if (!is_recent_mega(chip) || chip->core.is_clock_stopped)
        return;
    if (!(avr->data[SMCR] & SE)) {
        avr->state = cpu_Running;
        avr->cycle -= cycles + 1;
    } else if ((avr->data[SMCR] & SM) != SM_IDLE) {
        chip->core.is_clock_stopped = true;
        silence_clocked_units(chip, avr->data[SMCR] & SM);
    }
}

/* What a stopped unit has flagged meanwhile did not happen. */
static void start_clock(struct chip *chip)
{
    struct core *core = &chip->core;
    for (int i = 0; i < core->silenced_count; i++) {
        avr_regbit_clear(chip->avr, core->silenced[i]->raised);
        avr_regbit_set(chip->avr, core->silenced[i]->enable);
    }
    core->is_clock_stopped = false;
    core->silenced_count = 0;
    chip_follow(chip);
}

void core_run(struct chip *chip)
{
    avr_t *avr = chip->avr;
    while (avr->cycle < chip->last_cycle &&
           (avr->state == cpu_Running || avr->state == cpu_Sleeping)) {
        avr->run(avr);
        if (chip->core.is_clock_stopped && avr->state != cpu_Sleeping)
            start_clock(chip);
    }
}

void core_reset(struct core *core)
{
    core->is_clock_stopped = false;
    core->silenced_count = 0;
}

void core_connect(struct chip *chip)
{
    chip->avr->sleep = on_sleep;
    if (is_recent_mega(chip))
        chip_take_register(chip, CLKPR, NULL, write_prescaler, chip);
    else if (strncmp(chip->firmware->board.chip, "attiny", strlen("attiny")) == 0)
        chip_take_register(chip, TINY_CLKPR, NULL, write_prescaler, chip);
    for (avr_io_t *io = chip->avr->io_port; io; io = io->next) {
        if (strcmp(io->kind, "port") == 0) {
            mend_bit_writes(chip, ((avr_ioport_t *)io)->r_pin);
        } else if (strcmp(io->kind, "timer") == 0) {
            unsigned tifr = ((avr_timer_t *)io)->overflow.raised.reg;
            chip_take_register(chip, tifr, NULL, write_flags, NULL);
            mend_bit_writes(chip, tifr);
        }
    }
}
