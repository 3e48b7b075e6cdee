/* The computer at the other end of a Leonardo's USB cable, with the serial monitor open. It knows
 * just enough for the Arduino core's `Serial`: it resets the bus, configures the device and opens
 * the port, and then every endpoint is always ready. Names are the ATmega32U4 datasheet's. */
#include <string.h>

#include "frontends/avr/chip_internal.h"
#include "util/minmax.h"

enum { UDCON = 0xE0, UDINT, UDIEN, UEINTX = 0xE8, UENUM, UEDATX = 0xF1, UEBCLX, UEINT = 0xF4 };
enum { EORSTI = 0x08, FIFOCON = 0x80, RWAL = 0x20, RXSTPI = 0x08, RXOUTI = 0x04, TXINI = 0x01 };
enum { GENERAL_VECTOR = 10, ENDPOINT_VECTOR = 11 };

/* The Arduino core's endpoints, and their size. */
enum { CONTROL = 0, SERIAL_OUT = 2, SERIAL_IN = 3, PACKET_SIZE = 64 };

enum { SETUP_SIZE = 8, FRAME_MICROSECONDS = 1000 };

static const uint8_t requests[][SETUP_SIZE] = {
    {0x00, 0x09, 1}, /* SET_CONFIGURATION */
    {0x21, 0x22, 3}, /* SET_CONTROL_LINE_STATE: DTR and RTS */
};

/* One step of enumeration, once the firmware has taken the one before. */
static avr_cycle_count_t on_frame(avr_t *avr, avr_cycle_count_t when, void *context)
{
    struct usb *usb = context;
    if (usb->stage == 0 && avr->data[UDIEN] & EORSTI) {
        usb->stage++;
        avr->data[UDINT] |= EORSTI;
        avr_raise_interrupt(avr, usb->general);
    } else if (usb->stage > 0 && !(avr->data[UDINT] & EORSTI) && !usb->setup_left) {
        usb->setup = requests[usb->stage++ - 1];
        usb->setup_left = SETUP_SIZE;
        avr_raise_interrupt(avr, usb->endpoint);
    }
    bool done = usb->stage > (int)COUNT(requests);
    return done ? 0 : when + 1 + (uint64_t)avr->frequency * FRAME_MICROSECONDS / 1000000;
}

static uint8_t read_count(avr_t *avr, avr_io_addr_t address, void *context)
{
    const struct usb *usb = context;
    (void)address;
    if (avr->data[UENUM] == SERIAL_OUT)
        return (uint8_t)time_min(console_waiting(usb->chip->console), PACKET_SIZE);
    return avr->data[UENUM] == CONTROL ? (uint8_t)usb->setup_left : 0;
}

static uint8_t read_flags(avr_t *avr, avr_io_addr_t address, void *context)
{
    bool has_data = read_count(avr, address, context);
    if (avr->data[UENUM] == SERIAL_OUT)
        return has_data ? FIFOCON | RWAL | RXOUTI : 0;
    return FIFOCON | RWAL | TXINI | (has_data ? RXSTPI : 0);
}

static uint8_t read_data(avr_t *avr, avr_io_addr_t address, void *context)
{
    struct usb *usb = context;
    if (!read_count(avr, address, usb))
        return 0;
    return avr->data[UENUM] == CONTROL ? usb->setup[SETUP_SIZE - usb->setup_left--]
                                       : (uint8_t)console_read(usb->chip->console);
}

static void write_data(avr_t *avr, avr_io_addr_t address, uint8_t byte, void *context)
{
    const struct usb *usb = context;
    (void)address;
    if (avr->data[UENUM] == SERIAL_IN)
        console_write(usb->chip->console, byte);
}

bool usb_is_in_use(const struct usb *usb)
{
    return usb->chip && usb->chip->avr->data[UDIEN] & EORSTI;
}

void usb_reset(struct usb *usb)
{
    usb->stage = usb->setup_left = 0;
    avr_cycle_timer_register_usec(usb->chip->avr, FRAME_MICROSECONDS, on_frame, usb);
}

static avr_int_vector_t *find_vector(const avr_t *avr, int number)
{
    for (int i = 0; i < avr->interrupts.vector_count; i++)
        if (avr->interrupts.vector[i]->vector == number)
            return avr->interrupts.vector[i];
    return NULL;
}

void usb_connect(struct chip *chip)
{
    struct usb usb = {.chip = chip,
                      .general = find_vector(chip->avr, GENERAL_VECTOR),
                      .endpoint = find_vector(chip->avr, ENDPOINT_VECTOR)};
    if (strcmp(chip->firmware->board.chip, "atmega32u4") != 0 || !usb.general || !usb.endpoint)
        return;
    chip->usb = usb;
    for (unsigned address = UDCON; address <= UEINT; address++)
        chip_take_register(chip, address, NULL, NULL, NULL);
    chip_take_register(chip, UEINTX, read_flags, NULL, &chip->usb);
    chip_take_register(chip, UEBCLX, read_count, NULL, &chip->usb);
    chip_take_register(chip, UEDATX, read_data, write_data, &chip->usb);
}
