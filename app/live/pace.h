/* Real time turned into emulated time, for a live run and for a replay. Real time is whatever
 * monotonic clock the front end has, in nanoseconds. `speed` is emulated time over real time. */
#ifndef APP_LIVE_PACE_H
#define APP_LIVE_PACE_H

#include "vfdemu.h"

/* All zeros is stopped. */
struct pace {
    bool running;
    vfd_time last_tick; /* in real time */
};

/* The emulated time that has fallen due since the last tick. A stopped pace starts, and gives 0. */
vfd_time pace_tick(struct pace *pace, vfd_time now, double speed);

/* The real time in which this much emulated time passes. VFD_NEVER gives VFD_NEVER. */
vfd_time pace_real_time(vfd_time emulated, double speed);

#endif
