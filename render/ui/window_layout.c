#include "render/ui/window_layout.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "render/ui/message_panels.h"
#include "util/minmax.h"

/* In units: a unit is the pixels to a dot of a glyph. */
enum { PADDING = 12, BAR_HEIGHT = 28, MIN_INSPECTOR_WIDTH = 1024, WIDTH_FOR_A_UNIT = 1100 };
enum { STRIP_HEIGHT = SUMMARY_ROWS * CELL_HEIGHT + PADDING / 2 };
enum { HOST_BUTTON_ROW = CELL_HEIGHT + 2 * PADDING, HOST_BUTTON_PITCH = 14 * CELL_WIDTH };
enum { KEY_COLUMNS = 9, HELP_COLUMNS = 30, BUTTON_COLUMNS = 3 };

struct window_layout {
    vfd_info info; /* a copy, since a paused view goes between two modules */
    struct ui_font *font;
    struct canvas *canvas;
    struct phosphor *phosphor;
    struct style style;     /* the phosphor's */
    struct point tube;      /* where its picture was drawn */
    struct rect bar, track; /* the timeline's, or empty */
    struct rect strip;
    struct rect host_buttons; /* all of them, side by side */
    int host_button_pitch;
    int scroll_limit;
};

struct window_layout *window_layout_new(const vfd *module, struct error *error)
{
    struct window_layout *ui = calloc(1, sizeof *ui);
    if (ui && (ui->font = ui_font_new())) {
        ui->info = *vfd_get_info(module);
        return ui;
    }
    free(ui);
    error_set(error, "out of memory for the window");
    return NULL;
}

void window_layout_free(struct window_layout *ui)
{
    if (!ui)
        return;
    phosphor_free(ui->phosphor);
    free(ui->canvas);
    free(ui->font);
    free(ui);
}

/* ---- Measuring ---- */

/* Letters grow with the window, for high-DPI screens, but a line keeps about 120 characters. */
static int unit_for(int width)
{
    return max(width / WIDTH_FOR_A_UNIT, 1);
}

static int panel_height(const struct view_model *model, int width, int unit)
{
    int columns = (width / unit - 2 * PADDING) / CELL_WIDTH;
    int rows = inspector_rows(model->module, columns);
    return (rows * CELL_HEIGHT + PADDING + BAR_HEIGHT) * unit;
}

int window_layout_strip_height(const struct view_model *model, int width)
{
    return (STRIP_HEIGHT + (model->button_count ? HOST_BUTTON_ROW : 0)) * unit_for(width);
}

struct point window_layout_size_with_panel(const struct view_model *model, struct point size)
{
    int width = max(size.x, MIN_INSPECTOR_WIDTH);
    int panel = panel_height(model, width, unit_for(width));
    return (struct point){width, max(size.y, (panel + 2) / 3) + panel};
}

/* The tube keeps a quarter of the height, so a low window gets smaller letters. */
static int unit_with_panel(const struct view_model *model, int width, int height)
{
    int unit = unit_for(width);
    while (unit > 1 && panel_height(model, width, unit) > height * 3 / 4)
        unit--;
    return unit;
}

/* ---- The timeline: a button, a track with the diagnostics marked, and the time ---- */

/* It shows what a click would do: two bars to pause, a triangle to play. */
static void draw_button(const struct text_grid *grid, bool paused)
{
    struct rect box = text_grid_band(grid, 0, 0, 0, FACE_BASELINE);
    for (int x = 0; x < box.height; x++) {
        int inset = paused ? x / 2 : 0;
        struct rect line = {box.x + x, box.y + inset, 1, box.height - 2 * inset};
        if (paused || x / grid->unit % 7 < 4)
            canvas_fill(grid->canvas, line, COLOUR_TEXT);
    }
}

static int x_of_time(struct rect track, vfd_time time, const struct playback_state *playback)
{
    double length = (double)(playback->length - playback->start);
    double done = (double)(time_max(time, playback->start) - playback->start);
    return track.x + (length > 0 ? (int)(track.width * (done / length)) : track.width);
}

static void draw_markers(const struct text_grid *grid, struct rect track,
                         const struct playback_state *playback, vfd_severity severity)
{
    int drawn = -1;
    for (size_t i = 0; i < playback->marker_count; i++) {
        const struct timeline_marker *marker = &playback->markers[i];
        int x = x_of_time(track, marker->time, playback);
        if (marker->severity != severity || x == drawn)
            continue;
        struct rect tick = {x, track.y, 2 * grid->unit, track.height};
        canvas_fill(grid->canvas, rect_grown(tick, 0, 4 * grid->unit),
                    severity == VFD_HINT ? COLOUR_HINT : COLOUR_MISTAKE);
        drawn = x;
    }
}

