/* Writes BDF 2.1, with every glyph as a whole cell that stands on the baseline. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "formats/bdf.h"

/* At this resolution a point is a dot. */
enum { DOTS_PER_INCH = 72 };

static void write_header(struct writer *out, int width, int height, size_t count)
{
    int average_width = (width + 1) * 10;
    writer_printf(out, "STARTFONT 2.1\n");
    writer_printf(out, "FONT -vfdemu-VFD-Medium-R-Normal--%d-%d-%d-%d-C-%d-ISO10646-1\n", height,
                  height * 10, DOTS_PER_INCH, DOTS_PER_INCH, average_width);
    writer_printf(out, "SIZE %d %d %d\n", height, DOTS_PER_INCH, DOTS_PER_INCH);
    writer_printf(out, "FONTBOUNDINGBOX %d %d 0 0\n", width, height);
    writer_printf(out, "STARTPROPERTIES 8\nFAMILY_NAME \"VFD\"\nSPACING \"C\"\n");
    writer_printf(out, "PIXEL_SIZE %d\nAVERAGE_WIDTH %d\n", height, average_width);
    writer_printf(out, "FONT_ASCENT %d\nFONT_DESCENT 0\n", height);
    writer_printf(out, "CHARSET_REGISTRY \"ISO10646\"\nCHARSET_ENCODING \"1\"\nENDPROPERTIES\n");
    writer_printf(out, "CHARS %zu\n", count);
}

static void write_glyph(struct writer *out, const vfd_glyph *glyph)
{
    unsigned code = glyph->character;
    int advance = glyph->width + 1;
    int bytes = (glyph->width + 7) / 8;
    writer_printf(out, "STARTCHAR %s%04X\nENCODING %u\n", code > 0xFFFF ? "u" : "uni", code, code);
    writer_printf(out, "SWIDTH %d 0\nDWIDTH %d 0\n", advance * 1000 / glyph->height, advance);
    writer_printf(out, "BBX %d %d 0 0\nBITMAP\n", glyph->width, glyph->height);
    for (int y = 0; y < glyph->height; y++) {
        unsigned row = 0;
        for (int x = 0; x < glyph->width; x++)
            if (glyph->columns[x] & 0x8000 >> y)
                row |= 1U << (bytes * 8 - 1 - x);
        writer_printf(out, "%0*X\n", bytes * 2, row);
    }
    writer_printf(out, "ENDCHAR\n");
}

static bool refuse_size(const vfd *module, const vfd_glyph *glyphs, size_t count, int width,
                        int height, struct error *error)
{
    char listed[128] = "";
    for (size_t i = 0; i < count; i++) {
        char size[32];
        snprintf(size, sizeof size, " %dx%d", glyphs[i].width, glyphs[i].height);
        if (!strstr(listed, size))
            strncat(listed, size, sizeof listed - strlen(listed) - 1);
    }
    return error_set(error, "%s has no %dx%d font to export; choose from:%s",
                     vfd_get_info(module)->name, width, height, listed);
}

bool bdf_write(struct writer *out, const vfd *module, int width, int height, struct error *error)
{
    size_t count = vfd_get_glyphs(module, NULL, 0);
    vfd_glyph *glyphs = calloc(count, sizeof *glyphs);
    if (!glyphs)
        return error_set(error, "out of memory");
    vfd_get_glyphs(module, glyphs, count);

    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        /* BDF has one glyph for each character, so a second that some tables use is left out. */
        bool is_variant = kept > 0 && glyphs[kept - 1].character == glyphs[i].character;
        if (glyphs[i].width == width && glyphs[i].height == height && !is_variant)
            glyphs[kept++] = glyphs[i];
    }
    if (kept > 0) {
        write_header(out, width, height, kept);
        for (size_t i = 0; i < kept; i++)
            write_glyph(out, &glyphs[i]);
        writer_printf(out, "ENDFONT\n");
    } else {
        refuse_size(module, glyphs, count, width, height, error);
    }
    free(glyphs);
    return kept > 0;
}
