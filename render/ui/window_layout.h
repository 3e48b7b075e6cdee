/* Everything in a window, drawn without a window system: the tube, as large as fits, and whatever
 * the user has called up around it. */
#ifndef RENDER_UI_WINDOW_LAYOUT_H
#define RENDER_UI_WINDOW_LAYOUT_H

#include "render/ui/inspector.h"

struct stage;

/* All zeros is the display and nothing else. */
struct extras {
    bool inspector, timeline;
    const char *help;   /* lines of a key, a tab and what it does */
    const char *notice; /* a passing message */
    struct point pointer;
};

struct stage *stage_new(const vfd *module, struct failure *failure);
void stage_free(struct stage *stage);

/* What a window of this size must grow to, to take the inspector as well. */
struct point stage_size_with_inspector(const struct scene *scene, struct point size);

/* Returns the stage's own canvas, or NULL if memory has run out. */
const struct canvas *stage_draw(struct stage *stage, const struct scene *scene,
                                const struct frame *glass, const struct extras *extras, int width,
                                int height);

enum stage_control { CONTROL_NONE, CONTROL_BUTTON, CONTROL_TIMELINE };

/* What was last drawn at a pixel, and how far along the timeline a pixel is, from 0 to 1. */
enum stage_control stage_control_at(const struct stage *stage, struct point pixel);
double stage_timeline_part(const struct stage *stage, struct point pixel);

#endif
