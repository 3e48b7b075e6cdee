#include "examples/simavr/serial_units.h"

#include <avr_uart.h>
#include <string.h>

/* The ATmega328P's registers, and bits of them. */
enum { SPCR = 0x4C, SPSR = 0x4D, SPDR = 0x4E, UCSR0A = 0xC0, UBRR0L = 0xC4, UBRR0H = 0xC5 };
enum { SPE = 0x40, DORD = 0x20, SPR = 0x03, SPI2X = 0x01, U2X0 = 0x02 };

static avr_cycle_count_t on_change_due(avr_t *avr, avr_cycle_count_t when, void *context)
{
    struct shifter *shifter = context;
    (void)when;
    wiring_drive(shifter->wiring, shifter->changes[0].pins & shifter->pins,
                 shifter->changes[0].levels);
    memmove(shifter->changes, shifter->changes + 1, --shifter->count * sizeof *shifter->changes);
    if (!shifter->count)
        return 0;
    avr_cycle_count_t next = wiring_first_cycle_at(avr, shifter->changes[0].time);
    return next > when ? next : when + 1;
}

/* A byte is ten bit times long on both links. One that finds no room is lost, as in the chip. */
static void shift_out(struct shifter *shifter, const vfd_info *line, uint8_t byte,
                      avr_cycle_count_t bit_cycles)
{
    avr_t *avr = shifter->wiring->avr;
    vfd_time now = wiring_time_of_cycle(avr, avr->cycle);
    if (shifter->count > WAVEFORM_MAX_CHANGES)
        return;
    vfd_transfer transfer = {.value = byte};
    transfer.start = now > shifter->free_time ? now : shifter->free_time;
    transfer.end = transfer.start + wiring_time_of_cycle(avr, 10 * bit_cycles);
    shifter->free_time = transfer.end;

    struct waveform waveform =
        waveform_of_transfer(&(struct waveform_host){.info = line}, &transfer);
    if (!shifter->count)
        avr_cycle_timer_register(avr,
                                 wiring_first_cycle_at(avr, waveform.changes[0].time) - avr->cycle,
                                 on_change_due, shifter);
    memcpy(shifter->changes + shifter->count, waveform.changes,
           waveform.count * sizeof *waveform.changes);
    shifter->count += waveform.count;
}

static void on_usart_byte(avr_irq_t *irq, uint32_t byte, void *context)
{
    static const vfd_info line = {.link = VFD_LINK_ASYNC, .level = VFD_LEVEL_CMOS};
    struct shifter *shifter = context;
    const uint8_t *registers = shifter->wiring->avr->data;
    unsigned divisor = (registers[UBRR0H] & 0x0FU) * 256 + registers[UBRR0L] + 1;
    (void)irq;
    shift_out(shifter, &line, (uint8_t)byte, divisor * (registers[UCSR0A] & U2X0 ? 8 : 16));
}

static void on_spi_write(avr_t *avr, avr_io_addr_t address, uint8_t byte, void *context)
{
    static const unsigned DIVISORS[] = {4, 16, 64, 128};
    uint8_t control = avr->data[SPCR];
    vfd_info line = {
        .link = VFD_LINK_SYNC, .msb_first = !(control & DORD), .idle_inputs = VFD_PIN_SCK};
    (void)address;
    if (control & SPE)
        shift_out(context, &line, byte, DIVISORS[control & SPR] >> (avr->data[SPSR] & SPI2X));
}

void serial_units_connect(struct shifter *shifter, struct wiring *wiring)
{
    avr_t *avr = wiring->avr;
    uint32_t no_flags =
        0; /* by default simavr prints what the USART sends, and sleeps when polled */
    avr_ioctl(avr, AVR_IOCTL_UART_SET_FLAGS('0'), &no_flags);

    *shifter = (struct shifter){.wiring = wiring, .pins = VFD_PIN_SIN};
    if (wiring->ports[PORT_D].pins[1] & VFD_PIN_SIN) {
        avr_irq_register_notify(avr_io_getirq(avr, AVR_IOCTL_UART_GETIRQ('0'), UART_IRQ_OUTPUT),
                                on_usart_byte, shifter);
    } else if (wiring->ports[PORT_B].pins[3] & VFD_PIN_SIN) {
        shifter->pins |= wiring->ports[PORT_B].pins[5];
        avr_register_io_write(avr, SPDR, on_spi_write, shifter);
    }
}
