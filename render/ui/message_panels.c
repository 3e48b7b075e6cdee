#include "render/ui/message_panels.h"

#include <string.h>

#include "util/minmax.h"

enum { GAP = 2, LIST_INDENT = 2 };

/* Draws as much as fits on the grid's first row, and returns the rest. If there is no next row for
 * that, the row ends in dots. */
static const char *draw_row(const struct text_grid *grid, enum ui_colour colour, const char *text,
                            bool is_last)
{
    int length = text_grid_wrap(text, text_grid_columns(grid));
    bool is_cut = is_last && text[length];
    if (is_cut)
        length = text_grid_wrap(text, text_grid_columns(grid) - (int)sizeof "...");
    text_grid_print(grid, 0, 0, colour, "%.*s%s", length, text, is_cut ? "..." : "");
    return text + length;
}

/* The second row has the suggestion, or else the rest of the message. */
void message_summary_draw(const struct text_grid *grid, const struct summary *summary)
{
    int columns = text_grid_columns(grid);
    int left = text_grid_print(grid, 0, 0, summary->count.colour, "%s", summary->count.text) + GAP;
    int note = columns - (int)strlen(summary->note);
    bool suggests = summary->suggestion.text[0];
    struct text_grid first = text_grid_part(grid, left, 0, columns, 1);
    struct text_grid second = text_grid_part(grid, 0, 1, note - GAP, 1);
    const char *rest = draw_row(&first, COLOUR_TEXT, summary->latest.text, suggests);
    if (suggests)
        draw_row(&second, summary->suggestion.colour, summary->suggestion.text, true);
    else
        draw_row(&second, COLOUR_TEXT, rest, true);
    text_grid_print(grid, note, 1, COLOUR_FAINT, "%s", summary->note);
}

/* Draws from this row down, as far as they fall on the grid. Returns how many rows they all take.
 */
static int draw_messages(const struct text_grid *grid, const struct view_model *model, int top)
{
    struct message message;
    int row = top;
    for (size_t i = 0; messages_get(model, i, &message); i++) {
        int column = 0;
        for (const char *rest = message.text; *rest; row++, column = LIST_INDENT) {
            int length = text_grid_wrap(rest, text_grid_columns(grid) - column);
            if (row >= 0 && row < text_grid_rows(grid))
                text_grid_print(grid, column, row, message.colour, "%.*s", length, rest);
            rest += length;
            rest += strspn(rest, " ");
        }
    }
    return row - top;
}

int message_list_draw(const struct text_grid *grid, const struct view_model *model, int scroll)
{
    text_grid_heading(grid, "mistakes and hints");
    struct text_grid list = text_grid_list(grid);
    int rows = draw_messages(&list, model, text_grid_rows(&list)); /* out of sight, to count them */
    int most = max(rows - text_grid_rows(&list), 0);
    draw_messages(&list, model, -min(scroll, most));
    text_grid_scroll_bar(&list, min(scroll, most), rows);
    if (!rows)
        text_grid_print(&list, 0, 0, COLOUR_FAINT, "none yet");
    return most;
}
