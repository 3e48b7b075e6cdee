/* All of display memory, with the visible part, the windows and their cursors outlined. */
#include <math.h>
#include <stdlib.h>

#include "render/ui/inspector.h"
#include "util/minmax.h"

enum { MAX_WINDOWS = 16, MAX_HEIGHT = 128 /* units */, ROW_HEIGHT = 8 /* dots */ };

struct map {
    const struct text_grid *grid;
    const vfd_info *info;
    int view_x;
    struct point origin;
    double zoom; /* pixels per dot; a whole number unless it is below 1 */
};

static double units_per_dot(const vfd_info *info, int columns)
{
    double fit = fmin((double)max(columns * CELL_WIDTH, 1) / info->memory_width,
                      (double)MAX_HEIGHT / info->height);
    return fit < 1 ? fit : floor(fit);
}

/* There is a heading above the dots and a legend below. */
int inspector_map_rows(const vfd *module, int columns)
{
    const vfd_info *info = vfd_get_info(module);
    return (int)ceil((info->height * units_per_dot(info, columns) + 8) / CELL_HEIGHT) + 2;
}

static struct rect pixels_of(const struct map *map, struct rect dots)
{
    return (struct rect){map->origin.x + (int)(dots.x * map->zoom),
                         map->origin.y + (int)(dots.y * map->zoom),
                         (int)ceil(dots.width * map->zoom), (int)ceil(dots.height * map->zoom)};
}

/* The view wraps round the end of memory. */
static int glass_column(const struct map *map, int x)
{
    return (x - map->view_x + map->info->memory_width) % map->info->memory_width;
}

static void draw_dots(const struct map *map, const struct frame *memory)
{
    struct canvas *canvas = map->grid->canvas;
    int gap = map->zoom >= 3;
    canvas_fill(canvas, pixels_of(map, (struct rect){0, 0, memory->width, memory->height}),
                COLOUR_INSET);
    for (int y = 0; y < memory->height; y++) {
        for (int x = 0; x < memory->width; x++) {
            if (!memory->dots[y * memory->width + x])
                continue;
            struct rect dot = pixels_of(map, (struct rect){x, y, 1, 1});
            dot.width -= gap;
            dot.height -= gap;
            bool visible = glass_column(map, x) < map->info->width;
            canvas_fill(canvas, dot, visible ? COLOUR_LIT : COLOUR_LIT_HIDDEN);
        }
    }
}

static void outline(const struct map *map, struct rect dots, int distance, enum ui_colour colour)
{
    int line = map->grid->unit;
    struct rect pixels = rect_grown(pixels_of(map, dots), distance * line, distance * line);
    canvas_outline(map->grid->canvas, pixels, line, colour);
}

static void draw_view(const struct map *map)
{
    const vfd_info *info = map->info;
    int before_end = min(info->width, info->memory_width - map->view_x);
    outline(map, (struct rect){map->view_x, 0, before_end, info->height}, 3, COLOUR_WHITE);
    if (before_end < info->width)
        outline(map, (struct rect){0, 0, info->width - before_end, info->height}, 3, COLOUR_WHITE);
}

static void draw_window(const struct map *map, const vfd_window *window)
{
    enum ui_colour colour = window->selected ? COLOUR_HINT : COLOUR_WINDOW;
    struct rect area = {window->x, window->y, window->width, window->height};
    int cursor_height = min(ROW_HEIGHT, map->info->height - window->cursor_y);
    outline(map, area, 1, colour);
    outline(map, (struct rect){window->cursor_x, window->cursor_y, 1, cursor_height}, 1, colour);

    struct rect pixels = pixels_of(map, area);
    struct text_grid tag = *map->grid;
    tag.area = text_grid_cells(&tag, 0, 0, 1, 1);
    tag.area.x = pixels.x + pixels.width - tag.area.width + tag.unit;
    tag.area.y = pixels.y + pixels.height - (CELL_TOP + FACE_BASELINE) * tag.unit;
    struct rect label = text_grid_band(&tag, 0, 0, 1, FACE_BASELINE + 2);
    label.x -= tag.unit;
    if (pixels.height < 2 * label.height) /* it would hide too much */
        return;
    canvas_fill(tag.canvas, label, colour);
    text_grid_print(&tag, 0, 0, COLOUR_INSET, "%d", window->number);
}

