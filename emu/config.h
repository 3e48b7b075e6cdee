/* What is fixed when a module is created: its model, its jumpers and its fonts. */
#ifndef EMU_CONFIG_H
#define EMU_CONFIG_H

#include "emu/glyphs.h"
#include "emu/model.h"
#include "emu/strbuf.h"

struct config {
    struct model model;
    vfd_info info;
    vfd_link serial; /* the serial link that is listened to; VFD_LINK_DEFAULT if there is none */
    bool parallel;   /* the bus is listened to */
    bool has_rs;     /* the bus is an LCD's: it has RS and reads, and shuts the serial link out */
    bool self_test;
    int buffer_size;
    vfd_time byte_time;
    struct glyph_set *glyphs;
};

/* On success the typeface is the caller's to free(). */
bool vfd_config_resolve(struct config *config, const vfd_config *request, struct strbuf *error);

size_t vfd_properties_list(const struct model *model, vfd_property *list, size_t capacity);

/* Applies the overrides, and checks that the model they make is a possible one. */
bool vfd_properties_override(struct model *model, const vfd_override *overrides, size_t count,
                             struct strbuf *error);

#endif
