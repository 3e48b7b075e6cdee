#include "render/ui/window_input.h"

#include <stdio.h>
#include <string.h>

#define OVERLAY_TIME (2 * VFD_SECOND) /* how long the timeline or a notice stays */
#define READING_TIME (40 * VFD_MS)    /* added for each character of a notice */

static unsigned key_scopes(const struct window_input *input)
{
    return KEYS_WINDOW | (input->model->playback ? KEYS_REPLAY : 0);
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
    bool timeline = playback && (input->dragging || now < input->timeline_until ||
                                 (playback->paused && playback->position < playback->length));
    const char *notice = now < input->notice_until ? input->notice : NULL;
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

enum ui_action window_input_key(struct window_input *input, int key, bool full_screen, vfd_time now)
{
    struct overlays *overlays = &input->overlays;
    enum ui_action action = keys_action(key, key_scopes(input));
    if (action == ACTION_BACK && overlays->help)
        action = ACTION_HELP;
    else if (action == ACTION_BACK && full_screen)
        action = ACTION_FULL_SCREEN;
    input->changed |= action != ACTION_NONE;

    if (action >= ACTION_PAUSE)
        input->timeline_until = now + OVERLAY_TIME;
    else if (action == ACTION_INSPECT)
        overlays->inspector = !overlays->inspector;
    else if (action == ACTION_HELP)
        overlays->help = overlays->help ? NULL : input->help;
    return action == ACTION_HELP ? ACTION_NONE : action;
}

struct ui_request window_input_pointer(struct window_input *input,
                                       const struct window_layout *layout, struct point pixel,
                                       bool pressed, vfd_time now)
{
    input->overlays.pointer = pixel;
    if (!input->model->playback || !layout)
        return (struct ui_request){0};
    input->timeline_until = now + OVERLAY_TIME;
    enum ui_action action = pressed ? window_layout_action_at(layout, pixel) : ACTION_NONE;
    input->dragging |= action == ACTION_SEEK;
    return (struct ui_request){.action = input->dragging ? ACTION_SEEK : action,
                               .fraction = window_layout_timeline_fraction(layout, pixel)};
}
