#include "app/host/arduino.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "util/minmax.h"

/* ---- Boards ---- */

#define UNO_PINS "D0 D1 D2 D3 D4 D5 D6 D7 B0 B1 B2 B3 B4 B5 C0 C1 C2 C3 C4 C5 "

static const struct board boards[] = {
    {"uno", "atmega328p", "BCD", UNO_PINS, 14, 6, 0x8FF, 32 << 10},
    {"nano", "atmega328p", "BCD", UNO_PINS "C6 C7 ", 14, 8, 0x8FF, 32 << 10}, /* ADC6 and 7 */
    {"mega", "atmega2560", "ABCDEFGHJKL",
     "E0 E1 E4 E5 G5 E3 H3 H4 H5 H6 B4 B5 B6 B7 J1 J0 H1 H0 D3 D2 D1 D0 A0 A1 A2 A3 A4 A5 A6 A7 "
     "C7 C6 C5 C4 C3 C2 C1 C0 D7 G2 G1 G0 L7 L6 L5 L4 L3 L2 L1 L0 B3 B2 B1 B0 F0 F1 F2 F3 F4 F5 "
     "F6 F7 K0 K1 K2 K3 K4 K5 K6 K7 ",
     54, 16, 0x21FF, 256 << 10},
    {"leonardo", "atmega32u4", "BCDEF",
     "D2 D3 D1 D0 D4 C6 D7 E6 B4 B5 B6 B7 D6 C7 B3 B1 B2 B0 F7 F6 F5 F4 F1 F0 D4 D7 B4 B5 B6 D6 "
     "D5 ",
     18, 12, 0xAFF, 32 << 10},
};

const struct board *board_at(size_t index)
{
    return index < COUNT(boards) ? &boards[index] : NULL;
}

const struct board *board_named(const char *name)
{
    for (size_t i = 0; i < COUNT(boards); i++)
        if (strcmp(boards[i].name, name) == 0)
            return &boards[i];
    return NULL;
}

const struct board *board_with_chip(const char *chip)
{
    for (size_t i = 0; i < COUNT(boards); i++)
        if (strcmp(boards[i].chip, chip) == 0)
            return &boards[i];
    return NULL;
}

/* ---- Which chip a program is for ---- */

static unsigned word_at(const uint8_t *flash, size_t size, size_t address)
{
    return address + 1 < size ? flash[address] | (unsigned)flash[address + 1] << 8 : 0;
}

static unsigned constant_of_ldi(unsigned instruction)
{
    return (instruction >> 4 & 0xF0) | (instruction & 0x0F);
}

/* avr-libc starts by clearing SREG, and loading the end of RAM into r28 and r29. 0 if it does not.
 */
static unsigned first_stack(const uint8_t *flash, size_t size)
{
    enum { JMP = 0x940C, RJMP = 0xC000, OUT_SREG = 0xBE1F, LDI_R28 = 0xE0C0, LDI_R29 = 0xE0D0 };
    unsigned jump = word_at(flash, size, 0);
    size_t start = jump == JMP               ? 2 * (size_t)word_at(flash, size, 2)
                   : (jump & 0xF800) == RJMP ? 2 * (size_t)(jump - RJMP + 1)
                                             : 0;
    unsigned low = word_at(flash, size, start + 4), high = word_at(flash, size, start + 6);
    if (word_at(flash, size, start + 2) != OUT_SREG || (low & 0xF0F0) != LDI_R28 ||
        (high & 0xF0F0) != LDI_R29)
        return 0;
    return constant_of_ldi(high) << 8 | constant_of_ldi(low);
}

bool board_check_program(const struct board *board, const uint8_t *flash, size_t used,
                         const char *name, struct error *error)
{
    unsigned stack = first_stack(flash, used < board->flash_size ? used : board->flash_size);
    if (stack && stack != board->ram_end) {
        for (size_t i = 0; i < COUNT(boards); i++)
            if (boards[i].ram_end == stack)
                return error_set(error, "%s is firmware for an %s, not an %s: give --board %s",
                                 name, boards[i].chip, board->chip, boards[i].name);
        return error_set(error,
                         "%s is firmware for another chip than the %s, one whose RAM ends at %Xh: "
                         "give its .elf file, or name the chip with --board",
                         name, board->chip, stack);
    }
    return used <= board->flash_size ||
           error_set(error, "%s needs %zu bytes of flash, and an %s has %u: see --board", name,
                     used, board->chip, board->flash_size);
}

/* ---- Pins ---- */

