/* The datasheets' setup, hold, pulse and clock limits. */
#ifndef EMU_LINK_LIMITS_H
#define EMU_LINK_LIMITS_H

#include "emu/link/link.h"

struct limit {
    const char *what; /* a literal: its address tells one kind of fault from another */
    vfd_time since;   /* the interval runs from then to now; VFD_NEVER if it never began */
    vfd_time least;
    uint64_t offset;
};

void report_limit(vfd *module, const struct limit *limit);

static inline void check_limit(vfd *module, const struct limit *limit)
{
    if (limit->since != VFD_NEVER && module->board->now - limit->since < limit->least)
        report_limit(module, limit);
}

#endif
