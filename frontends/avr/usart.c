/* A USART in its asynchronous mode. One that is not wired to the module uses the console. */
#include "frontends/avr/chip_internal.h"

/* Bits, as the ATmega328P's datasheet names them. */
enum { TXC = 0x40, U2X = 0x02, MPCM = 0x01, TXB8 = 0x01, UCSRC_8N1 = 0x06, URSEL = 0x80 };

/* UDR and the shift register. */
enum { TRANSMITTER_DEPTH = 2 };

static unsigned divisor_of(const struct usart *usart)
{
    return (usart->ubrrh & 0x0FU) << 8 | usart->chip->avr->data[usart->unit->ubrrl.reg];
}

void usart_configure(struct usart *usart)
{
    const avr_t *avr = usart->chip->avr;
    board_set_usart(usart->chip->wiring, usart->peripheral, avr->frequency, divisor_of(usart),
                    avr->data[usart->unit->r_ucsra], avr->data[usart->unit->r_ucsrb], usart->ucsrc);
}

/* ---- Receiving ---- */

static bool is_receiving(const struct usart *usart)
{
    return usart->unit && avr_regbit_get(usart->chip->avr, usart->unit->rxen);
}

/* Standard input goes to the first receiver that is not wired to the module. If there is none it
 * goes to the module's USART, as a board's USB socket does, unless the module replies on it. */
static bool gets_console(const struct usart *usart)
{
    const struct chip *chip = usart->chip;
    if (usb_is_in_use(&chip->usb))
        return false;
    for (const struct usart *other = chip->usarts; other < chip->usarts + AVR_USARTS; other++)
        if (is_receiving(other) && !wiring_is_attached(chip->wiring, other->peripheral))
            return other == usart;
    return !(vfd_get_info(wiring_module(chip->wiring))->outputs & VFD_PIN_SOUT);
}

static vfd_time frame_time(const struct usart *usart)
{
    const avr_t *avr = usart->chip->avr;
    unsigned bit_cycles =
        (divisor_of(usart) + 1) * (avr->data[usart->unit->r_ucsra] & U2X ? 8 : 16);
    return 10 * VFD_SECOND * bit_cycles / avr->frequency;
}

/* Bytes wait until the firmware has read the one before, so the receiver never overruns. */
static vfd_time receive(struct usart *usart)
{
    struct chip *chip = usart->chip;
    if (usart->received < 0)
        usart->received = wiring_receive(chip->wiring, usart->peripheral);
    if (!is_receiving(usart))
        usart->received = -1;
    if (usart->received >= 0 || !is_receiving(usart) || !console_waiting(chip->console) ||
        !gets_console(usart))
        return VFD_NEVER;
    if (usart->next_input == VFD_NEVER)
        usart->next_input = wiring_now(chip->wiring) + frame_time(usart);
    if (wiring_now(chip->wiring) < usart->next_input)
        return usart->next_input;
    usart->received = console_read(chip->console);
    usart->next_input = VFD_NEVER;
    return VFD_NEVER;
}

vfd_time usart_follow(struct usart *usart)
{
    struct chip *chip = usart->chip;
    avr_uart_t *unit = usart->unit;
    if (!usart->is_sending && !chip->avr->data[unit->r_ucsrb] && usart->received < 0)
        return VFD_NEVER;
    int pending = wiring_pending(chip->wiring, usart->peripheral);
    if (usart->is_sending && !pending) {
        chip_set_flag(chip, &unit->txc, true);
        usart_configure(usart); /* the transmitter may have been turned off meanwhile */
    }
    usart->is_sending = pending > 0;
    vfd_time next = receive(usart);
    chip_set_flag(chip, &unit->udrc, pending < TRANSMITTER_DEPTH);
    chip_set_flag(chip, &unit->rxc, usart->received >= 0);
    return next;
}

/* ---- Registers ---- */

static uint8_t read_data(avr_t *avr, avr_io_addr_t address, void *context)
{
    struct usart *usart = context;
    uint8_t byte = usart->received < 0 ? avr->data[address] : (uint8_t)usart->received;
    usart->received = -1;
    chip_follow(usart->chip);
    return byte;
}

static void write_data(avr_t *avr, avr_io_addr_t address, uint8_t byte, void *context)
{
    struct usart *usart = context;
    struct wiring *wiring = usart->chip->wiring;
    (void)address;
    chip_catch_up(usart->chip);
    if (wiring_pending(wiring, usart->peripheral) >= TRANSMITTER_DEPTH ||
        !wiring_send(wiring, usart->peripheral,
                     (avr->data[usart->unit->r_ucsrb] & TXB8) << 8 | byte))
        return;
    usart->is_sending = true;
    chip_follow(usart->chip);
}

static void write_setting(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    struct usart *usart = context;
    avr_uart_t *unit = usart->unit;
    chip_catch_up(usart->chip);
    if (address == unit->r_ucsra) /* writing a one to TXC clears it */
        value = (uint8_t)((avr->data[address] & ~((value & TXC) | U2X | MPCM)) |
                          (value & (U2X | MPCM)));
    avr->data[address] = value;
    if (address == unit->r_ucsrc && (address != unit->ubrrh.reg || value & URSEL))
        usart->ucsrc = value;
    else if (address == unit->ubrrh.reg)
        usart->ubrrh = value;
    usart_configure(usart);
    chip_set_flag(usart->chip, &unit->txc, avr->data[unit->r_ucsra] & TXC);
    chip_follow(usart->chip);
}

void usart_reset(struct usart *usart)
{
    wiring_turn_off(usart->chip->wiring, usart->peripheral);
    usart->ucsrc = UCSRC_8N1;
    usart->ubrrh = 0;
    usart->is_sending = false;
    usart->received = -1;
    usart->next_input = VFD_NEVER;
    usart->chip->avr->data[usart->unit->r_ucsrb] = 0;
    usart->chip->avr->data[usart->unit->r_ucsrc] = UCSRC_8N1;
    chip_set_flag(usart->chip, &usart->unit->udrc, true);
}

void usart_connect(struct chip *chip, avr_uart_t *unit)
{
    int number = unit->name - '0';
    if (number < 0 || number >= AVR_USARTS)
        return;
    struct usart *usart = &chip->usarts[number];
    *usart = (struct usart){.chip = chip, .unit = unit};
    usart->peripheral = board_add_usart(chip->wiring, &chip->firmware->board, number);
    unit->udrc.raise_sticky = unit->rxc.raise_sticky = true;

    chip_take_register(chip, unit->r_udr, read_data, write_data, usart);
    const unsigned settings[] = {unit->r_ucsra, unit->r_ucsrb, unit->r_ucsrc, unit->ubrrl.reg,
                                 unit->ubrrh.reg};
    for (size_t i = 0; i < sizeof settings / sizeof *settings; i++)
        chip_take_register(chip, settings[i], NULL, write_setting, usart);
}
