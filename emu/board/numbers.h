/* Arithmetic that C leaves out. */
#ifndef EMU_BOARD_NUMBERS_H
#define EMU_BOARD_NUMBERS_H

#include "vfdemu.h"

#define COUNT(array) (sizeof(array) / sizeof *(array))

static inline int min(int a, int b)
{
    return a < b ? a : b;
}

static inline int max(int a, int b)
{
    return a > b ? a : b;
}

static inline vfd_time earlier(vfd_time a, vfd_time b)
{
    return a < b ? a : b;
}

static inline vfd_time later(vfd_time a, vfd_time b)
{
    return a > b ? a : b;
}

/* The first time after `now` that is a whole number of periods from `start`. */
static inline vfd_time next_beat(vfd_time start, vfd_time period, vfd_time now)
{
    return now + period - (now - start) % period;
}

/* How long so many half bits take on an async line, to the nearest nanosecond. */
static inline vfd_time half_bits(uint32_t baud, int count)
{
    return ((vfd_time)count * VFD_SECOND + baud) / (2 * (vfd_time)baud);
}

static inline uint8_t reverse_bits(uint8_t byte)
{
    int reversed = 0;
    for (int bit = 0; bit < 8; bit++)
        reversed = reversed << 1 | (byte >> bit & 1);
    return (uint8_t)reversed;
}

#endif
