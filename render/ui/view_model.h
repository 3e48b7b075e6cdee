/* All that there is to show at one moment. */
#ifndef RENDER_UI_VIEW_MODEL_H
#define RENDER_UI_VIEW_MODEL_H

#include "render/style.h"
#include "render/ui/history.h"

/* A diagnostic's place on the timeline. */
struct timeline_marker {
    vfd_time time;
    vfd_severity severity;
};

/* Where a replay stands. */
struct playback_state {
    vfd_time position, length;
    double speed;
    bool paused, loops;
    const struct timeline_marker *markers; /* in order of time */
    size_t marker_count;
};

struct view_model {
    const vfd *module;
    const struct history *history;
    const struct playback_state *transport; /* NULL for a live module */
    const char *trace;                      /* the name of what is replayed */
    struct style look;
};

#endif