/* Draws on a grid of one row. Returns the pixels of the track that the knob runs along. */
static struct rect draw_timeline(const struct text_grid *grid,
                                 const struct playback_state *playback)
{
    char text[VIEW_MODEL_TEXT_SIZE];
    view_model_format_position(playback, text);
    int text_column = text_grid_columns(grid) - (int)strlen(text);
    draw_button(grid, playback->paused);
    text_grid_print(grid, text_column, 0, COLOUR_TEXT, "%s", text);

    int unit = grid->unit;
    struct rect track =
        text_grid_band(grid, BUTTON_COLUMNS, 0, max(text_column - BUTTON_COLUMNS - 2, 1), 3);
    struct rect played = track;
    played.width = x_of_time(track, playback->position, playback) - track.x;
    canvas_fill(grid->canvas, track, COLOUR_RULE);
    canvas_fill(grid->canvas, played, COLOUR_LIT);
    draw_markers(grid, track, playback, VFD_HINT);
    draw_markers(grid, track, playback, VFD_MISTAKE);

    struct rect knob = {played.x + played.width, track.y, 0, track.height};
    canvas_fill(grid->canvas, rect_grown(knob, 2 * unit, 6 * unit), COLOUR_WHITE);
    return track;
}

/* ---- The tube and the overlays ---- */

static bool fit_phosphor(struct window_layout *ui, struct style style, struct rect space)
{
    style.scale = tube_scale_within(&ui->info, style.kind, space.width, space.height);
    if (!ui->phosphor || style.scale != ui->style.scale || style.kind != ui->style.kind ||
        style.filter != ui->style.filter) {
        struct error unused;
        phosphor_free(ui->phosphor);
        ui->phosphor = phosphor_new(&ui->info, &style, 0, &unused);
        ui->style = style;
    }
    return ui->phosphor != NULL;
}

/* The bezel's colour fills the rest of the space. */
static void draw_tube(struct window_layout *ui, const struct frame *glass, struct rect space)
{
    const struct phosphor_picture *picture = phosphor_paint(ui->phosphor, glass);
    const struct tube_layout *layout = &picture->layout;
    ui->tube.x = (space.width - layout->width) / 2;
    ui->tube.y = (space.height - layout->height) / 2;
    if (layout->width != space.width || layout->height != space.height)
        canvas_fill(ui->canvas, space, picture->palette[tube_edge_shade(ui->style.kind)]);
    canvas_draw_picture(ui->canvas, ui->tube.x, ui->tube.y, picture);
}

/* Finds the dot of the glass under the pointer, and outlines it. */
static struct hover mark_hovered_dot(const struct window_layout *ui, struct point pixel)
{
    const struct tube_layout *layout = &phosphor_picture(ui->phosphor)->layout;
    const struct tube_axis *x = &layout->x;
    const struct tube_axis *y = &layout->y;
    struct rect dots = {ui->tube.x + x->start, ui->tube.y + y->start, x->count * x->pitch,
                        y->count * y->pitch};
    if (!rect_contains(dots, pixel.x, pixel.y))
        return (struct hover){.pixel = pixel};

    struct point dot = {(pixel.x - dots.x) / x->pitch, (pixel.y - dots.y) / y->pitch};
    struct rect cell = {dots.x + dot.x * x->pitch, dots.y + dot.y * y->pitch, x->pitch, y->pitch};
    canvas_outline(ui->canvas, rect_grown(cell, 1, 1), 1, COLOUR_MISTAKE);
    return (struct hover){pixel, true, dot};
}

static void draw_panel(struct window_layout *ui, struct text_grid grid,
                       const struct view_model *model, const struct overlays *overlays)
{
    canvas_fill(grid.canvas, grid.area, COLOUR_PANEL);
    if (model->playback)
        grid.area.height -= BAR_HEIGHT * grid.unit;
    grid.area = rect_grown(grid.area, -PADDING * grid.unit, -PADDING / 2 * grid.unit);
    if (overlays->messages) {
        ui->scroll_limit = message_list_draw(&grid, model, overlays->scroll);
        return;
    }
    struct hover hover = mark_hovered_dot(ui, overlays->pointer);
    ui->scroll_limit = inspector_draw(&grid, model, &hover, overlays->scroll);
}

