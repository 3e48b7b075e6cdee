/* One-liners that C leaves out. It is a header alone, so emu/ can use it without linking util/. */
#ifndef UTIL_MINMAX_H
#define UTIL_MINMAX_H

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))

static inline int min(int a, int b)
{
    return a < b ? a : b;
}

static inline int max(int a, int b)
{
    return a > b ? a : b;
}

static inline uint64_t time_min(uint64_t a, uint64_t b)
{
    return a < b ? a : b;
}

static inline uint64_t time_max(uint64_t a, uint64_t b)
{
    return a > b ? a : b;
}

/* Writes the digits so that they end at `end`, and returns the first. printf takes ten times as
 * long, which shows in a listing. */
static inline char *digits_before(char *end, uint64_t number)
{
    do
        *--end = (char)('0' + number % 10);
    while (number /= 10);
    return end;
}

/* Unlike strchr, it does not find a NUL at the end of the set. */
static inline bool is_among(int character, const char *set)
{
    return character && strchr(set, character);
}

#endif
