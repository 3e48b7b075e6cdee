/* Display memory is at the top, beside any small memories. Below are the link and the modes, and
 * to their right the latest commands. */
#include "render/ui/inspector_internal.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "util/duration.h"
#include "util/minmax.h"

enum {
    GUTTER = 3,
    LINK_ROWS = 5,    /* the last is blank */
    COMMON_MODES = 3, /* power, brightness and cursor */
    MODE_COLUMNS = 22,
    STATE_COLUMNS = 2 * MODE_COLUMNS + 2,
    MIN_STATE_ROWS = 12,
};

static void read_fields(const vfd *module, struct fields *fields)
{
    vfd_field all[MAX_FIELDS];
    int count = min((int)vfd_get_fields(module, all, MAX_FIELDS), MAX_FIELDS);
    fields->mode_count = fields->memory_count = 0;
    for (int i = 0; i < count; i++) {
        if (all[i].type == VFD_BYTES)
            fields->memories[fields->memory_count++] = all[i];
        else
            fields->modes[fields->mode_count++] = all[i];
    }
}

/* ---- Measuring ---- */

static int map_columns(const struct fields *fields, int columns)
{
    return fields->memory_count ? columns - SMALL_MEMORY_COLUMNS - GUTTER : columns;
}

static int memory_rows(const vfd *module, const struct fields *fields, int columns)
{
    return max(small_memories_rows(fields), memory_map_rows(module, map_columns(fields, columns)));
}

static int mode_rows(const struct fields *fields)
{
    return (COMMON_MODES + fields->mode_count + 1) / 2;
}

int inspector_rows(const vfd *module, int columns)
{
    struct fields fields;
    read_fields(module, &fields);
    return memory_rows(module, &fields, columns) + 1 +
           max(LINK_ROWS + 1 + mode_rows(&fields), MIN_STATE_ROWS);
}

/* ---- Drawing ---- */

static void draw_gauge(const struct text_grid *grid, struct rect cells, double part, enum ink ink)
{
    struct rect gauge = {cells.x, cells.y + grid->unit, cells.width, 7 * grid->unit};
    canvas_fill(grid->canvas, gauge, INK_RULE);
    gauge.width = part > 0 ? max((int)(gauge.width * (part < 1 ? part : 1)), 1) : 0;
    canvas_fill(grid->canvas, gauge, ink);
}

static void draw_link(const struct text_grid *grid, const vfd_status *status)
{
    text_grid_heading(grid, "link");
    draw_gauge(grid, text_grid_cells(grid, 0, 1, 2, 1), status->busy, INK_MISTAKE);
    text_grid_print(grid, 3, 1, status->busy ? INK_MISTAKE : INK_FAINT, "BUSY");
    int column = text_grid_print(grid, MODE_COLUMNS + 2, 1, INK_FAINT, "waited ");
    text_grid_print(grid, column, 1, INK_TEXT, "%s", duration_format(status->waited).text);

    double fill = status->buffer_size ? (double)status->buffered / (double)status->buffer_size : 0;
    text_grid_print(grid, 0, 2, INK_FAINT, "buffer");
    draw_gauge(grid, text_grid_cells(grid, 7, 2, MODE_COLUMNS - 7, 1), fill, INK_GLOW);
    text_grid_print(grid, MODE_COLUMNS + 2, 2, INK_TEXT, "%zu of %zu, peak %zu", status->buffered,
                    status->buffer_size, status->peak_buffered);

    column = text_grid_print(grid, 0, 3, INK_FAINT, "received ");
    text_grid_print(grid, column, 3, INK_TEXT, "%" PRIu64, status->received);
    column = text_grid_print(grid, MODE_COLUMNS + 2, 3, INK_FAINT, "lost ");
    text_grid_print(grid, column, 3, status->lost ? INK_MISTAKE : INK_TEXT, "%" PRIu64,
                    status->lost);
}

/* Modes fill two columns, each with its value against the right edge. */
static void draw_mode(const struct text_grid *grid, int place, int rows, const vfd_field *mode)
{
    struct text_grid cell =
        text_grid_part(grid, place / rows * (MODE_COLUMNS + 2), 1 + place % rows, MODE_COLUMNS, 1);
    char number[24];
    snprintf(number, sizeof number, "%" PRId64, mode->number);
    const char *marker = mode->number ? "on" : "off";
    const char *value = mode->type == VFD_WORD   ? mode->word
                        : mode->type == VFD_FLAG ? marker
                                                 : number;

    int column = max(MODE_COLUMNS - (int)strlen(value), 0);
    for (int i = 0; mode->key[i] && i < column - 1; i++)
        text_grid_print(&cell, i, 0, INK_FAINT, "%c", mode->key[i] == '_' ? ' ' : mode->key[i]);
    text_grid_print(&cell, column, 0, INK_TEXT, "%s", value);
}

static void draw_modes(const struct text_grid *grid, const vfd_status *status,
                       const struct fields *fields)
{
    char brightness[24];
    char cursor[32];
    snprintf(brightness, sizeof brightness, "%g%%", status->brightness);
    snprintf(cursor, sizeof cursor, "%d, %d", status->cursor_x, status->cursor_y);
    const vfd_field common[COMMON_MODES] = {
        {.key = "power", .type = VFD_FLAG, .number = status->power},
        {.key = "brightness", .type = VFD_WORD, .word = brightness},
        {.key = "cursor", .type = VFD_WORD, .word = cursor},
    };
    text_grid_heading(grid, "modes");
    for (int i = 0; i < COMMON_MODES + fields->mode_count; i++)
        draw_mode(grid, i, mode_rows(fields),
                  i < COMMON_MODES ? &common[i] : &fields->modes[i - COMMON_MODES]);
}

void inspector_draw(const struct text_grid *grid, const struct view_model *model,
                    const struct hover *hover)
{
    struct fields fields;
    read_fields(model->module, &fields);
    vfd_status status = vfd_get_status(model->module);
    int columns = text_grid_columns(grid);
    int rows = text_grid_rows(grid);

    struct text_grid part = text_grid_part(grid, 0, 0, map_columns(&fields, columns), rows);
    memory_map_draw(&part, model->module, hover);
    part = text_grid_part(grid, columns - SMALL_MEMORY_COLUMNS, 0, SMALL_MEMORY_COLUMNS, rows);
    small_memories_draw(&part, &fields);

    int top = memory_rows(model->module, &fields, columns) + 1;
    part = text_grid_part(grid, 0, top, STATE_COLUMNS, LINK_ROWS);
    draw_link(&part, &status);
    part = text_grid_part(grid, 0, top + LINK_ROWS, STATE_COLUMNS, rows);
    draw_modes(&part, &status, &fields);
    part = text_grid_part(grid, STATE_COLUMNS + GUTTER, top, columns, rows);
    command_list_draw(&part, model->history);
}
