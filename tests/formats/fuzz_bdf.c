/* Whatever the BDF reader accepts must lie inside its cell. */
#include <stdlib.h>

#include "formats/bdf.h"

static bool fits_cell(const vfd_glyph *glyph)
{
    for (int x = 0; x < 10; x++)
        if (glyph->columns[x] & (x < glyph->width ? 0xFFFF >> glyph->height : 0xFFFF))
            return false;
    return true;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct bdf_glyphs list = {0};
    struct error error;
    bdf_read((const char *)data, size, "fuzz.bdf", &list, &error);
    for (size_t i = 0; i < list.count; i++)
        if (!fits_cell(&list.glyphs[i]))
            abort();
    free(list.glyphs);
    return 0;
}