static void draw_windows(const struct map *map, const vfd *module)
{
    vfd_window windows[MAX_WINDOWS];
    int count = min((int)vfd_get_windows(module, windows, MAX_WINDOWS), MAX_WINDOWS);
    for (int selected = 0; selected < 2; selected++)
        for (int i = 0; i < count; i++)
            if (windows[i].selected == selected)
                draw_window(map, &windows[i]);
}

static void draw_legend(const struct map *map, const vfd *module, int row)
{
    const struct text_grid *grid = map->grid;
    int column = text_grid_print(grid, 0, row, COLOUR_FAINT, "%dx%d  ", map->info->memory_width,
                                 map->info->height);
    column = text_grid_print(grid, column, row, COLOUR_WHITE, "visible from x %d  ", map->view_x);
    size_t windows = vfd_get_windows(module, NULL, 0);
    if (windows > 0)
        column = text_grid_print(grid, column, row, COLOUR_HINT, "current window and cursor  ");
    if (windows > 1)
        text_grid_print(grid, column, row, COLOUR_WINDOW, "other windows");
}

static bool find_hovered_dot(const struct map *map, const struct hover *hover, struct point *dot)
{
    const vfd_info *info = map->info;
    if (hover->on_glass) {
        *dot = (struct point){(hover->dot.x + map->view_x) % info->memory_width, hover->dot.y};
        return true;
    }
    dot->x = (int)floor((hover->pixel.x - map->origin.x) / map->zoom);
    dot->y = (int)floor((hover->pixel.y - map->origin.y) / map->zoom);
    return rect_contains((struct rect){0, 0, info->memory_width, info->height}, dot->x, dot->y);
}

static void draw_hovered_dot(const struct map *map, const struct frame *memory, struct point dot,
                             int row)
{
    const struct text_grid *grid = map->grid;
    int x = glass_column(map, dot.x);
    outline(map, (struct rect){dot.x, dot.y, 1, 1}, 2, COLOUR_MISTAKE);
    int column = text_grid_print(grid, 0, row, COLOUR_WHITE, "x %d  y %d  row %d  %s  ", dot.x,
                                 dot.y, dot.y / ROW_HEIGHT,
                                 memory->dots[dot.y * memory->width + dot.x] ? "lit" : "dark");
    if (x < map->info->width)
        text_grid_print(grid, column, row, COLOUR_FAINT, "glass x %d", x);
    else
        text_grid_print(grid, column, row, COLOUR_FAINT, "hidden");
}

void inspector_map_draw(const struct text_grid *grid, const vfd *module, const struct hover *hover)
{
    struct frame *memory = frame_of_memory(module);
    if (!memory)
        return;
    struct map map = {grid, vfd_get_info(module), vfd_get_status(module).view_x, {0, 0}, 0};
    double zoom = units_per_dot(map.info, text_grid_columns(grid)) * grid->unit;
    int last_row = inspector_map_rows(module, text_grid_columns(grid)) - 1;
    struct rect space = text_grid_cells(grid, 0, 1, 0, last_row - 1);
    map.zoom = zoom < 1 ? zoom : floor(zoom);
    map.origin =
        (struct point){space.x, space.y + (space.height - (int)(memory->height * map.zoom)) / 2};

    text_grid_heading(grid, "display memory");
    draw_dots(&map, memory);
    draw_windows(&map, module);
    draw_view(&map);
    struct point dot;
    if (find_hovered_dot(&map, hover, &dot))
        draw_hovered_dot(&map, memory, dot, last_row);
    else
        draw_legend(&map, module, last_row);
    free(memory);
}
