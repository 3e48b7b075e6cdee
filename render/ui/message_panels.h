/* A run's messages in a window: the strip under the glass, and the list of them all. */
#ifndef RENDER_UI_MESSAGE_PANELS_H
#define RENDER_UI_MESSAGE_PANELS_H

#include "render/ui/messages.h"

enum { SUMMARY_ROWS = 2 };

void message_summary_draw(const struct text_grid *grid, const struct summary *summary);

/* Scrolled down by so many rows. Returns the most that it can be. */
int message_list_draw(const struct text_grid *grid, const struct view_model *model, int scroll);

#endif
