#include "render/ui/window_layout.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "render/bezel.h"
#include "render/ui/timeline.h"
#include "util/minmax.h"

enum { PADDING = 8, BAR_HEIGHT = 16 }; /* in units */
enum { LEAST_INSPECTOR_WIDTH = 620 };
enum { KEY_COLUMNS = 12, HELP_COLUMNS = 42 };

struct stage {
    const vfd_info *info;
    struct lettering *lettering;
    struct canvas *canvas;
    struct phosphor *phosphor;
    struct look look;       /* the phosphor's */
    struct rect tube;       /* where its picture was drawn */
    struct rect bar, track; /* the timeline's, or empty */
};

struct stage *stage_new(const vfd *module, struct failure *failure)
{
    struct stage *stage = calloc(1, sizeof *stage);
    if (stage && (stage->lettering = lettering_of(module))) {
        stage->info = vfd_get_info(module);
        return stage;
    }
    free(stage);
    error_set(failure, "out of memory for the window");
    return NULL;
}

void stage_free(struct stage *stage)
{
    if (!stage)
        return;
    phosphor_free(stage->phosphor);
    free(stage->canvas);
    free(stage->lettering);
    free(stage);
}

/* ---- Measuring ---- */

/* Letters grow with the window, keeping 100 or more to a line. */
static int unit_for(int width)
{
    return width < 2 * LEAST_INSPECTOR_WIDTH ? 1 : larger(width / 760, 2);
}

static int panel_height(const struct scene *scene, int width, int unit)
{
    int columns = (width / unit - 2 * PADDING) / CELL_WIDTH;
    int rows = inspector_rows(scene->module, columns);
    return (rows * CELL_HEIGHT + 2 * PADDING + (scene->transport ? BAR_HEIGHT : 0)) * unit;
}

struct point stage_size_with_inspector(const struct scene *scene, struct point size)
{
    int width = larger(size.x, LEAST_INSPECTOR_WIDTH);
    return (struct point){width, size.y + panel_height(scene, width, unit_for(width))};
}

/* In a low window, smaller letters leave the tube a quarter of the height. */
static int unit_with_inspector(const struct scene *scene, int width, int height)
{
    int unit = unit_for(width);
    while (unit > 1 && panel_height(scene, width, unit) > height * 3 / 4)
        unit--;
    return unit;
}

/* ---- Drawing ---- */

static bool fit_canvas(struct stage *stage, int width, int height)
{
    if (!stage->canvas || stage->canvas->width != width || stage->canvas->height != height) {
        free(stage->canvas);
        stage->canvas = canvas_new(width, height);
    }
    return stage->canvas != NULL;
}

static bool fit_phosphor(struct stage *stage, struct look look, struct rect space)
{
    look.scale = layout_scale_within(stage->info, look.style, space.width, space.height);
    if (!stage->phosphor || look.scale != stage->look.scale || look.style != stage->look.style ||
        look.filter != stage->look.filter) {
        struct failure unused;
        phosphor_free(stage->phosphor);
        stage->phosphor = phosphor_new(stage->info, &look, 0, &unused);
        stage->look = look;
    }
    return stage->phosphor != NULL;
}

/* The bezel carries on to the edges of the space. */
static void draw_tube(struct stage *stage, const struct frame *glass, struct rect space)
{
    const struct picture *picture = phosphor_paint(stage->phosphor, glass);
    const struct layout *layout = &picture->layout;
    stage->tube = (struct rect){(space.width - layout->width) / 2,
                                (space.height - layout->height) / 2, layout->width, layout->height};
    if (layout->width != space.width || layout->height != space.height)
        canvas_fill(stage->canvas, space, picture->palette[housing_edge(stage->look.style)]);
    canvas_picture(stage->canvas, stage->tube.x, stage->tube.y, picture);
}

/* Finds the dot of the glass under the pointer, and rings it. */
static struct pointing point_at(const struct stage *stage, struct point pixel)
{
    const struct layout *layout = &phosphor_picture(stage->phosphor)->layout;
    const struct axis *x = &layout->x;
    const struct axis *y = &layout->y;
    struct rect dots = {stage->tube.x + x->start, stage->tube.y + y->start, x->count * x->pitch,
                        y->count * y->pitch};
    if (!rect_contains(dots, pixel.x, pixel.y))
        return (struct pointing){.pixel = pixel};

    struct point dot = {(pixel.x - dots.x) / x->pitch, (pixel.y - dots.y) / y->pitch};
    struct rect cell = {dots.x + dot.x * x->pitch, dots.y + dot.y * y->pitch, x->pitch, y->pitch};
    canvas_outline(stage->canvas, rect_grown(cell, 1, 1), 1, INK_MISTAKE);
    return (struct pointing){pixel, true, dot};
}

