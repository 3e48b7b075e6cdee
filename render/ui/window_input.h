/* What keys, the mouse and time do to a window's overlays, whatever the window system. Times are
 * the caller's wall clock. */
#ifndef RENDER_UI_WINDOW_INPUT_H
#define RENDER_UI_WINDOW_INPUT_H

#include "render/ui/messages.h"
#include "render/ui/window_layout.h"

struct window_input {
    const struct view_model *model;
    struct overlays overlays;
    bool changed;               /* the window needs painting; whoever paints it clears this */
    bool dragging;              /* along the timeline */
    struct button_move clicked; /* `down` while the mouse holds one of the host's buttons */
    vfd_time timeline_until, notice_until;
    char notice[sizeof(struct error)];
    char help[KEY_LIST_SIZE];
    struct summary summary; /* as it was at the last update, */
    unsigned pressed;       /* and so were the buttons */
};

/* Call it first, and again whenever the model has another module. */
void window_input_attach(struct window_input *input, const struct view_model *model);

/* Shows and hides the timeline and the notice. Returns how long until one expires, or VFD_NEVER. */
vfd_time window_input_update(struct window_input *input, vfd_time now);
void window_input_notify(struct window_input *input, const char *text, vfd_time now);

/* These return what is left for the caller to do. The layout may be NULL. */
enum ui_action window_input_key(struct window_input *input, const struct window_layout *layout,
                                int key, bool full_screen, vfd_time now);
struct ui_request window_input_pointer(struct window_input *input,
                                       const struct window_layout *layout, struct point pixel,
                                       bool pressed, vfd_time now);
struct ui_request window_input_release(struct window_input *input);
void window_input_scroll(struct window_input *input, const struct window_layout *layout, int down);

#endif
