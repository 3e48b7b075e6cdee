/* A model's fields by name, so that users can read and override them. */
#ifndef EMU_BOARD_PROPERTIES_H
#define EMU_BOARD_PROPERTIES_H

#include "emu/board/model.h"
#include "emu/board/phrase.h"

size_t properties_list(const struct model *model, vfd_property *list, size_t capacity);

/* Applies the overrides, and checks that the model they make is a possible one. */
bool properties_override(struct model *model, const vfd_override *overrides, size_t count,
                         struct phrase *error);

#endif
