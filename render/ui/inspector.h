/* The inspector: any module's memory, link and modes, drawn from the library's queries. */
#ifndef RENDER_UI_INSPECTOR_H
#define RENDER_UI_INSPECTOR_H

#include "render/ui/text_grid.h"
#include "render/ui/view_model.h"

/* What the mouse is over. */
struct hover {
    struct point pixel;
    bool on_glass;
    struct point dot; /* of the glass */
};

/* How many rows it takes on a grid of this width. */
int inspector_rows(const vfd *module, int columns);

/* Its list of commands is scrolled back by so many rows. Returns the most that it can be. */
int inspector_draw(const struct text_grid *grid, const struct view_model *model,
                   const struct hover *hover, int scroll);

/* As inspector_rows() and inspector_draw(), for the map of display memory alone. */
int inspector_map_rows(const vfd *module, int columns);
void inspector_map_draw(const struct text_grid *grid, const vfd *module, const struct hover *hover);

#endif