/* It has its key, and then its pin. */
static void draw_host_button(struct text_grid grid, const struct view_model *model, size_t index)
{
    bool is_pressed = model->pressed >> index & 1;
    const char *pin = model->buttons[index];
    char label[VIEW_MODEL_TEXT_SIZE];
    snprintf(label, sizeof label, "%s%s", strchr(pin, '=') ? "" : "pin ", pin);
    canvas_fill(grid.canvas, grid.area, is_pressed ? COLOUR_LIT : COLOUR_RULE);
    int spare =
        grid.area.width - (text_grid_measure(label, strlen(label)) + 3) * CELL_WIDTH * grid.unit;
    bool is_tight = spare < CELL_WIDTH * grid.unit;
    spare += is_tight ? CELL_WIDTH * grid.unit : 0;
    grid.area = rect_grown(grid.area, -max(spare / 2, 0), -PADDING / 2 * grid.unit);
    text_grid_print(&grid, 0, 0, is_pressed ? COLOUR_INSET : COLOUR_LIT, "%zu", index + 1);
    text_grid_print(&grid, is_tight ? 2 : 3, 0, is_pressed ? COLOUR_INSET : COLOUR_TEXT, "%s",
                    label);
}

static void draw_host_buttons(struct window_layout *ui, struct text_grid grid,
                              const struct view_model *model)
{
    int count = (int)model->button_count, gap = PADDING / 2 * grid.unit;
    int pitch = min(HOST_BUTTON_PITCH * grid.unit, grid.area.width / max(count, 1));
    canvas_fill(grid.canvas, grid.area, COLOUR_PANEL);
    ui->host_button_pitch = pitch;
    ui->host_buttons = (struct rect){(grid.area.width - count * pitch) / 2, grid.area.y,
                                     count * pitch, grid.area.height};
    for (int i = 0; i < count && pitch > 2 * gap && ui->host_buttons.height > 2 * gap; i++) {
        struct rect place = {ui->host_buttons.x + i * pitch, ui->host_buttons.y, pitch,
                             ui->host_buttons.height};
        grid.area = rect_grown(place, -gap, -gap);
        draw_host_button(grid, model, (size_t)i);
    }
}

static void draw_strip(struct window_layout *ui, struct text_grid grid,
                       const struct view_model *model)
{
    struct summary summary;
    messages_summarise(model, &summary);
    ui->strip = grid.area;
    canvas_fill(grid.canvas, grid.area, COLOUR_INSET);
    grid.area = rect_grown(grid.area, -PADDING * grid.unit, -PADDING / 4 * grid.unit);
    message_summary_draw(&grid, &summary);
}

/* Along the bottom of the grid. */
static void draw_bar(struct window_layout *ui, struct text_grid grid,
                     const struct playback_state *playback)
{
    int height = BAR_HEIGHT * grid.unit;
    ui->bar = (struct rect){0, grid.area.height - height, grid.area.width, height};
    canvas_fill(grid.canvas, ui->bar, COLOUR_INSET);
    grid.area =
        rect_grown(ui->bar, -PADDING * grid.unit, (CELL_HEIGHT - BAR_HEIGHT) / 2 * grid.unit);
    ui->track = draw_timeline(&grid, playback);
}

/* Draws an empty box of this many cells, centred on y = `middle`. Returns its grid. */
static struct text_grid draw_box(struct text_grid grid, int columns, int rows, int middle)
{
    struct rect box = text_grid_cells(&grid, 0, 0, columns, rows);
    int border = PADDING / 2 * grid.unit;
    box.x = max((grid.area.width - box.width) / 2, border);
    box.y = max(middle - box.height / 2, 0);
    canvas_fill(grid.canvas, rect_grown(box, 2 * border, border), COLOUR_PANEL);
    canvas_outline(grid.canvas, rect_grown(box, 2 * border, border), 1, COLOUR_FAINT);
    grid.area = box;
    return grid;
}

static void draw_notice(struct text_grid grid, const char *notice)
{
    int limit = text_grid_columns(&grid) - 6;
    int columns = 0;
    int rows = 0;
    for (const char *rest = notice; *rest; rest += text_grid_wrap(rest, limit), rows++)
        columns = max(columns, text_grid_measure(rest, (size_t)text_grid_wrap(rest, limit)));

    int middle = (PADDING + rows * CELL_HEIGHT / 2) * grid.unit;
    struct text_grid box = draw_box(grid, min(columns, limit), rows, middle);
    for (int row = 0; row < rows; row++) {
        int length = text_grid_wrap(notice, limit);
        text_grid_print(&box, 0, row, COLOUR_TEXT, "%.*s", length, notice);
        notice += length;
    }
}

