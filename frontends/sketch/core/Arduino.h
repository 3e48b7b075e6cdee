/* The Arduino API, on vfdemu's emulated pins and in emulated time. C sees the functions, and C++
 * the classes too. vfdemu writes <vfdemu_board.h> and <vfdemu_pins.h> for the chosen board. */
#ifndef Arduino_h
#define Arduino_h

#include "vfdemu/avr.h"
#include <binary.h>
#include <vfdemu_pins.h>

typedef uint8_t byte;
typedef bool boolean;
typedef uint16_t word;
typedef uint8_t pin_size_t;

#define LOW 0
#define HIGH 1
#define CHANGE 2
#define FALLING 3
#define RISING 4

#define INPUT 0
#define OUTPUT 1
#define INPUT_PULLUP 2
#define INPUT_PULLDOWN 3
#define OUTPUT_OPEN_DRAIN 4
#define OUTPUT_OPENDRAIN OUTPUT_OPEN_DRAIN

typedef enum { LSBFIRST, MSBFIRST } BitOrder;
#define LSBFIRST LSBFIRST
#define MSBFIRST MSBFIRST

#define DEFAULT 1
#define EXTERNAL 0
#define INTERNAL 3

/* The formats of a UART, with the bits of an AVR's UCSRnC. */
#define SKETCH_DATA_BITS(format) (5 + ((format) >> 1 & 3))
#define SKETCH_STOP_BITS(format) (1 + ((format) >> 3 & 1))
#define SKETCH_PARITY(format) ((format) >> 4 & 3)
#define SKETCH_FORMATS(prefix, name, bits)                                                         \
    prefix##5##name = (bits), prefix##6##name = (bits) | 2, prefix##7##name = (bits) | 4,          \
    prefix##8##name = (bits) | 6
#define SKETCH_ALL_FORMATS(prefix)                                                                 \
    SKETCH_FORMATS(prefix, N1, 0x00), SKETCH_FORMATS(prefix, N2, 0x08),                            \
        SKETCH_FORMATS(prefix, E1, 0x20), SKETCH_FORMATS(prefix, E2, 0x28),                        \
        SKETCH_FORMATS(prefix, O1, 0x30), SKETCH_FORMATS(prefix, O2, 0x38)
typedef enum { SKETCH_ALL_FORMATS(SERIAL_) } SerialConfig;

/* ---- Maths, bits and characters ---- */

#define PI 3.14159265358979323846
#define HALF_PI (PI / 2)
#define TWO_PI (PI * 2)
#define DEG_TO_RAD (PI / 180)
#define RAD_TO_DEG (180 / PI)
#define EULER 2.71828182845904523536

#define constrain(value, low, high) ((value) < (low) ? (low) : (value) > (high) ? (high) : (value))
#define radians(angle) ((angle)*DEG_TO_RAD)
#define degrees(angle) ((angle)*RAD_TO_DEG)
#define sq(value) ((value) * (value))

#define bit(n) (1UL << (n))
#define bitRead(value, n) ((value) >> (n)&1)
#define bitSet(value, n) ((value) |= bit(n))
#define bitClear(value, n) ((value) &= ~bit(n))
#define bitToggle(value, n) ((value) ^= bit(n))
#define bitWrite(value, n, on) ((on) ? bitSet(value, n) : bitClear(value, n))
#define lowByte(value) ((uint8_t)(value))
#define highByte(value) ((uint8_t)((value) >> 8))

#define clockCyclesPerMicrosecond() (F_CPU / 1000000L)
#define clockCyclesToMicroseconds(cycles) ((cycles) / clockCyclesPerMicrosecond())
#define microsecondsToClockCycles(time) ((time)*clockCyclesPerMicrosecond())

#define SKETCH_CHARACTER_TEST(name, test)                                                          \
    static inline bool name(int character)                                                         \
    {                                                                                              \
        return character >= 0 && character < 128 && test(character);                               \
    }
