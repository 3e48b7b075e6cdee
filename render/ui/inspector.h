/* The inspector: what the hardware hides, drawn for any model from what the library tells of it. */
#ifndef RENDER_UI_INSPECTOR_H
#define RENDER_UI_INSPECTOR_H

#include "render/ui/text_grid.h"
#include "render/ui/view_model.h"

struct point {
    int x, y;
};

/* What the mouse is over. */
struct hover {
    struct point pixel;
    bool on_glass;
    struct point dot; /* of the glass */
};

/* How many rows it takes on a sheet of this width. */
int inspector_rows(const vfd *module, int columns);

void inspector_draw(const struct text_grid *grid, const struct view_model *model,
                    const struct hover *hover);

#endif
