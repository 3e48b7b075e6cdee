#include "render/ui/timeline.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "util/minmax.h"

enum { CLOCK_SIZE = 28, BUTTON_COLUMNS = 3 };

#define MINUTE (60 * VFD_SECOND)
#define HOUR (60 * MINUTE)

/* With the fields that the whole length needs, so that the text keeps its width. */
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

void transport_in_words(const struct playback_state *playback, char words[TRANSPORT_WORDS_SIZE])
{
    char position[CLOCK_SIZE];
    char length[CLOCK_SIZE];
    format_clock(playback->position, playback->length, position);
    format_clock(playback->length, playback->length, length);
    snprintf(words, TRANSPORT_WORDS_SIZE, "%*s / %s x%.7g%s", (int)strlen(length), position, length,
             playback->speed, playback->loops ? " loop" : "");
}

/* It shows what a click would do: two bars to pause, a triangle to play. */
static void draw_button(const struct text_grid *grid, bool paused)
{
    int unit = grid->unit;
    for (int x = 0; x < 7 * unit; x++) {
        int inset = paused ? x / 2 : 0;
        struct rect line = {grid->area.x + x, grid->area.y + unit + inset, 1, 7 * unit - 2 * inset};
        if (paused || x / unit % 4 < 2)
            canvas_fill(grid->canvas, line, INK_TEXT);
    }
}

static int place_of(struct rect track, vfd_time time, vfd_time length)
{
    return track.x + (length ? (int)(track.width * ((double)time / (double)length)) : track.width);
}

static void draw_flags(const struct text_grid *grid, struct rect track,
                       const struct playback_state *playback, vfd_severity severity)
{
    int drawn = -1;
    for (size_t i = 0; i < playback->marker_count; i++) {
        const struct timeline_marker *marker = &playback->markers[i];
        int x = place_of(track, marker->time, playback->length);
        if (marker->severity != severity || x == drawn)
            continue;
        struct rect tick = {x, track.y, grid->unit, track.height};
        canvas_fill(grid->canvas, rect_grown(tick, 0, 2 * grid->unit),
                    severity == VFD_HINT ? INK_HINT : INK_MISTAKE);
        drawn = x;
    }
}

struct rect timeline_draw(const struct text_grid *grid, const struct playback_state *playback)
{
    char words[TRANSPORT_WORDS_SIZE];
    transport_in_words(playback, words);
    int words_column = text_grid_columns(grid) - (int)strlen(words);
    draw_button(grid, playback->paused);
    text_grid_print(grid, words_column, 0, INK_TEXT, "%s", words);

    int unit = grid->unit;
    struct rect track =
        text_grid_cells(grid, BUTTON_COLUMNS, 0, max(words_column - BUTTON_COLUMNS - 2, 1), 1);
    track.y += 4 * unit;
    track.height = unit;
    struct rect played = track;
    played.width = place_of(track, playback->position, playback->length) - track.x;
    canvas_fill(grid->canvas, track, INK_RULE);
    canvas_fill(grid->canvas, played, INK_GLOW);
    draw_flags(grid, track, playback, VFD_HINT);
    draw_flags(grid, track, playback, VFD_MISTAKE);

    struct rect knob = {played.x + played.width, track.y, 0, unit};
    canvas_fill(grid->canvas, rect_grown(knob, unit, 3 * unit), INK_WHITE);
    return track;
}