static void draw_panel(const struct stage *stage, struct sheet sheet, const struct scene *scene,
                       struct point pointer)
{
    struct pointing pointing = point_at(stage, pointer);
    canvas_fill(sheet.canvas, sheet.area, INK_PAPER);
    if (scene->transport)
        sheet.area.height -= BAR_HEIGHT * sheet.unit;
    sheet.area = rect_grown(sheet.area, -PADDING * sheet.unit, -PADDING * sheet.unit);
    inspector_draw(&sheet, scene, &pointing);
}

static void draw_bar(struct stage *stage, struct sheet sheet, const struct transport *transport)
{
    int height = BAR_HEIGHT * sheet.unit;
    stage->bar = (struct rect){0, sheet.area.height - height, sheet.area.width, height};
    canvas_fill(sheet.canvas, stage->bar, INK_WELL);
    sheet.area =
        rect_grown(stage->bar, -PADDING * sheet.unit, (CELL_HEIGHT - BAR_HEIGHT) / 2 * sheet.unit);
    stage->track = timeline_draw(&sheet, transport);
}

/* Clears a framed space of so many cells, centred at a height, and returns it. */
static struct sheet draw_card(struct sheet sheet, int columns, int rows, int middle)
{
    struct rect card = sheet_cells(&sheet, 0, 0, columns, rows);
    int border = PADDING * sheet.unit / 2;
    card.x = larger((sheet.area.width - card.width) / 2, border);
    card.y = larger(middle - card.height / 2, border);
    canvas_fill(sheet.canvas, rect_grown(card, 2 * border, border), INK_PAPER);
    canvas_outline(sheet.canvas, rect_grown(card, 2 * border, border), 1, INK_FAINT);
    sheet.area = card;
    return sheet;
}

static void draw_notice(struct sheet sheet, const char *notice)
{
    int limit = sheet_columns(&sheet) - 6;
    int columns = 0;
    int rows = 0;
    for (const char *rest = notice; *rest; rest += text_that_fits(rest, limit), rows++)
        columns = larger(columns, text_that_fits(rest, limit));

    struct sheet card = draw_card(sheet, smaller(columns, limit), rows, 11 * sheet.unit);
    for (int row = 0; row < rows; row++) {
        int length = text_that_fits(notice, limit);
        sheet_print(&card, 0, row, INK_TEXT, "%.*s", length, notice);
        notice += length;
    }
}

/* In two columns, and in smaller letters if the window is low. */
static void draw_help(struct sheet sheet, const char *help)
{
    int count = 0;
    for (const char *end = help; (end = strchr(end, '\n')); end++)
        count++;
    int rows = (count + 1) / 2;
    while (sheet.unit > 1 && sheet_rows(&sheet) <= rows)
        sheet.unit--;

    struct sheet card = draw_card(sheet, 2 * HELP_COLUMNS, rows, sheet.area.height / 2);
    for (int i = 0; i < count; i++) {
        int column = i / rows * HELP_COLUMNS;
        int key = (int)strcspn(help, "\t");
        int line = (int)strcspn(help, "\n");
        sheet_print(&card, column, i % rows, INK_GLOW, "%.*s", key, help);
        sheet_print(&card, column + KEY_COLUMNS, i % rows, INK_TEXT, "%.*s", line - key - 1,
                    help + key + 1);
        help += line + 1;
    }
}

const struct canvas *stage_draw(struct stage *stage, const struct scene *scene,
                                const struct frame *glass, const struct extras *extras, int width,
                                int height)
{
    int unit = extras->inspector ? unit_with_inspector(scene, width, height) : unit_for(width);
    int panel = extras->inspector ? smaller(panel_height(scene, width, unit), height * 3 / 4) : 0;
    struct rect space = {0, 0, width, height - panel};
    if (!fit_canvas(stage, width, height) || !fit_phosphor(stage, scene->look, space))
        return NULL;
    draw_tube(stage, glass, space);

    struct sheet sheet = {stage->canvas, stage->lettering, unit, {0, space.height, width, panel}};
    if (extras->inspector)
        draw_panel(stage, sheet, scene, extras->pointer);
    sheet.area = (struct rect){0, 0, width, height};
    stage->bar = (struct rect){0};
    if (scene->transport && (extras->timeline || extras->inspector))
        draw_bar(stage, sheet, scene->transport);
    if (extras->help)
        draw_help(sheet, extras->help);
    if (extras->notice)
        draw_notice(sheet, extras->notice);
    return stage->canvas;
}

enum stage_control stage_control_at(const struct stage *stage, struct point pixel)
{
    int slack = stage->bar.height / 4;
    if (!rect_contains(stage->bar, pixel.x, pixel.y) ||
        pixel.x > stage->track.x + stage->track.width + slack)
        return CONTROL_NONE;
    return pixel.x < stage->track.x - slack ? CONTROL_BUTTON : CONTROL_TIMELINE;
}

double stage_timeline_part(const struct stage *stage, struct point pixel)
{
    return fmax(0, fmin((double)(pixel.x - stage->track.x) / larger(stage->track.width, 1), 1));
}
