/* A replay's transport as a bar: a button, the timeline with its diagnostics, and the time. */
#ifndef RENDER_UI_TIMELINE_H
#define RENDER_UI_TIMELINE_H

#include "render/ui/text_grid.h"
#include "render/ui/view_model.h"

enum { TRANSPORT_WORDS_SIZE = 96 };

/* As "0:01.250 / 1:00.000 x2 loop". */
void transport_in_words(const struct playback_state *playback, char words[TRANSPORT_WORDS_SIZE]);

/* Draws on a sheet of one row. Returns the pixels of the line that the knob runs along. */
struct rect timeline_draw(const struct text_grid *grid, const struct playback_state *playback);

#endif
