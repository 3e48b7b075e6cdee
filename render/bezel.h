/* What surrounds the dots and never changes: the bezel, the glass, and the filament behind it. */
#ifndef RENDER_BEZEL_H
#define RENDER_BEZEL_H

#include "render/layout.h"

/* The shade at the edge of the picture, with which a window can carry it on. */
int bezel_edge(enum style_kind kind);

/* Fills a picture of the layout's size. Within the glass it uses only shades of light. */
void bezel_paint(const struct layout *layout, enum style_kind kind, uint8_t *shades);

#endif
