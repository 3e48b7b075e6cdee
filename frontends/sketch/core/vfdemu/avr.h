/* What every core has kept from avr-libc: program memory, delays, interrupts and port registers. */
#ifndef VFDEMU_AVR_H
#define VFDEMU_AVR_H

#include "libc.h"
#include "sketch.h"
#include <vfdemu_board.h>

/* ---- Program memory, which is ordinary memory here ---- */

#define PROGMEM
#define PGM_P const char *
#define PGM_VOID_P const void *
#define PSTR(text) (text)

#define SKETCH_READ(type, address)                                                                 \
    (__extension__({                                                                               \
        type sketch_value;                                                                         \
        memcpy(&sketch_value, (const void *)(address), sizeof sketch_value);                       \
        sketch_value;                                                                              \
    }))

/* On an AVR a word is also an `int` or a pointer, so those are read whole. */
#ifdef __cplusplus
extern "C++" {
template <class Word, class Address> Word sketch_read(Address address)
{
    return SKETCH_READ(Word, address);
}
template <class Word, class Target> uintptr_t sketch_read(Target *const *address)
{
    return (uintptr_t)*address;
}
template <class Word, class Target> uintptr_t sketch_read(Target **address)
{
    return (uintptr_t)*address;
}
template <class Word> int sketch_read(const int *address)
{
    return *address;
}
}
#define pgm_read_word(address) sketch_read<uint16_t>(address)
#define pgm_read_dword(address) sketch_read<uint32_t>(address)
#else
#define SKETCH_READ_WORD(type, address)                                                            \
    _Generic((address),                                                                            \
        const char *const *: SKETCH_READ(uintptr_t, address),                                      \
        const uint8_t *const *: SKETCH_READ(uintptr_t, address),                                   \
        const int *: SKETCH_READ(int, address),                                                    \
        default: SKETCH_READ(type, address))
#define pgm_read_word(address) SKETCH_READ_WORD(uint16_t, address)
#define pgm_read_dword(address) SKETCH_READ_WORD(uint32_t, address)
#endif

#define pgm_read_byte(address) (*(const uint8_t *)(address))
#define pgm_read_float(address) (*(const float *)(address))
#define pgm_read_ptr(address) (*(void *const *)(address))
#define pgm_read_byte_near pgm_read_byte
#define pgm_read_word_near pgm_read_word
#define pgm_read_dword_near pgm_read_dword
#define pgm_read_float_near pgm_read_float
#define pgm_read_ptr_near pgm_read_ptr
#define pgm_read_byte_far pgm_read_byte
#define pgm_read_word_far pgm_read_word
#define pgm_read_dword_far pgm_read_dword
#define pgm_get_far_address(variable) ((uintptr_t)(&(variable)))

#define memcmp_P memcmp
#define memcpy_P memcpy
#define printf_P printf
#define snprintf_P snprintf
#define sprintf_P sprintf
#define strcasecmp_P strcasecmp
#define strcat_P strcat
#define strchr_P strchr
#define strcmp_P strcmp
#define strcpy_P strcpy
#define strlcpy_P strlcpy
#define strlen_P strlen
#define strncasecmp_P strncasecmp
#define strncat_P strncat
#define strncmp_P strncmp
#define strncpy_P strncpy
#define strnlen_P strnlen
#define strstr_P strstr
#define vsnprintf_P vsnprintf

/* ---- Delays ---- */

#define _delay_us(microseconds) sketch_spend((uint64_t)((microseconds)*1e3 + 0.5))
#define _delay_ms(milliseconds) sketch_spend((uint64_t)((milliseconds)*1e6 + 0.5))
#define __builtin_avr_delay_cycles(cycles) sketch_spend((uint64_t)((cycles)*1e9 / F_CPU + 0.5))
#define _NOP() __builtin_avr_delay_cycles(1)

/* These two time software serial ports, which allow 15 cycles for the rest of each bit's code. */
#define _delay_loop_1(count) __builtin_avr_delay_cycles(3 * ((uint8_t)((count)-1) + 1) + 15)
#define _delay_loop_2(count) __builtin_avr_delay_cycles(4 * ((uint16_t)((count)-1) + 1) + 15)

/* ---- Interrupts and registers ---- */

#ifdef __cplusplus
extern "C" {
#endif

#if BOARD_IS_LIKE_AVR
typedef uint8_t sketch_register;
#else
typedef uint32_t sketch_register;
#endif

extern volatile uint8_t SREG;
volatile sketch_register *sketch_port_output(int port);
volatile sketch_register *sketch_port_mode(int port);
volatile sketch_register *sketch_port_input(int port, bool is_kept);

#ifdef __cplusplus
}
#endif

#define SREG_I_MASK 0x80
#define sei() ((void)(SREG |= SREG_I_MASK))
#define cli() ((void)(SREG &= (uint8_t)~SREG_I_MASK))
#define ATOMIC_BLOCK(type)                                                                         \
    for (uint8_t sketch_sreg = (type), sketch_once = (cli(), 1); sketch_once;                      \
         SREG = sketch_sreg, sketch_once = 0)
#define ATOMIC_RESTORESTATE SREG
#define ATOMIC_FORCEON SREG_I_MASK

#define _BV(bit) (1 << (bit))
#define bit_is_set(bits, bit) ((bits)&_BV(bit))
#define bit_is_clear(bits, bit) (!bit_is_set(bits, bit))
#define loop_until_bit_is_set(bits, bit) while (bit_is_clear(bits, bit))
#define loop_until_bit_is_clear(bits, bit) while (bit_is_set(bits, bit))

/* There is no watchdog. */
#define wdt_reset() ((void)0)
#define wdt_enable(timeout) ((void)0)
#define wdt_disable() ((void)0)

/* An Uno's ports. PINx is const, so that toggling a pin through it is refused, not lost. */
#if BOARD_IS_LIKE_AVR
#define PORTD (*sketch_port_output(0))
#define PORTB (*sketch_port_output(1))
#define PORTC (*sketch_port_output(2))
#define DDRD (*sketch_port_mode(0))
#define DDRB (*sketch_port_mode(1))
#define DDRC (*sketch_port_mode(2))
#define PIND (*(const volatile uint8_t *)sketch_port_input(0, false))
#define PINB (*(const volatile uint8_t *)sketch_port_input(1, false))
#define PINC (*(const volatile uint8_t *)sketch_port_input(2, false))

#define SKETCH_BITS(name) name##0 = 0, name##1, name##2, name##3, name##4, name##5, name##6, name##7
#define SKETCH_PORT_BITS(x)                                                                        \
    SKETCH_BITS(P##x), SKETCH_BITS(PORT##x), SKETCH_BITS(DD##x), SKETCH_BITS(PIN##x)
enum { SKETCH_PORT_BITS(B), SKETCH_PORT_BITS(C), SKETCH_PORT_BITS(D) };
#endif

#endif
