/* Arithmetic that C leaves out. */
#ifndef UTIL_MINMAX_H
#define UTIL_MINMAX_H

#include "vfdemu.h"

#define COUNT(array) (sizeof(array) / sizeof *(array))

static inline int smaller(int a, int b)
{
    return a < b ? a : b;
}

static inline int larger(int a, int b)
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

#endif
