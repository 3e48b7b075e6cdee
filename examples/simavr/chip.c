#include "examples/simavr/chip.h"

#include <elf.h>
#include <sim_elf.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "examples/simavr/serial_units.h"

struct chip {
    avr_t *avr;
    struct wiring wiring;
    struct shifter shifter;
};

/* simavr would log its progress on standard output. */
static void log_errors(avr_t *avr, const int level, const char *format, va_list arguments)
{
    (void)avr;
    if (level <= LOG_ERROR)
        vfprintf(stderr, format, arguments);
}

/* simavr would sleep in real time while the chip does. */
static void skip_sleep(avr_t *avr, avr_cycle_count_t cycles)
{
    (void)avr;
    (void)cycles;
}

/* simavr does not check the file. */
static bool check_header(const char *path, struct error *error)
{
    FILE *file = fopen(path, "rb");
    if (!file)
        return error_set_errno(error, "cannot read %s", path);
    Elf32_Ehdr header;
    bool whole = fread(&header, sizeof header, 1, file) == 1;
    fclose(file);
    if (whole && memcmp(header.e_ident, ELFMAG, SELFMAG) == 0 && header.e_machine == EM_AVR)
        return true;
    return error_set(error, "%s is not AVR firmware: give the .elf file that avr-gcc made", path);
}

static void free_firmware(elf_firmware_t *firmware)
{
    for (uint32_t i = 0; i < firmware->symbolcount; i++)
        free(firmware->symbol[i]);
    free(firmware->symbol);
    free(firmware->flash);
    free(firmware->eeprom);
    free(firmware->fuse);
    free(firmware->lockbits);
}

static bool load_firmware(avr_t *avr, const char *path, struct error *error)
{
    elf_firmware_t firmware = {0};
    if (!check_header(path, error))
        return false;
    bool fits = elf_read_firmware(path, &firmware) == 0 && firmware.flashsize > 0 &&
                firmware.flashbase + firmware.flashsize <= avr->flashend + 1;
    if (fits)
        avr_load_firmware(avr, &firmware);
    free_firmware(&firmware);
    return fits || error_set(error, "%s holds no program that fits an ATmega328P", path);
}

struct chip *chip_open(const struct chip_setup *setup, vfd *module, struct error *error)
{
    avr_global_logger_set(log_errors);
    struct chip *chip = calloc(1, sizeof *chip);
    if (!chip || !(chip->avr = avr_make_mcu_by_name("atmega328p"))) {
        error_set(error, "simavr cannot make an ATmega328P");
        free(chip);
        return NULL;
    }
    avr_init(chip->avr);
    if (!load_firmware(chip->avr, setup->firmware, error)) {
        chip_close(chip);
        return NULL;
    }
    chip->avr->frequency = setup->frequency;
    chip->avr->sleep = skip_sleep;
    wiring_connect(&chip->wiring, &setup->wires, chip->avr, module);
    serial_units_connect(&chip->shifter, &chip->wiring);
    return chip;
}

void chip_close(struct chip *chip)
{
    avr_terminate(chip->avr);
    free(chip->avr);
    free(chip);
}

enum chip_state chip_run(struct chip *chip, vfd_time until)
{
    avr_t *avr = chip->avr;
    avr_cycle_count_t last = wiring_first_cycle_at(avr, until);
    while (avr->cycle < last && avr->state != cpu_Done && avr->state != cpu_Crashed)
        avr_run(avr);
    if (avr->state == cpu_Crashed)
        return CHIP_CRASHED;
    if (avr->state != cpu_Done)
        return CHIP_RUNNING;
    /* The USART goes on sending after the core has stopped. */
    while (chip->shifter.count && avr->cycle++ < last)
        avr_cycle_timer_process(avr);
    return chip->shifter.count ? CHIP_RUNNING : CHIP_STOPPED;
}
