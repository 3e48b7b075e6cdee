/* ATmega328P firmware that drives a NAGP1250AB by its pins, at 115200 baud: a triangle, a title
 * and a scrolling list of primes. Each scroll takes the module far longer than a line takes on the
 * wire, so with CHECK_SBUSY set to 0 the module's buffer overruns. */
#include <avr/interrupt.h>
#include <avr/io.h>
#include <avr/sleep.h>
#include <stdbool.h>
#include <stdlib.h>
#include <util/delay.h>

enum { SIN = 1 << PD1, RESET_N = 1 << PB0, SBUSY = 1 << PB1 };
enum { BIT_CYCLES = (F_CPU + 115200 / 2) / 115200, PRIMES = 200 };

/* Timer 0 marks the bit times. */
static void send_bit(bool high)
{
    loop_until_bit_is_set(TIFR0, OCF0A);
    PORTD = high ? PORTD | SIN : PORTD & ~SIN;
    TIFR0 = 1 << OCF0A;
}

static void send(uint8_t byte)
{
    while (CHECK_SBUSY && (PINB & SBUSY))
        continue;
    TIFR0 = 1 << OCF0A;
    send_bit(false);
    for (uint8_t bit = 0; bit < 8; bit++, byte >>= 1)
        send_bit(byte & 1);
    send_bit(true);
}

static void send_bytes(const uint8_t *bytes, size_t count)
{
    while (count--)
        send(*bytes++);
}

static void send_text(const char *text)
{
    while (*text)
        send((uint8_t)*text++);
}

static void send_number(unsigned number)
{
    char digits[6];
    send_text(utoa(number, digits, 10));
}

static void start_module(void)
{
    PORTD = SIN;
    DDRD = SIN;
    TCCR0A = 1 << WGM01;
    TCCR0B = 1 << CS00;
    OCR0A = BIT_CYCLES - 1;

    DDRB = RESET_N;
    _delay_ms(1);
    PORTB = RESET_N;
    _delay_ms(50);
}

/* Sierpinski's: a dot is lit where its column has no bit that its row lacks. */
static void draw_triangle(void)
{
    static const uint8_t image[] = {0x1F, 0x28, 0x66, 0x11, 32, 0, 4, 0, 1};
    send_bytes(image, sizeof image);
    for (uint8_t x = 0; x < 32; x++) {
        uint8_t dots = 0;
        for (uint8_t y = 0; y < 32; y++) {
            dots = (uint8_t)(dots << 1 | ((x & y) == x));
            if (y % 8 == 7)
                send(dots);
        }
    }
}

static void draw_title(void)
{
    static const uint8_t cursor[] = {0x1F, 0x24, 38, 0, 0, 0};
    send_bytes(cursor, sizeof cursor);
    send_text("ATmega328P");
}

static bool is_prime(unsigned number)
{
    for (unsigned divisor = 2; divisor * divisor <= number; divisor++) {
        if (number % divisor == 0)
            return false;
    }
    return true;
}

static void list_primes(void)
{
    static const uint8_t window[] = {0x1F, 0x28, 0x77, 0x02, 1, 1, 38, 0, 1, 0, 102, 0, 3, 0};
    static const uint8_t select_and_scroll[] = {0x11, 0x1F, 0x02};
    send_bytes(window, sizeof window);
    send_bytes(select_and_scroll, sizeof select_and_scroll);
    for (unsigned number = 2, count = 0; count < PRIMES; number++) {
        if (!is_prime(number))
            continue;
        send_text("\r\np(");
        send_number(++count);
        send_text(") = ");
        send_number(number);
    }
}

int main(void)
{
    start_module();
    draw_triangle();
    draw_title();
    list_primes();
    cli(); /* to sleep like this ends the simulation */
    sleep_mode();
}
