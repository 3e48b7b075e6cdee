/* All that there is to show at one moment. */
#ifndef RENDER_UI_VIEW_MODEL_H
#define RENDER_UI_VIEW_MODEL_H

#include "render/style.h"
#include "render/ui/history.h"

/* A diagnostic's place on the timeline. */
struct flag {
    vfd_time time;
    vfd_severity severity;
};

/* Where a replay stands. */
struct transport {
    vfd_time position, length;
    double speed;
    bool paused, loops;
    const struct flag *flags; /* in order of time */
    size_t flag_count;
};

struct scene {
    const vfd *module;
    const struct journal *journal;
    const struct transport *transport; /* NULL for a live module */
    const char *trace;                 /* the name of what is replayed */
    struct look look;
};

#endif
