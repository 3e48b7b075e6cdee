/* simavr supplies the core, the timers and the ports. Its serial peripherals move whole bytes, with
 * neither the chip's timing nor its pins, so their registers are taken over and put on the wiring.
 */
#ifndef FRONTENDS_AVR_CHIP_INTERNAL_H
#define FRONTENDS_AVR_CHIP_INTERNAL_H

#include <avr_adc.h>
#include <avr_extint.h>
#include <avr_ioport.h>
#include <avr_spi.h>
#include <avr_twi.h>
#include <avr_uart.h>

#include "frontends/avr/chip.h"

/* Each has its chip, and simavr's `unit`, which is NULL where the chip has none. A `peripheral` is
 * the wiring's. */

struct pin_port {
    struct chip *chip;
    avr_ioport_t *unit;
    avr_io_write_t write_port, write_ddr, write_pin; /* simavr's */
    avr_io_read_t read_pin;
    bool is_wired;  /* to the module, or to an input */
    uint8_t inputs; /* the pins that have one */
};

struct usart {
    struct chip *chip;
    avr_uart_t *unit;
    int peripheral;
    uint8_t ucsrc, ubrrh; /* which share an address on the older chips */
    bool is_sending;
    int received;        /* or -1 */
    vfd_time next_input; /* from the console */
};

struct spi {
    struct chip *chip;
    avr_spi_t *unit;
    int peripheral;
    uint8_t received;
};

struct twi {
    struct chip *chip;
    avr_twi_t *unit;
    int peripheral;
    enum { TWI_IDLE, TWI_STARTED, TWI_WRITING, TWI_READING } state;
    int item; /* under way, as wiring_send() takes it; or -1 */
};

struct adc {
    struct chip *chip;
    avr_adc_t *unit;
    avr_io_read_t read_low, read_high; /* simavr's */
    int latest, previous;              /* the results of the last two conversions to be started */
};

struct usb {
    struct chip *chip; /* NULL where it has no USB */
    avr_int_vector_t *general, *endpoint;
    int stage; /* of enumeration */
    const uint8_t *setup;
    int setup_left;
};

enum { BIT_REGISTERS = 32, MAX_SILENCED = 48 }; /* the first are those that sbi can reach */

struct write_handler {
    avr_io_write_t write;
    void *context;
};

struct core {
    struct write_handler bit_writes[BIT_REGISTERS]; /* the handlers that ours comes before */
    avr_cycle_count_t prescaler_locks_at;
    bool is_clock_stopped;
    avr_int_vector_t *silenced[MAX_SILENCED]; /* enabled, but unable to end this sleep */
    int silenced_count;
};

struct chip {
    avr_io_t io; /* first, so that simavr's reset finds the chip */
    avr_t *avr;
    const struct firmware *firmware;
    struct wiring *wiring;
    struct console *console;

    uint32_t hertz; /* before the prescaler */
    vfd_time origin, until;
    avr_cycle_count_t first_cycle, last_cycle; /* at those times */
    vfd_time wake_time;
    uint32_t sense_count;
    const char *fault; /* why it crashed, or NULL */

    struct core core;
    struct pin_port ports[AVR_PORTS];
    struct usart usarts[AVR_USARTS];
    struct spi spi;
    struct twi twi;
    struct adc adc;
    struct usb usb;
    avr_extint_t *external_interrupts;
};

/* ---- chip.c ---- */

/* Brings the wiring up to the chip's time. A write to a register begins with this, */
void chip_catch_up(struct chip *chip);

/* and ends with this, which shows the firmware what has changed, and sets the next wake-up. */
void chip_follow(struct chip *chip);

/* Replaces simavr's handlers of a register. With NULL it is plain memory. */
void chip_take_register(struct chip *chip, unsigned address, avr_io_read_t read,
                        avr_io_write_t write, void *context);

/* Sets an interrupt's flag, and requests the interrupt for as long as that is set and enabled. */
void chip_set_flag(struct chip *chip, avr_int_vector_t *vector, bool raised);

void chip_divide_clock(struct chip *chip, unsigned divisor);

/* ---- core.c ---- */

/* After the ports have been connected. */
void core_connect(struct chip *chip);
void core_reset(struct core *core);

/* Runs up to the chip's last cycle, unless it ends or crashes first. */
void core_run(struct chip *chip);

/* ---- The peripherals, whose `configure` follows their registers and the clock ---- */

void usart_connect(struct chip *chip, avr_uart_t *unit);
void usart_configure(struct usart *usart);
void usart_reset(struct usart *usart);

/* Returns when it next needs to be called, whatever the wiring does; or VFD_NEVER. */
vfd_time usart_follow(struct usart *usart);

void spi_connect(struct chip *chip, avr_spi_t *unit);
void spi_configure(struct spi *spi);
void spi_reset(struct spi *spi);
void spi_follow(struct spi *spi);

void twi_connect(struct chip *chip, avr_twi_t *unit);
void twi_reset(struct twi *twi);
void twi_follow(struct twi *twi);

void adc_connect(struct chip *chip, avr_adc_t *unit);

void usb_connect(struct chip *chip);
void usb_reset(struct usb *usb);
bool usb_is_in_use(const struct usb *usb);

#endif
