/* Parts of a picture or of a user character match glyphs by chance. So a match is believed only if
 * the dots around it are explained too, or if its run is too long to be chance. Dots that are left
 * are an unknown character if they stand alone in a cell of a text row, and otherwise a picture. */
#include <stdlib.h>

#include "render/ocr/internal.h"
#include "util/minmax.h"

enum { CELL_HEIGHT = 8, NARROW_FONT = 5, REPLACEMENT_CHARACTER = 0xFFFD };

static bool is_lit(const struct ocr_context *ocr, int x, int y)
{
    return ocr_is_on_glass(ocr, x, y) && ocr->frame->dots[y * ocr->frame->width + x];
}

static bool is_taken(const struct ocr_context *ocr, int x, int y)
{
    return ocr_is_on_glass(ocr, x, y) && ocr->taken->dots[y * ocr->frame->width + x];
}

static void unselect(const struct ocr_context *ocr, struct ocr_match *match)
{
    match->selected = false;
    ocr_mark_taken(ocr, match, false);
}

/* ---- Parts of pictures ---- */

/* Whether an outline turns between this dot and the three to its right and below, unexplained. */
static bool is_corner(const struct ocr_context *ocr, int x, int y)
{
    enum { RISING = 6, FALLING = 9 }; /* the diagonals */
    unsigned lit = 0;
    for (int i = 0; i < 4; i++) {
        if (is_taken(ocr, x + i % 2, y + i / 2))
            return false;
        lit |= (unsigned)is_lit(ocr, x + i % 2, y + i / 2) << i;
    }
    return __builtin_parity(lit) || lit == RISING || lit == FALLING;
}

/* Straight edges do not count, since text is often underlined, framed or reversed. */
static int corners_around(const struct ocr_context *ocr, const struct ocr_match *match, int margin)
{
    int corners = 0;
    for (int y = match->y - margin; y < match_bottom(match) + margin - 1; y++)
        for (int x = match->x - margin; x < match_right(match) + margin - 1; x++)
            corners += is_corner(ocr, x, y);
    return corners;
}

/* From 0 up, how unlikely a match is to be chance. One shape repeated may be a pattern, and an L or
 * a T is what any two lines make. */
static int evidence_for(const struct ocr_match *match)
{
    enum { CORNERS_OF_T = 8 };
    if (match->run_distinct > 1 && match->run_is_varied)
        return match->run_distinct;
    if (!match->run_is_varied && match->shape->corners <= CORNERS_OF_T)
        return 0;
    return min(match->run_distinct, 2);
}

/* The better the evidence, the closer a match may stand to a picture. */
static bool is_part_of_picture(const struct ocr_context *ocr, const struct ocr_match *match)
{
    static const struct {
        int margin, corners;
    } allowed[] = {{5, 0}, {4, 8}, {3, 12}};
    enum { CORNERS_OF_REVERSE = 4 };
    size_t evidence = (size_t)evidence_for(match);
    if (evidence >= COUNT(allowed))
        return false;
    bool is_plain = match->on_row && !match->reverse && match->scale_x == match->scale_y;
    int margin = allowed[evidence].margin * (evidence || is_plain ? 1 : 3);
    return corners_around(ocr, match, margin) >
           allowed[evidence].corners + match->reverse * CORNERS_OF_REVERSE;
}

/* Each match that is dropped leaves more dots unexplained. */
static void drop_parts_of_pictures(const struct ocr_context *ocr)
{
    for (bool dropped = ocr->count > 0; dropped;) {
        dropped = false;
        for (struct ocr_match *match = ocr->matches; match < ocr->matches + ocr->count; match++) {
            if (match->selected && is_part_of_picture(ocr, match)) {
                unselect(ocr, match);
                dropped = true;
            }
        }
    }
}

/* ---- Unknown characters ---- */

/* The dots of one column of a row, with one more above and below. Bit 0 is the one above. */
enum { IN_CELL = ((1 << CELL_HEIGHT) - 1) << 1 };

static unsigned column_at(const struct ocr_context *ocr, int x, int top)
{
    unsigned column = 0;
    for (int i = 0; i < CELL_HEIGHT + 2; i++)
        column |= (unsigned)is_lit(ocr, x, top - 1 + i) << i;
    return column;
}

static bool overlaps(const struct ocr_match *match, int x, int width, int top)
{
    return match->selected && match->x < x + width && match_right(match) > x &&
           match->y < top + CELL_HEIGHT && match_bottom(match) > top;
}

/* Whether a match stands even if there are other dots in its cell. */
static bool is_firm(const struct ocr_match *match)
{
    if (match->shape->kind == SHAPE_DISTINCT)
        return match->run_distinct > 1 || match->scale_x > 1 || match->reverse;
    return match->run_distinct ? match->scale_x > 1 || match->reverse || !match->on_row
                               : match->reverse && match->on_row;
}

static bool is_free_column(const struct ocr_context *ocr, int x, int top)
{
    for (const struct ocr_match *match = ocr->matches; match < ocr->matches + ocr->count; match++)
        if (overlaps(match, x, 1, top) && is_firm(match))
            for (int y = max(top, match->y); y < min(top + CELL_HEIGHT, match_bottom(match)); y++)
                if (match->on_row || is_lit(ocr, x, y))
                    return false;
    return true;
}

