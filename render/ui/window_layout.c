#include "render/ui/window_layout.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "render/ui/timeline.h"
#include "util/minmax.h"

enum { PADDING = 8, BAR_HEIGHT = 16 }; /* in units */
enum { LEAST_INSPECTOR_WIDTH = 620 };
enum { KEY_COLUMNS = 12, HELP_COLUMNS = 42 };

struct window_layout {
    const vfd_info *info;
    struct ui_font *font;
    struct canvas *canvas;
    struct phosphor *phosphor;
    struct style style;     /* the phosphor's */
    struct rect tube;       /* where its picture was drawn */
    struct rect bar, track; /* the timeline's, or empty */
};

struct window_layout *window_layout_new(const vfd *module, struct error *error)
{
    struct window_layout *ui = calloc(1, sizeof *ui);
    if (ui && (ui->font = ui_font_of(module))) {
        ui->info = vfd_get_info(module);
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

/* Letters grow with the window, keeping 100 or more to a line. */
static int unit_for(int width)
{
    return width < 2 * LEAST_INSPECTOR_WIDTH ? 1 : max(width / 760, 2);
}

static int panel_height(const struct view_model *model, int width, int unit)
{
    int columns = (width / unit - 2 * PADDING) / CELL_WIDTH;
    int rows = inspector_rows(model->module, columns);
    return (rows * CELL_HEIGHT + 2 * PADDING + (model->playback ? BAR_HEIGHT : 0)) * unit;
}

struct point window_layout_size_with_inspector(const struct view_model *model, struct point size)
{
    int width = max(size.x, LEAST_INSPECTOR_WIDTH);
    return (struct point){width, size.y + panel_height(model, width, unit_for(width))};
}

/* In a low window, smaller letters leave the tube a quarter of the height. */
static int unit_with_inspector(const struct view_model *model, int width, int height)
{
    int unit = unit_for(width);
    while (unit > 1 && panel_height(model, width, unit) > height * 3 / 4)
        unit--;
    return unit;
}

/* ---- Drawing ---- */

static bool fit_canvas(struct window_layout *ui, int width, int height)
{
    if (!ui->canvas || ui->canvas->width != width || ui->canvas->height != height) {
        free(ui->canvas);
        ui->canvas = canvas_new(width, height);
    }
    return ui->canvas != NULL;
}

static bool fit_phosphor(struct window_layout *ui, struct style style, struct rect space)
{
    style.scale = tube_scale_within(ui->info, style.kind, space.width, space.height);
    if (!ui->phosphor || style.scale != ui->style.scale || style.kind != ui->style.kind ||
        style.filter != ui->style.filter) {
        struct error unused;
        phosphor_free(ui->phosphor);
        ui->phosphor = phosphor_new(ui->info, &style, 0, &unused);
        ui->style = style;
    }
    return ui->phosphor != NULL;
}

/* The bezel carries on to the edges of the space. */
static void draw_tube(struct window_layout *ui, const struct frame *glass, struct rect space)
{
    const struct phosphor_picture *picture = phosphor_paint(ui->phosphor, glass);
    const struct tube_layout *layout = &picture->layout;
    ui->tube = (struct rect){(space.width - layout->width) / 2, (space.height - layout->height) / 2,
                             layout->width, layout->height};
    if (layout->width != space.width || layout->height != space.height)
        canvas_fill(ui->canvas, space, picture->palette[tube_edge_shade(ui->style.kind)]);
    canvas_draw_picture(ui->canvas, ui->tube.x, ui->tube.y, picture);
}

/* Finds the dot of the glass under the pointer, and rings it. */
static struct hover point_at(const struct window_layout *ui, struct point pixel)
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
    canvas_outline(ui->canvas, rect_grown(cell, 1, 1), 1, INK_MISTAKE);
    return (struct hover){pixel, true, dot};
}

static void draw_panel(const struct window_layout *ui, struct text_grid grid,
                       const struct view_model *model, struct point pointer)
{
    struct hover hover = point_at(ui, pointer);
    canvas_fill(grid.canvas, grid.area, INK_PAPER);
    if (model->playback)
        grid.area.height -= BAR_HEIGHT * grid.unit;
    grid.area = rect_grown(grid.area, -PADDING * grid.unit, -PADDING * grid.unit);
    inspector_draw(&grid, model, &hover);
}

static void draw_bar(struct window_layout *ui, struct text_grid grid,
                     const struct playback_state *playback)
{
    int height = BAR_HEIGHT * grid.unit;
    ui->bar = (struct rect){0, grid.area.height - height, grid.area.width, height};
    canvas_fill(grid.canvas, ui->bar, INK_WELL);
    grid.area =
        rect_grown(ui->bar, -PADDING * grid.unit, (CELL_HEIGHT - BAR_HEIGHT) / 2 * grid.unit);
    ui->track = timeline_draw(&grid, playback);
}

/* Clears a framed space of so many cells, centred at a height, and returns it. */
static struct text_grid draw_card(struct text_grid grid, int columns, int rows, int middle)
{
    struct rect card = text_grid_cells(&grid, 0, 0, columns, rows);
    int border = PADDING * grid.unit / 2;
    card.x = max((grid.area.width - card.width) / 2, border);
    card.y = max(middle - card.height / 2, border);
    canvas_fill(grid.canvas, rect_grown(card, 2 * border, border), INK_PAPER);
    canvas_outline(grid.canvas, rect_grown(card, 2 * border, border), 1, INK_FAINT);
    grid.area = card;
    return grid;
}

static void draw_notice(struct text_grid grid, const char *notice)
{
    int limit = text_grid_columns(&grid) - 6;
    int columns = 0;
    int rows = 0;
    for (const char *rest = notice; *rest; rest += text_that_fits(rest, limit), rows++)
        columns = max(columns, text_that_fits(rest, limit));

    struct text_grid card = draw_card(grid, min(columns, limit), rows, 11 * grid.unit);
    for (int row = 0; row < rows; row++) {
        int length = text_that_fits(notice, limit);
        text_grid_print(&card, 0, row, INK_TEXT, "%.*s", length, notice);
        notice += length;
    }
}

/* In two columns, and in smaller letters if the window is low. */
static void draw_help(struct text_grid grid, const char *help)
{
    int count = 0;
    for (const char *end = help; (end = strchr(end, '\n')); end++)
        count++;
    int rows = (count + 1) / 2;
    while (grid.unit > 1 && text_grid_rows(&grid) <= rows)
        grid.unit--;

    struct text_grid card = draw_card(grid, 2 * HELP_COLUMNS, rows, grid.area.height / 2);
    for (int i = 0; i < count; i++) {
        int column = i / rows * HELP_COLUMNS;
        int key = (int)strcspn(help, "\t");
        int line = (int)strcspn(help, "\n");
        text_grid_print(&card, column, i % rows, INK_GLOW, "%.*s", key, help);
        text_grid_print(&card, column + KEY_COLUMNS, i % rows, INK_TEXT, "%.*s", line - key - 1,
                        help + key + 1);
        help += line + 1;
    }
}

const struct canvas *window_layout_draw(struct window_layout *ui, const struct view_model *model,
                                        const struct frame *glass, const struct overlays *overlays,
                                        int width, int height)
{
    int unit = overlays->inspector ? unit_with_inspector(model, width, height) : unit_for(width);
    int panel = overlays->inspector ? min(panel_height(model, width, unit), height * 3 / 4) : 0;
    struct rect space = {0, 0, width, height - panel};
    if (!fit_canvas(ui, width, height) || !fit_phosphor(ui, model->style, space))
        return NULL;
    draw_tube(ui, glass, space);

    struct text_grid grid = {ui->canvas, ui->font, unit, {0, space.height, width, panel}};
    if (overlays->inspector)
        draw_panel(ui, grid, model, overlays->pointer);
    grid.area = (struct rect){0, 0, width, height};
    ui->bar = (struct rect){0};
    if (model->playback && (overlays->timeline || overlays->inspector))
        draw_bar(ui, grid, model->playback);
    if (overlays->help)
        draw_help(grid, overlays->help);
    if (overlays->notice)
        draw_notice(grid, overlays->notice);
    return ui->canvas;
}

enum window_layout_control window_layout_control_at(const struct window_layout *ui,
                                                    struct point pixel)
{
    int slack = ui->bar.height / 4;
    if (!rect_contains(ui->bar, pixel.x, pixel.y) ||
        pixel.x > ui->track.x + ui->track.width + slack)
        return CONTROL_NONE;
    return pixel.x < ui->track.x - slack ? CONTROL_BUTTON : CONTROL_TIMELINE;
}

double window_layout_timeline_part(const struct window_layout *ui, struct point pixel)
{
    return fmax(0, fmin((double)(pixel.x - ui->track.x) / max(ui->track.width, 1), 1));
}
