/* Writes to a 7806 over its M68 bus, polling the busy flag, and copies what it reads back. */
#include <avr/io.h>
#include <avr/sleep.h>
#include <util/delay.h>

enum { COMMAND = 0, READ = 1 << PC0, ENABLE = 1 << PC1, DATA = 1 << PC2 };

static uint8_t strobe(uint8_t control, uint8_t byte)
{
    PORTC = control;
    DDRD = control & READ ? 0x00 : 0xFF;
    PORTD = byte;
    PORTC = control | ENABLE;
    _delay_us(1);
    byte = PIND;
    PORTC = control;
    return byte;
}

static uint8_t transfer(uint8_t control, uint8_t byte)
{
    while (strobe(COMMAND | READ, 0) & 0x80)
        continue;
    return strobe(control, byte);
}

int main(void)
{
    DDRC = READ | ENABLE | DATA;
    transfer(COMMAND, 0x01);
    for (const char *text = "Hello, bus"; *text; text++)
        transfer(DATA, (uint8_t)*text);
    for (uint8_t i = 0; i < 3; i++) {
        transfer(COMMAND, 0x87 + i);
        uint8_t byte = transfer(DATA | READ, 0);
        transfer(COMMAND, 0xC0 + i);
        transfer(DATA, byte);
    }
    sleep_mode();
}
