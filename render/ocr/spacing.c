/* A gap holds more or fewer blanks according to the width mode, which may have changed since the
 * text was written, even within a line. So this gives each character the mode that explains the
 * line's gaps best, by Viterbi's method. */
#include <limits.h>
#include <stdlib.h>

#include "render/ocr/internal.h"
#include "util/minmax.h"

static const struct mode {
    bool proportional;
    int spacing;
} modes[] = {{false, 1}, {false, 2}, {true, 1}, {true, 2}};

enum { MODE_COUNT = COUNT(modes) };

/* Penalties. The sequence of modes with the lowest total wins. */
enum {
    COST_CHANGE_OF_MODE = 50000,
    COST_INEXACT_GAP = 40000,
    COST_MODE_NOT_SELECTED = 200,
    COST_BLANK = 30,
    COST_INEXACT_JUMP = 20
};

/* A gap this wide, or a line's first, may be a cursor move, so it is weak evidence of the mode. */
enum { JUMP_FONT_WIDTHS = 4 };

/* The cheapest sequence of modes for a line up to one character, given that character's mode. */
struct path {
    int cost;
    const struct path *previous;
    int blanks; /* before the character */
    int end;    /* of its cell */
    int blank_width;
    const struct ocr_shape *shape;
    const struct mode *mode;
};

/* A proportional blank is two fifths of the font's width. */
static int blank_width(const struct ocr_match *match, const struct mode *mode)
{
    int font_width = match->shape->font_width;
    int columns = mode->proportional ? (font_width * 2 + 2) / 5 : font_width;
    return columns * match->scale_x + mode->spacing * match->spacing_scale;
}

/* The blanks may have the style of either neighbour. Returns whether they fill the gap exactly. */
static bool fill_gap(int gap, int left_width, int right_width, int *blanks)
{
    int wide = max(left_width, right_width);
    int narrow = min(left_width, right_width);
    gap = max(gap, -1);
    int width = gap % wide == 0 ? wide : narrow;
    *blanks = (gap + width / 2) / width;
    return gap % width == 0;
}

static bool is_jump(const struct ocr_match *left, const struct ocr_match *right)
{
    int font_width = right->shape->font_width * right->scale_x;
    return right->x - match_right(left) >= JUMP_FONT_WIDTHS * font_width;
}

/* A second column of spacing goes before the glyph. */
static struct path extend(const struct path *previous, const struct ocr_match *match,
                          const struct ocr_shape *shape, const struct mode *mode)
{
    int left = mode->proportional ? 0 : shape->left;
    int width = mode->proportional ? shape->width : shape->font_width;
    int start = match->x - left * match->scale_x - (mode->spacing - 1) * match->spacing_scale;
    struct path path = {
        .cost = previous->cost,
        .previous = previous,
        .mode = mode,
        .end = start + width * match->scale_x + mode->spacing * match->spacing_scale,
        .blank_width = blank_width(match, mode),
        .shape = shape,
    };
    int width_before = previous->shape ? previous->blank_width : path.blank_width;
    bool exact = fill_gap(start - previous->end, width_before, path.blank_width, &path.blanks);
    if (!previous->shape || is_jump(match - 1, match))
        path.cost += exact ? 0 : COST_INEXACT_JUMP;
    else
        path.cost += (exact ? 0 : COST_INEXACT_GAP) + path.blanks * COST_BLANK +
                     (mode == previous->mode ? 0 : COST_CHANGE_OF_MODE);
    return path;
}

static bool is_selected(const struct ocr_match *match, const struct mode *mode,
                        const vfd_typesetting *typesetting)
{
    return mode->proportional == typesetting->proportional &&
           blank_width(match, mode) == typesetting->cell_width * match->spacing_scale;
}

/* Duplicates differ only in their offset within the cell, so the gaps choose among them too. */
static struct path best_path(const struct path previous[MODE_COUNT], const struct ocr_match *match,
                             const struct mode *mode)
{
    struct path best = {.cost = INT_MAX};
    for (int duplicate = 0; duplicate <= match->shape->duplicates; duplicate++)
        for (int before = 0; before < MODE_COUNT; before++) {
            struct path next = extend(&previous[before], match, match->shape + duplicate, mode);
            if (next.cost < best.cost)
                best = next;
        }
    return best;
}

bool ocr_count_blanks(struct ocr_match *line, size_t count, const vfd_typesetting *typesetting)
{
    struct path(*paths)[MODE_COUNT] = calloc(count + 1, sizeof *paths);
    if (!paths)
        return false;
    for (size_t i = 0; i < count; i++)
        for (int mode = 0; mode < MODE_COUNT; mode++) {
            paths[i + 1][mode] = best_path(paths[i], &line[i], &modes[mode]);
            if (!is_selected(&line[i], &modes[mode], typesetting))
                paths[i + 1][mode].cost += COST_MODE_NOT_SELECTED;
        }

    const struct path *best = paths[count];
    for (int mode = 1; mode < MODE_COUNT; mode++)
        if (paths[count][mode].cost < best->cost)
            best = &paths[count][mode];
    for (size_t i = count; i > 0; i--, best = best->previous) {
        line[i - 1].blanks_before = best->blanks;
        line[i - 1].shape = best->shape;
    }
    free(paths);
    return true;
}
