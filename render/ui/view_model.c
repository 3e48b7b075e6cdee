#include "render/ui/view_model.h"

#include <inttypes.h>
#include <stdio.h>

#include "render/ui/keys.h"
#include <string.h>

#include "util/utf8.h"

enum { CLOCK_SIZE = 28 };

#define MINUTE (60 * VFD_SECOND)
#define HOUR (60 * MINUTE)

/* The format depends on the length, so that the text keeps its width during a replay. */
static void format_clock(vfd_time time, vfd_time length, char text[CLOCK_SIZE])
{
    unsigned minutes = (unsigned)(time / MINUTE % 60);
    unsigned seconds = (unsigned)(time / VFD_SECOND % 60);
    unsigned micros = (unsigned)(time / VFD_US % 1000000);
    if (length >= HOUR)
        snprintf(text, CLOCK_SIZE, "%" PRIu64 ":%02u:%02u.%03u", time / HOUR, minutes, seconds,
                 micros / 1000);
    else if (length >= 10 * VFD_SECOND)
        snprintf(text, CLOCK_SIZE, "%u:%02u.%03u", minutes, seconds, micros / 1000);
    else
        snprintf(text, CLOCK_SIZE, "%u.%06u", seconds, micros);
}

void view_model_format_position(const struct playback_state *playback,
                                char text[VIEW_MODEL_TEXT_SIZE])
{
    char position[CLOCK_SIZE];
    char length[CLOCK_SIZE];
    format_clock(playback->position, playback->length, position);
    format_clock(playback->length, playback->length, length);
    int used =
        snprintf(text, VIEW_MODEL_TEXT_SIZE, "%*s / %s", (int)strlen(length), position, length);
    if (playback->speed > 0)
        snprintf(text + used, (size_t)(VIEW_MODEL_TEXT_SIZE - used), " x%.7g%s", playback->speed,
                 playback->loops ? " loop" : "");
}

void view_model_format_title(const struct view_model *model, char text[VIEW_MODEL_TEXT_SIZE])
{
    const struct playback_state *playback = model->playback;
    const char *name = vfd_get_info(model->module)->name;
    char title[VIEW_MODEL_TEXT_SIZE];
    if (model->trace_name) {
        const char *stopped = playback->position < playback->length ? " (paused)" : " (end)";
        snprintf(title, sizeof title, "%.120s%s - %s - vfdemu", model->trace_name,
                 playback->paused ? stopped : "", name);
    } else {
        snprintf(title, sizeof title, "%s%s - vfdemu", name, playback ? " (paused)" : "");
    }
    utf8_printable(title, strlen(title), text, VIEW_MODEL_TEXT_SIZE);
}

unsigned view_model_key_scopes(const struct view_model *model)
{
    return model->trace_name ? KEYS_REPLAY : KEYS_LIVE | (model->button_count ? KEYS_BUTTONS : 0);
}
