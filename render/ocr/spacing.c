/* A gap holds more or fewer blanks according to the width mode, which may have changed since the
 * text was written, even within a line. So this gives each character the mode that explains the
 * line's gaps best, by Viterbi's method. */
#include <limits.h>
#include <stdlib.h>

#include "render/ocr/context.h"
#include "util/minmax.h"

static const struct mode {
    bool proportional;
    int spacing;
} modes[] = {{false, 1}, {false, 2}, {true, 1}, {true, 2}};

enum { MODE_COUNT = COUNT(modes) };

/* What an explanation pays for. */
enum {
    COST_CHANGE_OF_MODE = 50000,
    COST_MISFIT = 40000,
    COST_MODE_NOT_SELECTED = 200,
    COST_BLANK = 30,
    COST_MISFIT_OF_JUMP = 20
};

/* A gap this wide, like a line's first, may well be a move of the cursor, and so says little. */
enum { JUMP_FONT_WIDTHS = 4 };

/* The cheapest explanation of a line up to some character, with that one in a given mode-> */
struct reading {
    int cost;
    const struct reading *previous;
    int blanks; /* before the character */
    int end;    /* of its cell */
    int blank_width;
    const struct shape *shape;
    const struct mode *mode;
};

/* A proportional blank is two fifths of the font's width. */
static int blank_width(const struct match *match, const struct mode *mode)
{
    int font_width = match->shape->font_width;
    int columns = mode->proportional ? (font_width * 2 + 2) / 5 : font_width;
    return columns * match->scale_x + mode->spacing * match->spacing_scale;
}

/* The blanks may have the style of either neighbour. Returns whether they fill the gap exactly. */
static bool fill_gap(int gap, int left_width, int right_width, int *blanks)
{
    int wide = left_width > right_width ? left_width : right_width;
    int narrow = left_width + right_width - wide;
    gap = gap < 0 ? -1 : gap;
    int width = gap % wide == 0 ? wide : narrow;
    *blanks = (gap + width / 2) / width;
    return gap % width == 0;
}

static bool is_jump(const struct match *left, const struct match *right)
{
    int font_width = right->shape->font_width * right->scale_x;
    return right->x - match_right(left) >= JUMP_FONT_WIDTHS * font_width;
}

/* A second column of spacing goes before the glyph. */
static struct reading extend(const struct reading *previous, const struct match *match,
                             const struct shape *shape, const struct mode *mode)
{
    int left = mode->proportional ? 0 : shape->left;
    int width = mode->proportional ? shape->width : shape->font_width;
    int start = match->x - left * match->scale_x - (mode->spacing - 1) * match->spacing_scale;
    struct reading reading = {
        .cost = previous->cost,
        .previous = previous,
        .mode = mode,
        .end = start + width * match->scale_x + mode->spacing * match->spacing_scale,
        .blank_width = blank_width(match, mode),
        .shape = shape,
    };
    int width_before = previous->shape ? previous->blank_width : reading.blank_width;
    bool exact =
        fill_gap(start - previous->end, width_before, reading.blank_width, &reading.blanks);
    if (!previous->shape || is_jump(match - 1, match))
        reading.cost += exact ? 0 : COST_MISFIT_OF_JUMP;
    else
        reading.cost += (exact ? 0 : COST_MISFIT) + reading.blanks * COST_BLANK +
                        (mode == previous->mode ? 0 : COST_CHANGE_OF_MODE);
    return reading;
}

static bool is_selected(const struct match *match, const struct mode *mode,
                        const vfd_typesetting *typesetting)
{
    return mode->proportional == typesetting->proportional &&
           blank_width(match, mode) == typesetting->cell_width * match->spacing_scale;
}

/* Twins have the same ink at different places in the cell, so the gaps tell them apart too. */
static struct reading best_reading(const struct reading previous[MODE_COUNT],
                                   const struct match *match, const struct mode *mode)
{
    struct reading best = {.cost = INT_MAX};
    for (int twin = 0; twin <= match->shape->twins; twin++)
        for (int before = 0; before < MODE_COUNT; before++) {
            struct reading next = extend(&previous[before], match, match->shape + twin, mode);
            if (next.cost < best.cost)
                best = next;
        }
    return best;
}

bool count_blanks(struct match *line, size_t count, const vfd_typesetting *typesetting)
{
    struct reading(*readings)[MODE_COUNT] = calloc(count + 1, sizeof *readings);
    if (!readings)
        return false;
    for (size_t i = 0; i < count; i++)
        for (int mode = 0; mode < MODE_COUNT; mode++) {
            readings[i + 1][mode] = best_reading(readings[i], &line[i], &modes[mode]);
            if (!is_selected(&line[i], &modes[mode], typesetting))
                readings[i + 1][mode].cost += COST_MODE_NOT_SELECTED;
        }

    const struct reading *best = readings[count];
    for (int mode = 1; mode < MODE_COUNT; mode++)
        if (readings[count][mode].cost < best->cost)
            best = &readings[count][mode];
    for (size_t i = count; i > 0; i--, best = best->previous) {
        line[i - 1].blanks_before = best->blanks;
        line[i - 1].shape = best->shape;
    }
    free(readings);
    return true;
}
