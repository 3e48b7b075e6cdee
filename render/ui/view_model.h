/* What a window or a terminal shows. Its owner keeps it up to date. */
#ifndef RENDER_UI_VIEW_MODEL_H
#define RENDER_UI_VIEW_MODEL_H

#include "render/style.h"
#include "render/ui/history.h"

/* A diagnostic's place on the timeline. */
struct timeline_marker {
    vfd_time time;
    vfd_severity severity;
};

/* The position and settings of a replay. */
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
    const struct playback_state *playback; /* NULL for a live module */
    const char *trace_name;
    struct style style;
};

#endif
