/* Real time, for pacing what people see. */
#ifndef SUPPORT_MONOTONIC_H
#define SUPPORT_MONOTONIC_H

#include "vfdemu.h"

/* Nanoseconds from some moment in the past. It never goes back. */
vfd_time monotonic_now(void);

#endif
