/* simavr times the conversions. It takes millivolts, and on eight channels only, so the results of
 * those that measure a pin are replaced: an input is what the firmware reads, at any reference. */
#include "app/host/inputs.h"
#include "frontends/avr/chip_internal.h"
#include "util/minmax.h"

enum { FULL_SCALE = 1023, NOT_A_PIN = -1 };

static void on_start(avr_irq_t *irq, uint32_t value, void *context)
{
    struct adc *adc = context;
    struct chip *chip = adc->chip;
    avr_adc_t *unit = adc->unit;
    (void)irq, (void)value;
    avr_adc_mux_t mux = unit->muxmode[avr_regbit_get_array(chip->avr, unit->mux, COUNT(unit->mux))];
    chip_catch_up(chip);
    adc->previous = adc->latest;
    adc->latest = NOT_A_PIN;
    if (mux.kind == ADC_MUX_SINGLE)
        adc->latest = inputs_read_analog(
            chip->wiring, board_adc_pin(&chip->firmware->board, mux.src), FULL_SCALE);
}

/* While one conversion is under way, the registers hold the one before. */
static uint8_t read_result(avr_t *avr, avr_io_addr_t address, void *context)
{
    const struct adc *adc = context;
    bool is_high = address == adc->unit->r_adch;
    int result = avr_regbit_get(avr, adc->unit->adsc) ? adc->previous : adc->latest;
    if (result == NOT_A_PIN)
        return (is_high ? adc->read_high : adc->read_low)(avr, address, adc->unit);
    if (avr_regbit_get(avr, adc->unit->adlar))
        result <<= 6;
    return (uint8_t)(is_high ? result >> 8 : result);
}

void adc_connect(struct chip *chip, avr_adc_t *unit)
{
    chip->adc = (struct adc){.chip = chip,
                             .unit = unit,
                             .read_low = chip->avr->io[AVR_DATA_TO_IO(unit->r_adcl)].r.c,
                             .read_high = chip->avr->io[AVR_DATA_TO_IO(unit->r_adch)].r.c};
    chip_take_register(chip, unit->r_adcl, read_result, NULL, &chip->adc);
    chip_take_register(chip, unit->r_adch, read_result, NULL, &chip->adc);
    avr_irq_register_notify(unit->io.irq + ADC_IRQ_OUT_TRIGGER, on_start, &chip->adc);
}
