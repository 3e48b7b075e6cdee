/* Fonts in Adobe's Bitmap Distribution Format. */
#ifndef FORMATS_BDF_H
#define FORMATS_BDF_H

#include "util/error.h"
#include "util/writer.h"
#include "vfdemu.h"

enum { BDF_MAX_SIZE = 256 << 20 }; /* of a file that is worth loading */

/* Grows as fonts are read into it; the caller frees `glyphs`. */
struct bdf_glyphs {
    vfd_glyph *glyphs;
    size_t count;

    /* The module's own glyphs, or NULL. A glyph that replaces none of them need not fit the cell.
     */
    const vfd_glyph *built_in;
    size_t built_in_count;
};

/* Adds the font's glyphs to the list. `name` is the file's, for messages. */
bool bdf_read(const char *text, size_t size, const char *name, struct bdf_glyphs *list,
              struct error *error);

/* Writes the module's font of that size. Fails, naming the sizes it has, if there is none. */
bool bdf_write(struct writer *out, const vfd *module, int width, int height, struct error *error);

#endif
