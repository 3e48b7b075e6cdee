/* AVR chips and Arduino boards as a wiring needs to know them, whichever simulator runs them: the
 * names of their pins, the pins of their peripherals, and what those peripherals' registers mean.
 */
#ifndef APP_HOST_ARDUINO_H
#define APP_HOST_ARDUINO_H

#include "app/host/wiring.h"

/* Port pins are numbered 8 to a port, from PA0 to PL7. */
enum { AVR_PORTS = 12, AVR_PINS = 8 * AVR_PORTS, AVR_USARTS = 4 };

struct board {
    const char *name;  /* NULL for a bare chip */
    const char *chip;  /* as avr-gcc's -mmcu has it */
    const char *ports; /* the letters of those that it has */
    const char *pins;  /* "D0 D1 ": the port pin of each Arduino pin, from 0 */
    int first_analog, analog_count;
    unsigned ram_end, flash_size;
};

/* NULL past the last, or if there is none. The first is the Uno. */
const struct board *board_at(size_t index);
const struct board *board_named(const char *name);
const struct board *board_with_chip(const char *chip);

/* A program is `used` bytes long, and `flash` holds as much of it as fits the board. Fails, naming
 * the board that would suit, if it is too long or begins by putting its stack in another chip's
 * RAM. */
bool board_check_program(const struct board *board, const uint8_t *flash, size_t used,
                         const char *name, struct error *error);

/* The port pin that 3, D3, A0 or PD3 stands for, or NO_LINE. */
int board_find_pin(const struct board *board, const char *name);

struct board_pin_name {
    char text[8];
};

/* As printed on the board, or else as a port pin. */
struct board_pin_name board_pin_name(const struct board *board, int pin);

/* Each adds one of the chip's peripherals to a wiring that was opened with this board. */
int board_add_usart(struct wiring *wiring, const struct board *board, int number);
int board_add_spi(struct wiring *wiring, const struct board *board);
int board_add_twi(struct wiring *wiring, const struct board *board);

/* The port pin of one of the ADC's channels, or NO_LINE. */
int board_adc_pin(const struct board *board, unsigned channel);

/* Each sets a peripheral up, or turns it off, as its registers say. `hertz` is the chip's clock. */
void board_set_usart(struct wiring *wiring, int usart, double hertz, unsigned ubrr, uint8_t ucsra,
                     uint8_t ucsrb, uint8_t ucsrc);
void board_set_spi(struct wiring *wiring, int spi, double hertz, uint8_t spcr, uint8_t spsr);
void board_set_twi(struct wiring *wiring, int twi, double hertz, uint8_t twbr, uint8_t twsr,
                   uint8_t twcr);

/* Drives the lines of a port, which is 0 for A, as its registers DDRx and PORTx say. */
void board_set_port(struct wiring *wiring, int port, uint8_t directions, uint8_t latch);

/* A port is read whole, so only the instructions tell which pin the firmware wants: sbic or sbis;
 * or a load, and then sbrc, sbrs, andi, or digitalRead()'s and. Gives -1 for anything else. */
int board_bit_being_tested(const uint8_t *flash, size_t size, size_t pc, const uint8_t *registers);

#endif
