/* Real time, for pacing what people see. */
#ifndef PLATFORM_CLOCK_H
#define PLATFORM_CLOCK_H

#include "vfdemu.h"

/* Nanoseconds from some moment in the past. It never goes back. */
vfd_time clock_now(void);

#endif
