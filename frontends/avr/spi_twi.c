/* The SPI and the TWI, as masters. Bits and status codes are named as in the ATmega328P's
 * datasheet. */
#include "frontends/avr/chip_internal.h"

/* ---- SPI ---- */

enum { SPIF = 0x80, WCOL = 0x40, SPI2X = 0x01 };

void spi_follow(struct spi *spi)
{
    int byte = wiring_receive(spi->chip->wiring, spi->peripheral);
    if (byte < 0)
        return;
    spi->received = (uint8_t)byte;
    chip_set_flag(spi->chip, &spi->unit->spi, true);
}

void spi_configure(struct spi *spi)
{
    const avr_t *avr = spi->chip->avr;
    board_set_spi(spi->chip->wiring, spi->peripheral, avr->frequency, avr->data[spi->unit->r_spcr],
                  avr->data[spi->unit->r_spsr]);
}

static uint8_t read_spi_data(avr_t *avr, avr_io_addr_t address, void *context)
{
    struct spi *spi = context;
    (void)address;
    avr->data[spi->unit->r_spsr] &= (uint8_t)~WCOL;
    chip_set_flag(spi->chip, &spi->unit->spi, false);
    return spi->received;
}

static void write_spi_data(avr_t *avr, avr_io_addr_t address, uint8_t byte, void *context)
{
    struct spi *spi = context;
    chip_follow(spi->chip);
    read_spi_data(avr, address, spi); /* either access clears the flags */
    if (wiring_pending(spi->chip->wiring, spi->peripheral))
        avr->data[spi->unit->r_spsr] |= WCOL;
    else
        wiring_send(spi->chip->wiring, spi->peripheral, byte);
    chip_follow(spi->chip);
}

static void write_spi_setting(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    struct spi *spi = context;
    uint8_t *control = &avr->data[spi->unit->r_spcr], *status = &avr->data[spi->unit->r_spsr];
    chip_catch_up(spi->chip);
    if (address == spi->unit->r_spcr)
        *control = value;
    else
        *status = (uint8_t)((*status & ~SPI2X) | (value & SPI2X));
    spi_configure(spi);
    chip_set_flag(spi->chip, &spi->unit->spi, *status & SPIF);
    chip_follow(spi->chip);
}

void spi_reset(struct spi *spi)
{
    wiring_turn_off(spi->chip->wiring, spi->peripheral);
}

void spi_connect(struct chip *chip, avr_spi_t *unit)
{
    struct spi *spi = &chip->spi;
    *spi = (struct spi){.chip = chip, .unit = unit};
    spi->peripheral = board_add_spi(chip->wiring, &chip->firmware->board);
    chip_take_register(chip, unit->r_spdr, read_spi_data, write_spi_data, spi);
    chip_take_register(chip, unit->r_spcr, NULL, write_spi_setting, spi);
    chip_take_register(chip, unit->r_spsr, NULL, write_spi_setting, spi);
}

/* ---- TWI ---- */

enum { TWINT = 0x80, TWEA = 0x40, TWSTA = 0x20, TWSTO = 0x10, TWWC = 0x08, TWEN = 0x04, TWPS = 3 };

enum {
    TW_START = 0x08,
    TW_REP_START = 0x10,
    TW_MT_SLA_ACK = 0x18,
    TW_MT_DATA_ACK = 0x28,
    TW_MR_SLA_ACK = 0x40,
    TW_MR_DATA_ACK = 0x50,
    TW_NACK = 0x08, /* added to any of the four above */
    TW_NO_INFO = 0xF8
};

static void set_status(struct twi *twi, int status)
{
    uint8_t *twsr = &twi->chip->avr->data[twi->unit->r_twsr];
    *twsr = (uint8_t)((*twsr & TWPS) | status);
    chip_set_flag(twi->chip, &twi->unit->twi, status != TW_NO_INFO);
}