SKETCH_CHARACTER_TEST(isAlpha, isalpha)
SKETCH_CHARACTER_TEST(isAlphaNumeric, isalnum)
SKETCH_CHARACTER_TEST(isAscii, isascii)
SKETCH_CHARACTER_TEST(isControl, iscntrl)
SKETCH_CHARACTER_TEST(isDigit, isdigit)
SKETCH_CHARACTER_TEST(isGraph, isgraph)
SKETCH_CHARACTER_TEST(isHexadecimalDigit, isxdigit)
SKETCH_CHARACTER_TEST(isLowerCase, islower)
SKETCH_CHARACTER_TEST(isPrintable, isprint)
SKETCH_CHARACTER_TEST(isPunct, ispunct)
SKETCH_CHARACTER_TEST(isSpace, isspace)
SKETCH_CHARACTER_TEST(isUpperCase, isupper)
SKETCH_CHARACTER_TEST(isWhitespace, isblank)

/* ---- Pins ---- */

#define NOT_A_PIN_NUMBER 255 /* -1, as a byte */
#define NOT_A_PIN (-1)
#define NOT_AN_INTERRUPT (-1)

/* Ports have eight pins, but for an Uno's second, which has six. */
#define SKETCH_PIN_PLACE(pin) (BOARD_IS_LIKE_AVR && (pin) >= 14 ? (pin) + 2 : (pin))
#define digitalPinToPort(pin) (SKETCH_PIN_PLACE(pin) / 8 % 32)
#define digitalPinToBitMask(pin) ((sketch_register)(1 << (SKETCH_PIN_PLACE(pin) & 7)))
#define portOutputRegister(port) sketch_any_width(sketch_port_output(port))
#define portModeRegister(port) sketch_any_width(sketch_port_mode(port))
#define portInputRegister(port) sketch_any_width(sketch_port_input(port, true))
#define digitalPinToPCICR(pin) ((volatile uint8_t *)0) /* there is no such register */
#define digitalPinToInterrupt(pin) (pin)

#define interrupts() sei()
#define noInterrupts() cli()

/* Where code and data go means nothing here. */
#define IRAM_ATTR
#define DRAM_ATTR
#define ICACHE_RAM_ATTR
#define ICACHE_FLASH_ATTR

#ifdef __cplusplus
extern "C" {
#define SKETCH_DEFAULT(value) = value
#else
#define SKETCH_DEFAULT(value)
#endif

void setup(void);
void loop(void);

unsigned long millis(void);
unsigned long micros(void);
void delay(unsigned long milliseconds);
void delayMicroseconds(unsigned int microseconds);
void yield(void);

void pinMode(int pin, int mode);
void digitalWrite(int pin, int value);
int digitalRead(int pin);
int analogRead(int pin);
void analogReadResolution(int bits);
void analogWrite(int pin, int value);
void shiftOut(int data_pin, int clock_pin, int order, uint8_t value);
uint8_t shiftIn(int data_pin, int clock_pin, int order);
unsigned long pulseIn(int pin, int state, unsigned long timeout SKETCH_DEFAULT(1000000));

void attachInterrupt(int interrupt, void (*function)(void), int mode);
void attachInterruptArg(int interrupt, void (*function)(void *context), void *context, int mode);
void detachInterrupt(int interrupt);

void randomSeed(unsigned long seed);
long sketch_random(void);
long sketch_map(long value, long from_low, long from_high, long to_low, long to_high);

#ifdef __cplusplus
}
#include "vfdemu/cpp.h"
#else
#define min(a, b) ((a) < (b) ? (a) : (b))
#define max(a, b) ((a) > (b) ? (a) : (b))
#define map sketch_map
#define sketch_any_width(pointer) (pointer)
#endif

#ifdef BOARD_EXTRAS
#include BOARD_EXTRAS
#endif

#endif