/* The pin at that place in a list such as "D0 D1 ". */
static int pin_in(const char *list, size_t index)
{
    if (!list || index >= strlen(list) / 3)
        return NO_LINE;
    return (list[3 * index] - 'A') * 8 + list[3 * index + 1] - '0';
}

static int find_port_pin(const struct board *board, const char *name)
{
    int port = toupper((unsigned char)name[0]);
    if (strlen(name) != 2 || !strchr(board->ports, port) || name[1] < '0' || name[1] > '7')
        return NO_LINE;
    return (port - 'A') * 8 + name[1] - '0';
}

int board_find_pin(const struct board *board, const char *name)
{
    int prefix = toupper((unsigned char)*name);
    if (prefix == 'P')
        return find_port_pin(board, name + 1);
    const char *digits = name + (prefix == 'A' || prefix == 'D');
    char *end = NULL;
    unsigned long number = strtoul(digits, &end, 10);
    if (!isdigit((unsigned char)*digits) || *end)
        return NO_LINE;
    if (prefix != 'A')
        return pin_in(board->pins, number);
    return number < (size_t)board->analog_count
               ? pin_in(board->pins, (size_t)board->first_analog + number)
               : NO_LINE;
}

struct board_pin_name board_pin_name(const struct board *board, int pin)
{
    struct board_pin_name name = {{'P', (char)('A' + pin / 8), (char)('0' + pin % 8)}};
    for (uint8_t number = 0; pin_in(board->pins, number) != NO_LINE; number++) {
        if (pin_in(board->pins, number) != pin)
            continue;
        bool analog =
            number >= board->first_analog && number < board->first_analog + board->analog_count;
        snprintf(name.text, sizeof name.text, "%s%u", analog ? "A" : "",
                 (uint8_t)(analog ? number - board->first_analog : number));
        break;
    }
    return name;
}

void board_set_port(struct wiring *wiring, int port, uint8_t directions, uint8_t latch)
{
    static const enum line_level levels[2][2] = {{LINE_FLOATING, LINE_PULLED_UP},
                                                 {LINE_LOW, LINE_HIGH}};
    for (int bit = 0; bit < 8; bit++)
        wiring_drive(wiring, port * 8 + bit, levels[directions >> bit & 1][latch >> bit & 1]);
    wiring_follow_directions(wiring);
}

int board_bit_being_tested(const uint8_t *flash, size_t size, size_t pc, const uint8_t *registers)
{
    unsigned first = word_at(flash, size, pc);
    bool is_lds = (first & 0xFE0F) == 0x9000;
    unsigned next = word_at(flash, size, pc + (is_lds ? 4 : 2)), loaded = first >> 4 & 31, mask = 0;
    unsigned left = next >> 4 & 31, right = (next >> 5 & 16) | (next & 15);
    if ((first & 0xFD00) == 0x9900)
        mask = 1U << (first & 7);
    else if ((next & 0xFC08) == 0xFC00 && left == loaded)
        mask = 1U << (next & 7);
    else if ((next & 0xF000) == 0x7000 && (left | 16) == loaded)
        mask = (next >> 4 & 0xF0) | (next & 15);
    else if ((next & 0xFC00) == 0x2000 && (left == loaded) != (right == loaded))
        mask = registers[left == loaded ? right : left];
    return __builtin_popcount(mask) == 1 ? __builtin_ctz(mask) : -1;
}

/* ---- Where the peripherals are ---- */

struct pinout {
    const char *chips; /* each begins a chip's name; the first row that has one is taken */
    const char *usarts[AVR_USARTS]; /* TXD and RXD */
    const char *spi;                /* MOSI, SCK and MISO */
    const char *twi;                /* SDA and SCL */
    const char *adc;                /* its channels, from 0 */
};

#define PORT(letter)                                                                               \
    letter "0 " letter "1 " letter "2 " letter "3 " letter "4 " letter "5 " letter "6 " letter "7" \
           " "