/* Does what TWCR asks for, now that TWINT is clear. */
static void begin_next(struct twi *twi)
{
    uint8_t *data = twi->chip->avr->data, *control = &data[twi->unit->r_twcr];
    if (twi->state == TWI_IDLE)
        *control &= (uint8_t)~TWSTO;
    if (*control & (TWSTO | TWSTA))
        twi->item = *control & TWSTO ? I2C_STOP : I2C_START;
    else if (twi->state == TWI_READING)
        twi->item = *control & TWEA ? I2C_READ_ACK : I2C_READ_NACK;
    else if (twi->state != TWI_IDLE)
        twi->item = data[twi->unit->r_twdr];
    if (twi->item >= 0)
        wiring_send(twi->chip->wiring, twi->peripheral, twi->item);
}

void twi_follow(struct twi *twi)
{
    if (twi->item < 0 || wiring_pending(twi->chip->wiring, twi->peripheral))
        return;
    int item = twi->item, result = wiring_receive(twi->chip->wiring, twi->peripheral);
    twi->item = -1;
    if (item == I2C_STOP) {
        twi->state = TWI_IDLE;
        begin_next(twi);
    } else if (item == I2C_START) {
        set_status(twi, twi->state == TWI_IDLE ? TW_START : TW_REP_START);
        twi->state = TWI_STARTED;
    } else if (twi->state == TWI_STARTED) {
        twi->state = item & 1 ? TWI_READING : TWI_WRITING;
        set_status(twi, (item & 1 ? TW_MR_SLA_ACK : TW_MT_SLA_ACK) + (result ? 0 : TW_NACK));
    } else if (twi->state == TWI_WRITING) {
        set_status(twi, TW_MT_DATA_ACK + (result ? 0 : TW_NACK));
    } else {
        twi->chip->avr->data[twi->unit->r_twdr] = (uint8_t)result;
        set_status(twi, TW_MR_DATA_ACK + (item == I2C_READ_ACK ? 0 : TW_NACK));
    }
}

void twi_reset(struct twi *twi)
{
    wiring_turn_off(twi->chip->wiring, twi->peripheral);
    twi->state = TWI_IDLE;
    twi->item = -1;
    set_status(twi, TW_NO_INFO);
}

/* Writing a one to TWINT clears it. A stop that is under way keeps TWSTO set. */
static void write_twi_control(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    struct twi *twi = context;
    uint8_t *data = avr->data;
    chip_follow(twi->chip);
    int kept = data[address] & (TWINT | TWWC | (twi->item == I2C_STOP ? TWSTO : 0));
    data[address] = (uint8_t)(kept | (value & ~(TWINT | TWWC)));
    board_set_twi(twi->chip->wiring, twi->peripheral, avr->frequency, data[twi->unit->r_twbr],
                  data[twi->unit->r_twsr], value);
    if (!(value & TWEN)) {
        twi_reset(twi);
    } else if (value & TWINT && twi->item < 0) {
        set_status(twi, TW_NO_INFO);
        begin_next(twi);
    } else {
        chip_set_flag(twi->chip, &twi->unit->twi, kept & TWINT);
    }
    chip_follow(twi->chip);
}

static void write_twi_data(avr_t *avr, avr_io_addr_t address, uint8_t byte, void *context)
{
    const struct twi *twi = context;
    bool is_ready = avr->data[twi->unit->r_twcr] & TWINT;
    avr_regbit_setto(avr, twi->unit->twwc, !is_ready);
    if (is_ready)
        avr->data[address] = byte;
}

static void write_twi_status(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    (void)context;
    avr->data[address] = (uint8_t)((avr->data[address] & ~TWPS) | (value & TWPS));
}

void twi_connect(struct chip *chip, avr_twi_t *unit)
{
    struct twi *twi = &chip->twi;
    *twi = (struct twi){.chip = chip, .unit = unit};
    twi->peripheral = board_add_twi(chip->wiring, &chip->firmware->board);
    unit->twi.raise_sticky = true;
    chip_take_register(chip, unit->r_twcr, NULL, write_twi_control, twi);
    chip_take_register(chip, unit->r_twdr, NULL, write_twi_data, twi);
    chip_take_register(chip, unit->r_twsr, NULL, write_twi_status, twi);
}
