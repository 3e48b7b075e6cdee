/* Display memory is at the top, beside any RAM panels. Below are the link, the modes and the
 * latest commands, side by side; in a narrow window the link goes above the modes. */
#include "render/ui/inspector.h"

#include <inttypes.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "util/duration.h"
#include "util/minmax.h"

enum {
    MAX_FIELDS = 48,
    RAM_PANEL_COLUMNS = 62,
    GUTTER = 3,
    LINK_READINGS = 8,
    COMMON_MODES = 3, /* power, brightness and cursor */
    READING_COLUMNS = 22,
    READING_PITCH = READING_COLUMNS + GUTTER,
    MIN_LIST_COLUMNS = 36,
    MIN_LIST_ROWS = 10,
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
enum { GLYPH_WIDTH = 5, GLYPH_ROWS = 8, GLYPH_ZOOM = 4, GLYPH_COLUMNS = 7 };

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
            struct rect dot = {cell.x + x * pitch, cell.y + y * pitch, pitch - grid->unit,
                               pitch - grid->unit};
            canvas_fill(grid->canvas, dot,
                        rows[y] >> (GLYPH_WIDTH - 1 - x) & 1 ? COLOUR_LIT : COLOUR_RULE);
        }
    }
}

static void draw_cg_ram(const struct text_grid *grid, const vfd_field *field)
{
    for (int code = 0; code < field->number / GLYPH_ROWS; code++) {
        int column = text_grid_print(grid, code * GLYPH_COLUMNS, 1, COLOUR_FAINT, "%02X ", code);
        draw_glyph(grid, text_grid_band(grid, column, 1, 0, FACE_BASELINE),
                   field->bytes + code * GLYPH_ROWS);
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

static int draw_command_list(const struct text_grid *grid, const struct history *history,
                             int scroll)
{
    text_grid_heading(grid, "latest commands");
    struct text_grid list = text_grid_list(grid);
    const struct history_entry *entry = history_get(history, 0);
    if (!entry) {
        text_grid_print(&list, 0, 0, COLOUR_FAINT, "none yet");
        return 0;
    }
    int margin = max(snprintf(NULL, 0, "%" PRIu64, entry->offset), 3) + 1;
    int columns = text_grid_columns(&list) - margin;

    int rows = 0;
    for (size_t age = 0; (entry = history_get(history, age)); age++)
        rows += rows_of(entry, columns);
    int most = max(rows - text_grid_rows(&list), 0);
    int top = most - min(scroll, most);
    int row = rows - top;
    for (size_t age = 0; row > 0 && (entry = history_get(history, age)); age++) {
        row -= rows_of(entry, columns);
        draw_entry(&list, entry, colour_of(history, entry), row, margin);
    }
    text_grid_scroll_bar(&list, top, rows);
    return most;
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

/* Where the lower panels go, in cells. */
struct panels {
    struct rect link, modes;
    int list_column, rows;
};

/* Readings fill this many columns, under a heading. */
static struct rect panel_of(int column, int row, int readings, int across)
{
    return (struct rect){column, row, across * READING_PITCH - GUTTER,
                         1 + (readings + across - 1) / across};
}

static struct panels arrange_panels(const struct fields *fields, int columns)
{
    bool wide = columns >= 3 * READING_PITCH + MIN_LIST_COLUMNS;
    struct rect link = panel_of(0, 0, LINK_READINGS, wide ? 1 : 2);
    struct rect modes = panel_of(wide ? READING_PITCH : 0, wide ? 0 : link.height + 1,
                                 COMMON_MODES + fields->mode_count, 2);
    return (struct panels){link, modes, modes.x + modes.width + GUTTER,
                           max(modes.y + modes.height, MIN_LIST_ROWS)};
}

int inspector_rows(const vfd *module, int columns)
{
    struct fields fields = fields_of(module);
    return memory_rows(module, &fields, columns) + 1 + arrange_panels(&fields, columns).rows;
}

/* ---- The link, the modes, and the whole ---- */

/* A panel's readings go down each of its columns in turn. */
static struct text_grid place_of(const struct text_grid *panel, int rows, int index)
{
    return text_grid_part(panel, index / rows * READING_PITCH, 1 + index % rows, READING_COLUMNS,
                          1);
}

/* The label is on the left, and the value against the right edge. Returns the value's column. */
__attribute__((format(printf, 4, 5))) static int draw_reading(struct text_grid place,
                                                              const char *label,
                                                              enum ui_colour colour,
                                                              const char *format, ...)
{
    char value[64];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(value, sizeof value, format, arguments);
    va_end(arguments);

    int column = max(READING_COLUMNS - text_grid_measure(value, strlen(value)), 0);
    for (int i = 0; label[i] && i < column - 1; i++)
        text_grid_print(&place, i, 0, COLOUR_FAINT, "%c", label[i] == '_' ? ' ' : label[i]);
    text_grid_print(&place, column, 0, colour, "%s", value);
    return column;
}

static void draw_buffer(struct text_grid place, const vfd_status *status)
{
    int start = sizeof "buffer";
    int end = draw_reading(place, "buffer", COLOUR_TEXT, "%3zu/%zu", status->buffered,
                           status->buffer_size);
    struct rect gauge = text_grid_band(&place, start, 0, end - 1 - start, FACE_BASELINE);
    canvas_fill(place.canvas, rect_overlap(gauge, place.area), COLOUR_RULE);
    double fill = status->buffer_size ? (double)status->buffered / (double)status->buffer_size : 0;
    gauge.width = (int)ceil(gauge.width * fmin(fill, 1));
    canvas_fill(place.canvas, rect_overlap(gauge, place.area), COLOUR_LIT);
}

/* The one setting of the link that a host must match, if it has one. */
static void draw_link_setting(struct text_grid place, const vfd *module)
{
    const vfd_info *info = vfd_get_info(module);
    int64_t address = 0;
    if (info->link == VFD_LINK_ASYNC)
        draw_reading(place, "baud", COLOUR_TEXT, "%" PRIu32, info->baud);
    else if (info->link == VFD_LINK_PARALLEL)
        draw_reading(place, "bus", COLOUR_TEXT, "%s", vfd_bus_name(info->bus));
    else if (info->link == VFD_LINK_I2C && vfd_get_value(module, "i2c_address", &address))
        draw_reading(place, "address", COLOUR_TEXT, "%02" PRIX64 "h", (uint64_t)address);
    else
        draw_reading(place, "first bit", COLOUR_TEXT, "%s", info->msb_first ? "MSB" : "LSB");
}

static void draw_link(const struct text_grid *grid, int rows, const vfd *module)
{
    vfd_status status = vfd_get_status(module);
    text_grid_heading(grid, "link");
    draw_reading(place_of(grid, rows, 0), "type", COLOUR_TEXT, "%s",
                 vfd_link_name(vfd_get_info(module)->link));
    draw_link_setting(place_of(grid, rows, 1), module);
    draw_reading(place_of(grid, rows, 2), "BUSY", status.busy ? COLOUR_MISTAKE : COLOUR_TEXT, "%s",
                 status.busy ? "yes" : "no");
    draw_reading(place_of(grid, rows, 3), "waited", COLOUR_TEXT, "%s",
                 duration_format(status.waited).text);
    draw_buffer(place_of(grid, rows, 4), &status);
    draw_reading(place_of(grid, rows, 5), "buffer peak", COLOUR_TEXT, "%zu", status.peak_buffered);
    draw_reading(place_of(grid, rows, 6), "received", COLOUR_TEXT, "%" PRIu64, status.received);
    draw_reading(place_of(grid, rows, 7), "lost", status.lost ? COLOUR_MISTAKE : COLOUR_TEXT,
                 "%" PRIu64, status.lost);
}

static void draw_mode(struct text_grid place, const vfd_field *mode)
{
    if (mode->type == VFD_NUMBER)
        draw_reading(place, mode->key, COLOUR_TEXT, "%" PRId64, mode->number);
    else if (mode->type == VFD_FLAG)
        draw_reading(place, mode->key, COLOUR_TEXT, "%s", mode->number ? "on" : "off");
    else
        draw_reading(place, mode->key, COLOUR_TEXT, "%s", mode->word);
}

static void draw_modes(const struct text_grid *grid, int rows, const vfd *module,
                       const struct fields *fields)
{
    vfd_status status = vfd_get_status(module);
    text_grid_heading(grid, "modes");
    draw_reading(place_of(grid, rows, 0), "power", COLOUR_TEXT, "%s", status.power ? "on" : "off");
    draw_reading(place_of(grid, rows, 1), "brightness", COLOUR_TEXT, "%g%%", status.brightness);
    draw_reading(place_of(grid, rows, 2), "cursor", COLOUR_TEXT, "%d, %d", status.cursor_x,
                 status.cursor_y);
    for (int i = 0; i < fields->mode_count; i++)
        draw_mode(place_of(grid, rows, COMMON_MODES + i), &fields->modes[i]);
}

int inspector_draw(const struct text_grid *grid, const struct view_model *model,
                   const struct hover *hover, int scroll)
{
    struct fields fields = fields_of(model->module);
    int columns = text_grid_columns(grid);
    int rows = text_grid_rows(grid);

    struct text_grid part = text_grid_part(grid, 0, 0, map_columns(&fields, columns), rows);
    inspector_map_draw(&part, model->module, hover);
    part = text_grid_part(grid, columns - RAM_PANEL_COLUMNS, 0, RAM_PANEL_COLUMNS, rows);
    draw_ram_panels(&part, &fields);

    int top = memory_rows(model->module, &fields, columns) + 1;
    struct panels panels = arrange_panels(&fields, columns);
    part = text_grid_part(grid, panels.link.x, top + panels.link.y, panels.link.width, rows);
    draw_link(&part, panels.link.height - 1, model->module);
    part = text_grid_part(grid, panels.modes.x, top + panels.modes.y, panels.modes.width, rows);
    draw_modes(&part, panels.modes.height - 1, model->module, &fields);
    part = text_grid_part(grid, panels.list_column, top, columns, rows);
    return draw_command_list(&part, model->history, scroll);
}
