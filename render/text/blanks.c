/* A gap holds more or fewer blanks according to the width mode, which may have changed since the
 * text was written, even within a line. So this finds the modes that explain the gaps best. */
#include <stdlib.h>

#include "render/text/page.h"

static const struct mode {
    bool proportional;
    int spacing;
} modes[] = {{false, 1}, {false, 2}, {true, 1}, {true, 2}};

enum { MODE_COUNT = sizeof modes / sizeof *modes };

/* What an explanation pays for. A line can start at any x, so its first gap says little. */
enum { COST_MISFIT = 400, COST_CHANGE = 300, COST_FIRST_MISFIT = 50, COST_NOT_SELECTED = 1 };

/* The cheapest explanation of the line so far that ends in each mode, and its previous mode. */
struct step {
    int cost[MODE_COUNT];
    int previous[MODE_COUNT];
};

struct fit {
    int blanks;
    bool exact;
};

/* A proportional blank is two fifths of the font's width. */
static int blank_width(const struct shape *shape, struct mode mode)
{
    return (mode.proportional ? (shape->font_width * 2 + 2) / 5 : shape->font_width) + mode.spacing;
}

/* A second column of spacing goes before the glyph. */
static int cell_start(const struct match *match, struct mode mode)
{
    int before = (mode.proportional ? 0 : match->shape->left) + mode.spacing - 1;
    return match->x - before * match->scale_x;
}

static int cell_end(const struct match *match, struct mode mode)
{
    int width = mode.proportional ? match->shape->width : match->shape->font_width;
    return cell_start(match, mode) + (width + mode.spacing) * match->scale_x;
}

/* The blanks may have the style of either neighbour. */
static struct fit fit_gap(const struct match *line, size_t index, struct mode mode)
{
    const struct match *right = &line[index];
    const struct match *left = index ? right - 1 : right;
    int gap = cell_start(right, mode) - (index ? cell_end(left, mode) : 0);
    int a = blank_width(left->shape, mode) * left->scale_x;
    int b = blank_width(right->shape, mode) * right->scale_x;
    int wide = a > b ? a : b;
    int narrow = a + b - wide;
    if (gap < 0)
        return (struct fit){0, false};
    if (gap % wide == 0)
        return (struct fit){gap / wide, true};
    return (struct fit){(gap + (index ? narrow / 2 : 1)) / narrow, gap % narrow == 0};
}

static int cost_of(const struct match *line, size_t index, struct mode mode,
                   const vfd_typesetting *typesetting)
{
    bool selected = mode.proportional == typesetting->proportional &&
                    blank_width(line[index].shape, mode) == typesetting->cell_width;
    int misfit = index ? COST_MISFIT : COST_FIRST_MISFIT;
    return (fit_gap(line, index, mode).exact ? 0 : misfit) + (selected ? 0 : COST_NOT_SELECTED);
}

static int cheapest_mode(const struct step *step)
{
    int best = 0;
    for (int mode = 1; mode < MODE_COUNT; mode++)
        if (step->cost[mode] < step->cost[best])
            best = mode;
    return best;
}

bool count_blanks(struct match *line, size_t count, const vfd_typesetting *typesetting)
{
    struct step *steps = calloc(count + 1, sizeof *steps);
    if (!steps)
        return false;
    for (size_t i = 0; i < count; i++) {
        int best = cheapest_mode(&steps[i]);
        int changed = steps[i].cost[best] + COST_CHANGE;
        for (int mode = 0; mode < MODE_COUNT; mode++) {
            bool change = changed < steps[i].cost[mode];
            steps[i + 1].previous[mode] = change ? best : mode;
            steps[i + 1].cost[mode] = (change ? changed : steps[i].cost[mode]) +
                                      cost_of(line, i, modes[mode], typesetting);
        }
    }
    int mode = cheapest_mode(&steps[count]);
    for (size_t i = count; i > 0; i--) {
        line[i - 1].blanks_before = fit_gap(line, i - 1, modes[mode]).blanks;
        mode = steps[i].previous[mode];
    }
    free(steps);
    return true;
}
