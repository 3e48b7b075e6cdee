/* Display memory is at the top, beside any RAM panels. Below are the link and the modes, and
 * to their right the latest commands. */
#include "render/ui/inspector.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "util/duration.h"
#include "util/minmax.h"

enum {
    MAX_FIELDS = 48,
    RAM_PANEL_COLUMNS = 62,
    GUTTER = 3,
    LINK_ROWS = 5,    /* the last is blank */
    COMMON_MODES = 3, /* power, brightness and cursor */
    MODE_COLUMNS = 22,
    STATE_COLUMNS = 2 * MODE_COLUMNS + 2,
    MIN_STATE_ROWS = 12,
};

/* A module's fields, sorted into those that are bytes and those that are not. */
struct fields {
    vfd_field modes[MAX_FIELDS], memories[MAX_FIELDS];
    int mode_count, memory_count;
};

static struct fields fields_of(const vfd *module)
{
    vfd_field all[MAX_FIELDS];
    int count = min((int)vfd_get_fields(module, all, MAX_FIELDS), MAX_FIELDS);
    struct fields fields = {0};
    for (int i = 0; i < count; i++) {
        if (all[i].type == VFD_BYTES)
            fields.memories[fields.memory_count++] = all[i];
        else
            fields.modes[fields.mode_count++] = all[i];
    }
    return fields;
}

/* ---- RAM panels: a firmware's byte fields, such as the 7806's DD RAM and CG RAM ---- */

enum { ROW_BYTES = 20, LINE_BYTES = 40, LINE_ADDRESS = 0x40 };
enum { GLYPH_WIDTH = 5, GLYPH_ROWS = 8, GLYPH_ZOOM = 2, GLYPH_COLUMNS = 7 };

static void draw_bytes(const struct text_grid *grid, int column, int row, const uint8_t *bytes,
                       int count)
{
    for (int i = 0; i < count; i++)
        text_grid_print(grid, column + 3 * i, row, bytes[i] == ' ' ? COLOUR_RULE : COLOUR_LIT,
                        "%02X", bytes[i]);
}

/* Two lines of 40, at 00h and 40h. Each half of one is a line of the four-line mode. */
static void draw_dd_ram(const struct text_grid *grid, const vfd_field *field)
{
    for (int start = 0; start + ROW_BYTES <= field->number; start += ROW_BYTES) {
        int row = 1 + start / ROW_BYTES;
        text_grid_print(grid, 0, row, COLOUR_FAINT, "%02X",
                        start / LINE_BYTES * LINE_ADDRESS + start % LINE_BYTES);
        draw_bytes(grid, 3, row, field->bytes + start, ROW_BYTES);
    }
}

static void draw_glyph(const struct text_grid *grid, struct rect cell, const uint8_t *rows)
{
    int pitch = GLYPH_ZOOM * grid->unit;
    for (int y = 0; y < GLYPH_ROWS; y++) {
        for (int x = 0; x < GLYPH_WIDTH; x++) {
            struct rect dot = {cell.x + x * pitch, cell.y + (y + 1) * pitch, pitch - (pitch > 2),
                               pitch - (pitch > 2)};
            canvas_fill(grid->canvas, dot,
                        rows[y] >> (GLYPH_WIDTH - 1 - x) & 1 ? COLOUR_LIT : COLOUR_RULE);
        }
    }
}

static void draw_cg_ram(const struct text_grid *grid, const vfd_field *field)
{
    for (int code = 0; code < field->number / GLYPH_ROWS; code++) {
        int column = text_grid_print(grid, code * GLYPH_COLUMNS, 1, COLOUR_FAINT, "%02X ", code);
        draw_glyph(grid, text_grid_cells(grid, column, 1, 0, 0), field->bytes + code * GLYPH_ROWS);
    }
}

static void draw_latest(const struct text_grid *grid, const vfd_field *field)
{
    int count = field->number < ROW_BYTES ? (int)field->number : ROW_BYTES;
    if (count)
        draw_bytes(grid, 0, 1, field->bytes + field->number - count, count);
    else
        text_grid_print(grid, 0, 1, COLOUR_FAINT, "none yet");
}

static const struct ram_panel {
    const char *key; /* NULL for any other */
    int rows;        /* with the heading */
    void (*draw)(const struct text_grid *grid, const vfd_field *field);
} ram_panels[] = {{"dd_ram", 5, draw_dd_ram}, {"cg_ram", 3, draw_cg_ram}, {NULL, 2, draw_latest}};

static const struct ram_panel *ram_panel_for(const vfd_field *field)
{
    const struct ram_panel *panel = ram_panels;
    while (panel->key && strcmp(panel->key, field->key) != 0)
        panel++;
    return panel;
}

