/* Sends a greeting from the USART at 38400 baud, and stops while the last byte is on the wire. */
#include <avr/io.h>
#include <avr/sleep.h>

int main(void)
{
    UBRR0 = F_CPU / 16 / 38400 - 1;
    UCSR0B = 1 << TXEN0;
    for (const char *text = "Hello, USART"; *text; text++) {
        loop_until_bit_is_set(UCSR0A, UDRE0);
        UDR0 = (uint8_t)*text;
    }
    sleep_mode();
}
