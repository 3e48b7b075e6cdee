#ifndef PLATFORM_CLOCK_H
#define PLATFORM_CLOCK_H

#include "util/duration.h"

/* Real time in nanoseconds: monotonic, from an arbitrary origin. */
uint64_t clock_now(void);

#endif