static const struct pinout pinouts[] = {
    {"atmega1280 atmega2560 ",
     {"E1 E0 ", "D3 D2 ", "H1 H0 ", "J1 J0 "},
     "B2 B1 B3 ",
     "D1 D0 ",
     PORT("F") PORT("K")},
    {"atmega164 atmega324 atmega644 atmega1284 ",
     {"D1 D0 ", "D3 D2 "},
     "B5 B7 B6 ",
     "C1 C0 ",
     PORT("A")},
    {"atmega128 ", {"E1 E0 ", "D3 D2 "}, "B2 B1 B3 ", "D1 D0 ", PORT("F")},
    {"atmega32u4 at90usb162 ",
     {NULL, "D3 D2 "},
     "B2 B1 B3 ",
     "D1 D0 ",
     PORT("F") "D4 D6 D7 B4 B5 B6 "},
    {"atmega48 atmega8 atmega168 atmega328 ", {"D1 D0 "}, "B3 B5 B4 ", "C4 C5 ", PORT("C")},
    {"atmega16 atmega32 ", {"D1 D0 "}, "B5 B7 B6 ", "C1 C0 ", PORT("A")},
    {"attiny2313 attiny4313 ", {"D1 D0 "}, NULL, NULL, NULL},
    {"attiny13 attiny25 attiny45 attiny85 ", .adc = "B5 B2 B4 B3 "},
    {"attiny24 attiny44 attiny84 ", .adc = PORT("A")},
};

static struct pinout pinout_of(const struct board *board)
{
    for (size_t i = 0; i < COUNT(pinouts); i++)
        for (const char *chip = pinouts[i].chips; *chip; chip = strchr(chip, ' ') + 1)
            if (strncmp(board->chip, chip, strcspn(chip, " ")) == 0)
                return pinouts[i];
    return (struct pinout){0};
}

int board_add_usart(struct wiring *wiring, const struct board *board, int number)
{
    if (number < 0 || number >= AVR_USARTS)
        return NO_PERIPHERAL;
    const char *pins = pinout_of(board).usarts[number];
    char name[] = {'U', 'S', 'A', 'R', 'T', (char)('0' + number), '\0'};
    return wiring_add(wiring, WIRING_UART, name, pin_in(pins, 0), NO_LINE, pin_in(pins, 1),
                      NO_LINE);
}

int board_add_spi(struct wiring *wiring, const struct board *board)
{
    const char *pins = pinout_of(board).spi;
    int spi = wiring_add(wiring, WIRING_SPI, "SPI", pin_in(pins, 0), pin_in(pins, 1),
                         pin_in(pins, 2), NO_LINE);
    wiring_obey_directions(wiring, spi);
    return spi;
}

int board_add_twi(struct wiring *wiring, const struct board *board)
{
    const char *pins = pinout_of(board).twi;
    return wiring_add(wiring, WIRING_I2C, "TWI", pin_in(pins, 0), pin_in(pins, 1), NO_LINE,
                      NO_LINE);
}

int board_adc_pin(const struct board *board, unsigned channel)
{
    return pin_in(pinout_of(board).adc, channel);
}

/* ---- Their registers, with the bits as the ATmega328P's datasheet names them ---- */

enum { U2X = 0x02, TXEN = 0x08, UCSZ2 = 0x04, UPM1 = 0x20, UPM0 = 0x10, USBS = 0x08 };
enum { SPE = 0x40, DORD = 0x20, MSTR = 0x10, SPI2X = 0x01, TWEN = 0x04 };

void board_set_usart(struct wiring *wiring, int usart, double hertz, unsigned ubrr, uint8_t ucsra,
                     uint8_t ucsrb, uint8_t ucsrc)
{
    double baud = hertz / (ucsra & U2X ? 8 : 16) / ((ubrr & 0x0FFF) + 1);
    int data_bits = ucsrb & UCSZ2 ? 9 : 5 + (ucsrc >> 1 & 3);
    enum parity parity = ucsrc & UPM0 ? PARITY_ODD : PARITY_EVEN;
    if (ucsrb & TXEN)
        wiring_set_uart(wiring, usart, baud, data_bits, ucsrc & UPM1 ? parity : PARITY_NONE,
                        ucsrc & USBS ? 2 : 1, false);
    else if (!wiring_pending(wiring, usart)) /* the transmitter ends what it has begun */
        wiring_turn_off(wiring, usart);
}

void board_set_spi(struct wiring *wiring, int spi, double hertz, uint8_t spcr, uint8_t spsr)
{
    static const int divisors[] = {4, 16, 64, 128};
    if (spcr & SPE && spcr & MSTR)
        wiring_set_spi(wiring, spi, hertz / (divisors[spcr & 3] >> (spsr & SPI2X)), spcr >> 2 & 3,
                       spcr & DORD);
    else
        wiring_turn_off(wiring, spi);
}

void board_set_twi(struct wiring *wiring, int twi, double hertz, uint8_t twbr, uint8_t twsr,
                   uint8_t twcr)
{
    if (twcr & TWEN)
        wiring_set_i2c(wiring, twi, hertz / (16 + (2 * twbr << 2 * (twsr & 3))));
    else
        wiring_turn_off(wiring, twi);
}
