#include "render/ui/window_input.h"

#include <stdio.h>
#include <string.h>

#include "util/minmax.h"

#define OVERLAY_TIME (2 * VFD_SECOND) /* how long the timeline or a notice stays */
#define READING_TIME (40 * VFD_MS)    /* added for each character of a notice */

enum { PAGE_ROWS = 8 };

static unsigned key_scopes(const struct window_input *input)
{
    return KEYS_WINDOW | view_model_key_scopes(input->model);
}

void window_input_attach(struct window_input *input, const struct view_model *model)
{
    input->model = model;
    input->dragging = false;
    keys_list(key_scopes(input), input->help);
}

static vfd_time time_left(vfd_time until, vfd_time now)
{
    return until > now ? until - now : VFD_NEVER;
}

vfd_time window_input_update(struct window_input *input, vfd_time now)
{
    const struct playback_state *playback = input->model->playback;
    bool timeline =
        playback && (input->dragging || now < input->timeline_until || !input->model->trace_name ||
                     (playback->paused && playback->position < playback->length));
    const char *notice = now < input->notice_until ? input->notice : NULL;
    struct summary summary;
    messages_summarise(input->model, &summary);
    input->changed |= memcmp(&summary, &input->summary, sizeof summary) != 0;
    input->changed |= input->model->pressed != input->pressed;
    input->summary = summary;
    input->pressed = input->model->pressed;
    input->changed |= timeline != input->overlays.timeline || notice != input->overlays.notice;
    input->overlays.timeline = timeline;
    input->overlays.notice = notice;
    return time_min(time_left(input->timeline_until, now), time_left(input->notice_until, now));
}

void window_input_notify(struct window_input *input, const char *text, vfd_time now)
{
    snprintf(input->notice, sizeof input->notice, "%s", text);
    input->notice_until = now + OVERLAY_TIME + strlen(text) * READING_TIME;
    input->changed = true;
}

/* The messages open at their top, and the commands at their bottom. */
void window_input_scroll(struct window_input *input, const struct window_layout *layout, int down)
{
    struct overlays *overlays = &input->overlays;
    int limit = layout && overlays_have_panel(overlays) ? window_layout_scroll_limit(layout) : 0;
    int scroll = min(overlays->scroll, limit) + (overlays->messages ? down : -down);
    overlays->scroll = max(min(scroll, limit), 0);
    input->changed = true;
}

static void toggle_panel(struct overlays *overlays, enum ui_action action)
{
    if (action == ACTION_INSPECT)
        overlays->inspector = !overlays->inspector || overlays->messages;
    overlays->messages = action == ACTION_MESSAGES && !overlays->messages;
    overlays->scroll = 0;
}

/* Returns what is left for the caller to do. */
static enum ui_action act(struct window_input *input, const struct window_layout *layout,
                          enum ui_action action, vfd_time now)
{
    input->changed |= action != ACTION_NONE;
    switch (action) {
    case ACTION_INSPECT:
    case ACTION_MESSAGES:
        toggle_panel(&input->overlays, action);
        return ACTION_NONE;
    case ACTION_SCROLL_UP:
    case ACTION_SCROLL_DOWN:
        window_input_scroll(input, layout, action == ACTION_SCROLL_UP ? -PAGE_ROWS : PAGE_ROWS);
        return ACTION_NONE;
    case ACTION_HELP:
        input->overlays.help = input->overlays.help ? NULL : input->help;
        return ACTION_NONE;
    default:
        if (action >= ACTION_PAUSE)
            input->timeline_until = now + OVERLAY_TIME;
        return action;
    }
}

enum ui_action window_input_key(struct window_input *input, const struct window_layout *layout,
                                int key, bool full_screen, vfd_time now)
{
    const struct overlays *overlays = &input->overlays;
    enum ui_action action = keys_action(key, key_scopes(input));
    if (overlays->messages && (key == KEY_UP || key == KEY_DOWN)) {
        window_input_scroll(input, layout, key == KEY_UP ? -1 : 1);
        return ACTION_NONE;
    }
    if (action == ACTION_BACK && overlays->help)
        action = ACTION_HELP;
    else if (action == ACTION_BACK && overlays->messages)
        action = ACTION_MESSAGES;
    else if (action == ACTION_BACK && full_screen)
        action = ACTION_FULL_SCREEN;
    return act(input, layout, action, now);
}

struct ui_request window_input_pointer(struct window_input *input,
                                       const struct window_layout *layout, struct point pixel,
                                       bool pressed, vfd_time now)
{
    input->overlays.pointer = pixel;
    if (!layout)
        return (struct ui_request){0};
    if (input->model->playback)
        input->timeline_until = now + OVERLAY_TIME;
    enum ui_action action =
        act(input, layout, pressed ? window_layout_action_at(layout, pixel) : ACTION_NONE, now);
    input->dragging |= action == ACTION_SEEK;
    if (action == ACTION_BUTTON)
        input->clicked = (struct button_move){window_layout_button_at(layout, pixel), .down = true};
    return (struct ui_request){.action = input->dragging ? ACTION_SEEK : action,
                               .fraction = window_layout_timeline_fraction(layout, pixel),
                               .move = input->clicked};
}

struct ui_request window_input_release(struct window_input *input)
{
    struct ui_request request = {input->clicked.down ? ACTION_BUTTON : ACTION_NONE,
                                 .move = {input->clicked.button, .up = true}};
    input->dragging = input->clicked.down = false;
    return request;
}
