#include "app/live/pace.h"

#include <math.h>

static vfd_time limited(double time)
{
    return (vfd_time)fmin(time, (double)VFD_TIME_LIMIT);
}

vfd_time pace_tick(struct pace *pace, vfd_time now, double speed)
{
    vfd_time elapsed = pace->running && now > pace->last_tick ? now - pace->last_tick : 0;
    *pace = (struct pace){.running = true, .last_tick = now};
    return limited((double)elapsed * speed);
}

vfd_time pace_real_time(vfd_time emulated, double speed)
{
    return emulated == VFD_NEVER ? VFD_NEVER : limited(ceil((double)emulated / speed));
}
