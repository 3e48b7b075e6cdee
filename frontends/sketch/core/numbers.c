/* The maths helpers, and the conversions that a chip's C library has and the computer's lacks. */
#include "Arduino.h"

static uint32_t random_state = 1;

/* Park and Miller's generator, as avr-libc has it, so that an Uno's numbers come in its order. */
long sketch_random(void)
{
    random_state = (uint32_t)(random_state * UINT64_C(16807) % 0x7FFFFFFF);
    return (long)random_state;
}

void randomSeed(unsigned long seed)
{
    if ((uint32_t)seed % 0x7FFFFFFF)
        random_state = (uint32_t)seed;
}

/* An empty range gives its lower end, where this computer would trap on the division. */
long sketch_map(long value, long from_low, long from_high, long to_low, long to_high)
{
    if (from_high == from_low)
        return to_low;
    return (value - from_low) * (to_high - to_low) / (from_high - from_low) + to_low;
}

/* A sketch may bring its own copy of any of these. */
#define WEAK __attribute__((weak))

WEAK char *ulltoa(unsigned long long value, char *text, int base)
{
    unsigned long long radix = base >= 2 && base <= 36 ? (unsigned)base : 10;
    size_t length = 1;
    for (unsigned long long rest = value; rest >= radix; rest /= radix)
        length++;
    for (text[length] = '\0'; length--; value /= radix)
        text[length] = "0123456789abcdefghijklmnopqrstuvwxyz"[value % radix];
    return text;
}

/* Only decimal has a sign. In other bases a negative number has the 32 bits of a chip's `long`. */
WEAK char *lltoa(long long value, char *text, int base)
{
    if (value >= 0 || base != 10)
        return ulltoa(value < 0 && value >= INT32_MIN ? (uint32_t)value : (unsigned long long)value,
                      text, base);
    *text = '-';
    return ulltoa(-(unsigned long long)value, text + 1, base) - 1;
}

WEAK char *ultoa(unsigned long value, char *text, int base)
{
    return ulltoa(value, text, base);
}

WEAK char *utoa(unsigned value, char *text, int base)
{
    return ulltoa(value, text, base);
}

WEAK char *ltoa(long value, char *text, int base)
{
    return lltoa(value, text, base);
}

WEAK char *itoa(int value, char *text, int base)
{
    return lltoa(value, text, base);
}

WEAK char *dtostrf(double value, signed char width, unsigned char decimals, char *text)
{
    sprintf(text, "%*.*f", width, decimals, value);
    return text;
}

WEAK char *strupr(char *text)
{
    for (char *each = text; *each; each++)
        *each = (char)toupper((unsigned char)*each);
    return text;
}

WEAK char *strlwr(char *text)
{
    for (char *each = text; *each; each++)
        *each = (char)tolower((unsigned char)*each);
    return text;
}

size_t sketch_strlcpy(char *to, const char *from, size_t size)
{
    return (size_t)snprintf(to, size, "%s", from);
}

size_t sketch_strlcat(char *to, const char *from, size_t size)
{
    size_t used = strnlen(to, size);
    return used + sketch_strlcpy(to + used, from, size - used);
}
