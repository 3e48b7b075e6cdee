/* Everything in a window, drawn without a window system: the tube, as large as fits, the strip
 * under it, and the overlays that are showing. */
#ifndef RENDER_UI_WINDOW_LAYOUT_H
#define RENDER_UI_WINDOW_LAYOUT_H

#include "render/ui/inspector.h"
#include "render/ui/keys.h"

struct window_layout;

/* All zeros is the display and nothing else. */
struct overlays {
    bool inspector, timeline;
    bool messages;      /* their list, which takes the inspector's place */
    int scroll;         /* of the list that is showing, in rows from where it opens */
    const char *help;   /* lines of a key, a tab and what it does */
    const char *notice; /* a short message */
    struct point pointer;
};

static inline bool overlays_have_panel(const struct overlays *overlays)
{
    return overlays->inspector || overlays->messages;
}

struct window_layout *window_layout_new(const vfd *module, struct error *error);
void window_layout_free(struct window_layout *ui);

/* The height of the buttons and the strip under the tube, in a window of this width. */
int window_layout_strip_height(const struct view_model *model, int width);

/* What a window of this size must grow to, to take the inspector or the messages as well. */
struct point window_layout_size_with_panel(const struct view_model *model, struct point size);

/* Returns the layout's own canvas, or NULL if memory has run out. */
const struct canvas *window_layout_draw(struct window_layout *ui, const struct view_model *model,
                                        const struct frame *glass, const struct overlays *overlays,
                                        int width, int height);

/* How far the list that was last drawn can be scrolled. */
int window_layout_scroll_limit(const struct window_layout *ui);

/* What a click on a pixel asks for, and how far along the timeline a pixel is, from 0 to 1. */
enum ui_action window_layout_action_at(const struct window_layout *ui, struct point pixel);
double window_layout_timeline_fraction(const struct window_layout *ui, struct point pixel);

/* Which of the host's buttons it is, for ACTION_BUTTON. */
size_t window_layout_button_at(const struct window_layout *ui, struct point pixel);

#endif