static void draw_ram_panels(const struct text_grid *grid, const struct fields *fields)
{
    for (int i = 0, row = 0; i < fields->memory_count; i++) {
        const vfd_field *field = &fields->memories[i];
        const struct ram_panel *panel = ram_panel_for(field);
        struct text_grid part = text_grid_part(grid, 0, row, RAM_PANEL_COLUMNS, panel->rows);
        text_grid_heading(&part, field->key);
        panel->draw(&part, field);
        row += panel->rows;
    }
}

/* ---- The latest commands and diagnostics, with the newest at the bottom ---- */

enum { ENTRY_TEXT_SIZE = 512 };

static bool is_diagnostic(const struct history_entry *entry)
{
    return entry->kind == HISTORY_MISTAKE || entry->kind == HISTORY_HINT;
}

/* A command takes the colour of a diagnostic that points at it. */
static enum ui_colour colour_of(const struct history *history, const struct history_entry *entry)
{
    enum ui_colour colour = entry->kind == HISTORY_TEXT ? COLOUR_LIT : COLOUR_TEXT;
    const struct history_entry *other;
    for (size_t age = 0; (other = history_get(history, age)); age++) {
        bool concerns = is_diagnostic(entry) ? other == entry : other->offset == entry->offset;
        if (concerns && other->kind == HISTORY_MISTAKE)
            return COLOUR_MISTAKE;
        if (concerns && other->kind == HISTORY_HINT)
            colour = COLOUR_HINT;
    }
    return colour;
}

static void format_entry(const struct history_entry *entry, char text[ENTRY_TEXT_SIZE])
{
    if (entry->kind == HISTORY_TEXT)
        snprintf(text, ENTRY_TEXT_SIZE, "\"%s\"", entry->detail);
    else if (is_diagnostic(entry) && entry->count > 1)
        snprintf(text, ENTRY_TEXT_SIZE, "%s (x%" PRIu64 "): %s", entry->name, entry->count,
                 entry->detail);
    else
        snprintf(text, ENTRY_TEXT_SIZE, "%s%s%s%s", entry->name,
                 entry->name[0] && entry->detail[0] ? ": " : "", entry->detail,
                 entry->kind == HISTORY_COMMAND && !entry->count ? "..." : "");
}

static int rows_of(const struct history_entry *entry, int columns)
{
    char text[ENTRY_TEXT_SIZE];
    format_entry(entry, text);
    int rows = 0;
    for (const char *rest = text; *rest; rest += text_grid_wrap(rest, columns))
        rows++;
    return max(rows, 1);
}

static void draw_entry(const struct text_grid *grid, const struct history_entry *entry,
                       enum ui_colour colour, int row, int margin)
{
    char text[ENTRY_TEXT_SIZE];
    format_entry(entry, text);
    if (is_diagnostic(entry))
        text_grid_print(grid, margin - 2, row, colour, "!");
    else
        text_grid_print(grid, 0, row, COLOUR_FAINT, "%*" PRIu64, margin - 1, entry->offset);
    for (const char *rest = text; *rest; row++) {
        int length = text_grid_wrap(rest, text_grid_columns(grid) - margin);
        text_grid_print(grid, margin, row, colour, "%.*s", length, rest);
        rest += length;
    }
}

static void draw_command_list(const struct text_grid *grid, const struct history *history)
{
    text_grid_heading(grid, "latest commands");
    struct text_grid list =
        text_grid_part(grid, 0, 1, text_grid_columns(grid), text_grid_rows(grid));
    const struct history_entry *entry = history_get(history, 0);
    if (!entry) {
        text_grid_print(&list, 0, 0, COLOUR_FAINT, "none yet");
        return;
    }
    int margin = max(snprintf(NULL, 0, "%" PRIu64, entry->offset), 3) + 1;
    int columns = text_grid_columns(&list) - margin;

    int row = 0;
    for (size_t age = 0; (entry = history_get(history, age)); age++)
        row += rows_of(entry, columns);
    row = min(row, text_grid_rows(&list));
    for (size_t age = 0; row > 0 && (entry = history_get(history, age)); age++) {
        row -= rows_of(entry, columns);
        draw_entry(&list, entry, colour_of(history, entry), row, margin);
    }
}

/* ---- Measuring ---- */

static int map_columns(const struct fields *fields, int columns)
{
    return fields->memory_count ? columns - RAM_PANEL_COLUMNS - GUTTER : columns;
}

static int memory_rows(const vfd *module, const struct fields *fields, int columns)
{
    int ram_rows = 0;
    for (int i = 0; i < fields->memory_count; i++)
        ram_rows += ram_panel_for(&fields->memories[i])->rows;
    return max(ram_rows, inspector_map_rows(module, map_columns(fields, columns)));
}

