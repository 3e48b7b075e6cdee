/* Sends a greeting from the SPI, least significant bit first, with SBUSY pulled up on PD2. It never
 * stops. */
#include <avr/io.h>
#include <util/delay.h>

int main(void)
{
    PORTD = 1 << PD2;
    PORTB = 1 << PB5; /* or SCK would rise as the SPI is turned on */
    DDRB = 1 << PB2 | 1 << PB3 | 1 << PB5;
    SPCR = 1 << SPE | 1 << MSTR | 1 << DORD | 1 << CPOL | 1 << CPHA | 1 << SPR0;
    for (const char *text = "\fHello, SPI"; *text; text++) {
        loop_until_bit_is_clear(PIND, PD2);
        SPDR = (uint8_t)*text;
        loop_until_bit_is_set(SPSR, SPIF);
        _delay_us(20); /* SBUSY takes this long to rise */
    }
    for (;;)
        continue;
}