/* In two columns. A low window gets more of them, and then smaller letters. */
static void draw_help(struct text_grid grid, const char *help)
{
    int count = 0;
    for (const char *end = help; (end = strchr(end, '\n')); end++)
        count++;
    while (grid.unit > 1 && text_grid_columns(&grid) / HELP_COLUMNS * text_grid_rows(&grid) < count)
        grid.unit--;
    int most_rows = max(text_grid_rows(&grid), 1);
    int across = max((count + most_rows - 1) / most_rows, 2);
    int rows = (count + across - 1) / across;

    struct text_grid box = draw_box(grid, across * HELP_COLUMNS - 1, rows, grid.area.height / 2);
    for (int i = 0; i < count; i++) {
        int column = i / rows * HELP_COLUMNS;
        int key = (int)strcspn(help, "\t");
        int line = (int)strcspn(help, "\n");
        text_grid_print(&box, column, i % rows, COLOUR_LIT, "%.*s", key, help);
        text_grid_print(&box, column + KEY_COLUMNS, i % rows, COLOUR_TEXT, "%.*s", line - key - 1,
                        help + key + 1);
        help += line + 1;
    }
}

const struct canvas *window_layout_draw(struct window_layout *ui, const struct view_model *model,
                                        const struct frame *glass, const struct overlays *overlays,
                                        int width, int height)
{
    bool has_panel = overlays_have_panel(overlays);
    int unit = has_panel ? unit_with_panel(model, width, height) : unit_for(width);
    int panel = has_panel ? min(panel_height(model, width, unit), height * 3 / 4) : 0;
    int strip = min(STRIP_HEIGHT * unit, (height - panel) / 2);
    int buttons =
        model->button_count ? min(HOST_BUTTON_ROW * unit, (height - panel - strip) / 2) : 0;
    struct rect space = {0, 0, width, height - panel - strip - buttons};
    if (!ui->canvas || ui->canvas->width != width || ui->canvas->height != height) {
        free(ui->canvas);
        ui->canvas = canvas_new(width, height);
    }
    if (!ui->canvas || !fit_phosphor(ui, model->style, space))
        return NULL;
    draw_tube(ui, glass, space);

    struct text_grid grid = {ui->canvas, ui->font, unit, {0, space.height, width, buttons}};
    draw_host_buttons(ui, grid, model);
    grid.area = (struct rect){0, space.height + buttons, width, strip};
    draw_strip(ui, grid, model);
    grid.area = (struct rect){0, height - panel, width, panel};
    if (has_panel)
        draw_panel(ui, grid, model, overlays);
    grid.area = (struct rect){0, 0, width, has_panel ? height : space.height};
    ui->bar = (struct rect){0};
    if (model->playback && (overlays->timeline || has_panel))
        draw_bar(ui, grid, model->playback);
    grid.area.height = height;
    if (overlays->help)
        draw_help(grid, overlays->help);
    if (overlays->notice)
        draw_notice(grid, overlays->notice);
    return ui->canvas;
}

int window_layout_scroll_limit(const struct window_layout *ui)
{
    return ui->scroll_limit;
}

enum ui_action window_layout_action_at(const struct window_layout *ui, struct point pixel)
{
    int slack = ui->bar.height / 4;
    if (rect_contains(ui->strip, pixel.x, pixel.y))
        return ACTION_MESSAGES;
    if (rect_contains(ui->host_buttons, pixel.x, pixel.y))
        return ACTION_BUTTON;
    if (!rect_contains(ui->bar, pixel.x, pixel.y) ||
        pixel.x > ui->track.x + ui->track.width + slack)
        return ACTION_NONE;
    return pixel.x < ui->track.x - slack ? ACTION_PAUSE : ACTION_SEEK;
}

double window_layout_timeline_fraction(const struct window_layout *ui, struct point pixel)
{
    return fmax(0, fmin((double)(pixel.x - ui->track.x) / max(ui->track.width, 1), 1));
}

size_t window_layout_button_at(const struct window_layout *ui, struct point pixel)
{
    return (size_t)((pixel.x - ui->host_buttons.x) / max(ui->host_button_pitch, 1));
}
