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

/* The position and settings of a replay, or of a paused live run. */
struct playback_state {
    vfd_time start, position, length;
    double speed; /* 0 for a live run */
    bool paused, loops;
    const struct timeline_marker *markers; /* in order of time */
    size_t marker_count;
};

struct view_model {
    const vfd *module; /* at the moment that is shown, as is its history */
    const struct history *history;
    const struct playback_state *playback; /* NULL for a live module that is not paused */
    const char *trace_name;                /* NULL for a live module */
    struct style style;

    const vfd *whole_run;             /* has the diagnostics, wherever the timeline stands */
    const char *failure, *suggestion; /* or NULL */
    const char *state;                /* a few words, such as "ended"; or NULL */

    const char *const *buttons; /* the host's, as --button gives them */
    size_t button_count;
    unsigned pressed; /* a bit for each */
};

enum { VIEW_MODEL_TEXT_SIZE = 256 };

/* Those of enum key_scope that depend on what is shown. */
unsigned view_model_key_scopes(const struct view_model *model);

/* As "0:01.250 / 1:00.000 x2 loop". */
void view_model_format_position(const struct playback_state *playback,
                                char text[VIEW_MODEL_TEXT_SIZE]);

/* A window's title, as "boot.vfd (paused) - nagp1250ab - vfdemu". */
void view_model_format_title(const struct view_model *model, char text[VIEW_MODEL_TEXT_SIZE]);

#endif