static int mode_rows(const struct fields *fields)
{
    return (COMMON_MODES + fields->mode_count + 1) / 2;
}

int inspector_rows(const vfd *module, int columns)
{
    struct fields fields = fields_of(module);
    return memory_rows(module, &fields, columns) + 1 +
           max(LINK_ROWS + 1 + mode_rows(&fields), MIN_STATE_ROWS);
}

/* ---- The link, the modes, and the whole ---- */

static void draw_gauge(const struct text_grid *grid, struct rect cells, double fraction,
                       enum ui_colour colour)
{
    struct rect gauge = {cells.x, cells.y + grid->unit, cells.width, 7 * grid->unit};
    canvas_fill(grid->canvas, gauge, COLOUR_RULE);
    gauge.width = fraction > 0 ? max((int)(gauge.width * (fraction < 1 ? fraction : 1)), 1) : 0;
    canvas_fill(grid->canvas, gauge, colour);
}

static void draw_link(const struct text_grid *grid, const vfd_status *status)
{
    text_grid_heading(grid, "link");
    draw_gauge(grid, text_grid_cells(grid, 0, 1, 2, 1), status->busy, COLOUR_MISTAKE);
    text_grid_print(grid, 3, 1, status->busy ? COLOUR_MISTAKE : COLOUR_FAINT, "BUSY");
    int column = text_grid_print(grid, MODE_COLUMNS + 2, 1, COLOUR_FAINT, "waited ");
    text_grid_print(grid, column, 1, COLOUR_TEXT, "%s", duration_format(status->waited).text);

    double fill = status->buffer_size ? (double)status->buffered / (double)status->buffer_size : 0;
    text_grid_print(grid, 0, 2, COLOUR_FAINT, "buffer");
    draw_gauge(grid, text_grid_cells(grid, 7, 2, MODE_COLUMNS - 7, 1), fill, COLOUR_LIT);
    text_grid_print(grid, MODE_COLUMNS + 2, 2, COLOUR_TEXT, "%zu of %zu, peak %zu",
                    status->buffered, status->buffer_size, status->peak_buffered);

    column = text_grid_print(grid, 0, 3, COLOUR_FAINT, "received ");
    text_grid_print(grid, column, 3, COLOUR_TEXT, "%" PRIu64, status->received);
    column = text_grid_print(grid, MODE_COLUMNS + 2, 3, COLOUR_FAINT, "lost ");
    text_grid_print(grid, column, 3, status->lost ? COLOUR_MISTAKE : COLOUR_TEXT, "%" PRIu64,
                    status->lost);
}

/* Modes fill two columns, each with its value against the right edge. */
static void draw_mode(const struct text_grid *grid, int index, int rows, const vfd_field *mode)
{
    struct text_grid cell =
        text_grid_part(grid, index / rows * (MODE_COLUMNS + 2), 1 + index % rows, MODE_COLUMNS, 1);
    char number[24];
    snprintf(number, sizeof number, "%" PRId64, mode->number);
    const char *on_or_off = mode->number ? "on" : "off";
    const char *value = mode->type == VFD_WORD   ? mode->word
                        : mode->type == VFD_FLAG ? on_or_off
                                                 : number;

    int column = max(MODE_COLUMNS - (int)strlen(value), 0);
    for (int i = 0; mode->key[i] && i < column - 1; i++)
        text_grid_print(&cell, i, 0, COLOUR_FAINT, "%c", mode->key[i] == '_' ? ' ' : mode->key[i]);
    text_grid_print(&cell, column, 0, COLOUR_TEXT, "%s", value);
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
    struct fields fields = fields_of(model->module);
    vfd_status status = vfd_get_status(model->module);
    int columns = text_grid_columns(grid);
    int rows = text_grid_rows(grid);

    struct text_grid part = text_grid_part(grid, 0, 0, map_columns(&fields, columns), rows);
    inspector_map_draw(&part, model->module, hover);
    part = text_grid_part(grid, columns - RAM_PANEL_COLUMNS, 0, RAM_PANEL_COLUMNS, rows);
    draw_ram_panels(&part, &fields);

    int top = memory_rows(model->module, &fields, columns) + 1;
    part = text_grid_part(grid, 0, top, STATE_COLUMNS, LINK_ROWS);
    draw_link(&part, &status);
    part = text_grid_part(grid, 0, top + LINK_ROWS, STATE_COLUMNS, rows);
    draw_modes(&part, &status, &fields);
    part = text_grid_part(grid, STATE_COLUMNS + GUTTER, top, columns, rows);
    draw_command_list(&part, model->history);
}
