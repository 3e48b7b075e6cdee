/* The parts of the inspector. Each draws its own heading. */
#ifndef RENDER_UI_INSPECTOR_INTERNAL_H
#define RENDER_UI_INSPECTOR_INTERNAL_H

#include "render/ui/inspector.h"

enum { MAX_FIELDS = 48, SMALL_MEMORY_COLUMNS = 62 };

/* A module's fields, sorted into those that are bytes and those that are not. */
struct fields {
    vfd_field modes[MAX_FIELDS], memories[MAX_FIELDS];
    int mode_count, memory_count;
};

int memory_map_rows(const vfd *module, int columns);
void memory_map_draw(const struct text_grid *grid, const vfd *module, const struct hover *hover);

int small_memories_rows(const struct fields *fields);
void small_memories_draw(const struct text_grid *grid, const struct fields *fields);

void command_list_draw(const struct text_grid *grid, const struct history *history);

#endif