/* The width of the dots from x on that could be one character's: five columns, or up to seven if
 * they go on without a break. It is 0 unless a blank column follows. */
static int figure_width(const struct ocr_context *ocr, int x, int top)
{
    int width = 0;
    for (int i = 0; i < UNKNOWN_MAX_WIDTH && is_free_column(ocr, x + i, top); i++) {
        if (column_at(ocr, x + i, top) & IN_CELL && (i < NARROW_FONT || i == width))
            width = i + 1;
    }
    return column_at(ocr, x + width, top) & IN_CELL ? 0 : width;
}

/* A speck, a reversed blank and what is joined to the next row are not characters. */
static bool could_be_character(const struct ocr_context *ocr, int x, int width, int top)
{
    enum { JOINED_ABOVE = 3, JOINED_BELOW = 3 << CELL_HEIGHT };
    int dots = 0;
    for (int i = 0; i < width; i++) {
        unsigned column = column_at(ocr, x + i, top);
        if ((column & JOINED_ABOVE) == JOINED_ABOVE && !is_taken(ocr, x + i, top - 1))
            return false;
        if ((column & JOINED_BELOW) == JOINED_BELOW && !is_taken(ocr, x + i, top + CELL_HEIGHT))
            return false;
        dots += __builtin_popcount(column & IN_CELL);
    }
    return dots > NOISE_DOTS && (width <= NARROW_FONT || dots < width * CELL_HEIGHT);
}

/* By one match, or by several that narrow text could have put there. */
static bool is_explained(const struct ocr_context *ocr, int x, int width, int top)
{
    for (int i = 0; i < width * CELL_HEIGHT; i++)
        if (is_lit(ocr, x + i % width, top + i / width) &&
            !is_taken(ocr, x + i % width, top + i / width))
            return false;
    int count = 0;
    bool is_text = true;
    for (const struct ocr_match *match = ocr->matches; match < ocr->matches + ocr->count; match++) {
        if (overlaps(match, x, width, top)) {
            count++;
            is_text &= match->run_distinct || (match->on_row && match->shape->character < 0x80);
        }
    }
    return count == 1 || is_text;
}

/* Where in its cell it stands is not known, so there is a duplicate for each place. */
static const struct ocr_shape *unknown_shape(struct ocr_context *ocr, int width)
{
    int font_width =
        ocr->typesetting.cell_width > UNKNOWN_MAX_WIDTH ? UNKNOWN_MAX_WIDTH : NARROW_FONT;
    int spare = font_width - width;
    struct ocr_shape *shapes = ocr->unknown[width - 1];
    for (int i = 0; i <= abs(spare); i++)
        shapes[i] = (struct ocr_shape){.character = REPLACEMENT_CHARACTER,
                                       .font_width = font_width,
                                       .font_height = CELL_HEIGHT - 1,
                                       .left = spare < 0 ? -i : i,
                                       .width = width,
                                       .overhang = 1,
                                       .duplicates = abs(spare) - i};
    return shapes;
}

/* It counts as distinct only beside text: a picture has many such figures. */
static bool add_unknown(struct ocr_context *ocr, int x, int width, int top)
{
    struct ocr_match unknown = {unknown_shape(ocr, width), x, top, 1, 1, 1, .on_row = true,
                                .selected = true};
    for (struct ocr_match *match = ocr->matches; match < ocr->matches + ocr->count; match++) {
        if (overlaps(match, x, width, top) && !is_firm(match))
            unselect(ocr, match);
        if (overlaps(match, x - 2 * CELL_HEIGHT, width + 4 * CELL_HEIGHT, top) && match->on_row)
            unknown.run_distinct = max(unknown.run_distinct, match->run_distinct);
    }
    unknown.run_is_varied = unknown.run_distinct;
    ocr_mark_taken(ocr, &unknown, true);
    return ocr_add_match(ocr, &unknown);
}

/* What is cut off by the edge of the glass is probably a letter that is scrolling. */
static bool is_cut_off(const struct ocr_context *ocr, int x, int width)
{
    return width < NARROW_FONT - 1 && (x == 0 || x + width == ocr->frame->width);
}

static bool find_unknowns(struct ocr_context *ocr, int top)
{
    for (int x = 0; x < ocr->frame->width; x++) {
        if (!(column_at(ocr, x, top) & IN_CELL) || column_at(ocr, x - 1, top) & IN_CELL)
            continue;
        int width = figure_width(ocr, x, top);
        if (width && could_be_character(ocr, x, width, top) && !is_cut_off(ocr, x, width) &&
            !is_explained(ocr, x, width, top)) {
            if (!add_unknown(ocr, x, width, top))
                return false;
            x += width;
        }
    }
    return true;
}

bool ocr_review(struct ocr_context *ocr)
{
    for (int row = 0; row < ocr->typesetting.row_count; row++)
        if (!find_unknowns(ocr, ocr->typesetting.row_tops[row]))
            return false;
    drop_parts_of_pictures(ocr);
    ocr_keep_selected(ocr);
    return true;
}
