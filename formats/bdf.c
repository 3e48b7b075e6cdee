/* BDF 2.1 and 2.2 are read. Keywords that do not affect where the dots go are skipped. */
#include "formats/bdf.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "util/minmax.h"

enum { MAX_LINE = 16384, MAX_GLYPHS = 500000, MAX_NUMBER = 0x10FFFF };

/* As BDF has it: x and y are those of the bottom left dot, and y grows upwards. */
struct box {
    int width, height, x, y;
};

/* What an ENCODING beyond ASCII means. */
enum charset { CHARSET_UNSTATED, CHARSET_UNICODE, CHARSET_OTHER };

struct reader {
    const char *at, *end; /* what is left of the file */
    const char *name;
    struct error *error;
    unsigned long line_number;
    char line[MAX_LINE + 1];
    const char *keyword, *arguments; /* in the line */
    struct box cell;                 /* the part of a glyph that the module shows */
    enum charset charset;
    size_t capacity; /* of the list */
};

static const struct box sizes[] = {
    {.width = 5, .height = 5},  {.width = 5, .height = 7},   {.width = 7, .height = 7},
    {.width = 7, .height = 15}, {.width = 10, .height = 14},
};

__attribute__((format(printf, 2, 3))) static bool refuse(const struct reader *reader,
                                                         const char *format, ...)
{
    char reason[256];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(reason, sizeof reason, format, arguments);
    va_end(arguments);
    return error_set(reader->error, "%s:%lu: %s", reader->name, reader->line_number, reason);
}

/* ---- Lines ---- */

static bool read_line(struct reader *reader)
{
    size_t length = 0;
    reader->line_number++;
    if (reader->at == reader->end)
        return refuse(reader, "the file ends before ENDFONT; save the whole font as BDF");
    for (char c; reader->at < reader->end && (c = *reader->at++) != '\n';) {
        if (c == 0)
            return refuse(reader, "this is not text; save the font as uncompressed BDF");
        if (length == MAX_LINE)
            return refuse(reader, "the line is longer than the limit of %d bytes", MAX_LINE);
        reader->line[length++] = c;
    }
    while (length > 0 && isspace((unsigned char)reader->line[length - 1]))
        length--;
    reader->line[length] = '\0';
    return true;
}

static void split_line(struct reader *reader)
{
    static const char byte_order_mark[] = "\xEF\xBB\xBF";
    char *word = reader->line;
    if (strncmp(word, byte_order_mark, strlen(byte_order_mark)) == 0)
        word += strlen(byte_order_mark);
    word += strspn(word, " \t");
    char *end = word + strcspn(word, " \t");
    reader->keyword = word;
    reader->arguments = end + strspn(end, " \t\"");
    *end = '\0';
}

static bool is_at(const struct reader *reader, const char *keyword)
{
    return strcmp(reader->keyword, keyword) == 0;
}

static bool next(struct reader *reader)
{
    do {
        if (!read_line(reader))
            return false;
        split_line(reader);
    } while (is_at(reader, "") || is_at(reader, "COMMENT"));
    return true;
}

static bool take_number(struct reader *reader, int *number)
{
    char *end;
    long value = strtol(reader->arguments, &end, 10);
    if (end == reader->arguments || !strchr(" \t\"", *end))
        return refuse(reader, "%s lacks a whole decimal number", reader->keyword);
    if (value < -MAX_NUMBER || value > MAX_NUMBER)
        return refuse(reader, "%s has a number beyond %d", reader->keyword, MAX_NUMBER);
    reader->arguments = end;
    *number = (int)value;
    return true;
}

static bool take_box(struct reader *reader, struct box *box)
{
    *box = (struct box){0};
    if (!take_number(reader, &box->width) || !take_number(reader, &box->height) ||
        !take_number(reader, &box->x) || !take_number(reader, &box->y))
        return false;
    if (box->width < 0 || box->height < 0)
        return refuse(reader, "%s has a negative width or height", reader->keyword);
    return true;
}

/* ---- The header ---- */

struct header {
    struct box bounds;
    unsigned long bounds_line;
    int ascent, descent;
    int average_width; /* in tenths of a dot, spacing included */
    char registry[32];
    long encoding;
};

/* An X font's name ends in its charset, which the properties may say again. */
static void read_font_name(const char *name, struct header *header)
{
    enum { FIELDS_BEFORE_REGISTRY = 13 };
    for (int i = 0; name && i < FIELDS_BEFORE_REGISTRY; i++)
        name = strchr(name, '-') ? strchr(name, '-') + 1 : NULL;
    if (!name || !strchr(name, '-'))
        return;
    snprintf(header->registry, sizeof header->registry, "%.*s", (int)strcspn(name, "-"), name);
    header->encoding = strtol(strchr(name, '-') + 1, NULL, 10);
}

static enum charset charset_of(const struct header *header)
{
    const char *registry = header->registry;
    if (strstr(registry, "10646") || strcasestr(registry, "unicode") ||
        (strstr(registry, "8859") && header->encoding == 1))
        return CHARSET_UNICODE;
    return *registry ? CHARSET_OTHER : CHARSET_UNSTATED;
}

/* BDF 2.3 gives the depth as the fourth number of SIZE, and as a property. */
static bool check_depth(struct reader *reader, int numbers_before)
{
    long depth = 0;
    char *at = (char *)reader->arguments;
    for (int i = 0; i <= numbers_before; i++)
        depth = strtol(at, &at, 10);
    return depth <= 1 ||
           refuse(reader, "the font is a greymap, and a dot is only lit or dark; save it with "
                          "1 bit a pixel");
}

static bool read_header_line(struct reader *reader, struct header *header)
{
    if (is_at(reader, "FONTBOUNDINGBOX")) {
        header->bounds_line = reader->line_number;
        return take_box(reader, &header->bounds);
    }
    if (is_at(reader, "FONT_ASCENT"))
        return take_number(reader, &header->ascent);
    if (is_at(reader, "FONT_DESCENT"))
        return take_number(reader, &header->descent);
    if (is_at(reader, "AVERAGE_WIDTH"))
        return take_number(reader, &header->average_width);
    if (is_at(reader, "CHARSET_ENCODING"))
        header->encoding = strtol(reader->arguments, NULL, 10);
    if (is_at(reader, "CHARSET_REGISTRY"))
        snprintf(header->registry, sizeof header->registry, "%.31s", reader->arguments);
    if (is_at(reader, "FONT"))
        read_font_name(reader->arguments, header);
    if (is_at(reader, "SIZE") || is_at(reader, "BITS_PER_PIXEL"))
        return check_depth(reader, is_at(reader, "SIZE") ? 3 : 0);
    return true;
}

static bool contains(struct box outer, struct box box)
{
    return box.x >= outer.x && box.x + box.width <= outer.x + outer.width && box.y >= outer.y &&
           box.y + box.height <= outer.y + outer.height;
}

static struct box metrics_of(const struct header *header)
{
    return (struct box){header->average_width / 10, header->ascent + header->descent, 0,
                        -header->descent};
}

/* The cell is the top left of the box, which may have a column and a row to spare. */
static bool fit_cell(struct box box, struct box *cell)
{
    for (size_t i = 0; i < COUNT(sizes); i++) {
        int spare_x = box.width - sizes[i].width;
        int spare_y = box.height - sizes[i].height;
        if (spare_x >= 0 && spare_x <= 1 && spare_y >= 0 && spare_y <= 1) {
            *cell = (struct box){sizes[i].width, sizes[i].height, box.x, box.y + spare_y};
            return true;
        }
    }
    return false;
}

/* Editors shrink the bounds to the lit dots, so a font of a few glyphs may have bounds smaller than
 * a cell. Its metrics then give the cell's size. */
static bool choose_cell(struct reader *reader, const struct header *header)
{
    struct box bounds = header->bounds;
    struct box metrics = metrics_of(header);
    struct box *cell = &reader->cell;
    if (fit_cell(metrics, cell) && cell->width < metrics.width && cell->width >= bounds.width &&
        cell->height >= bounds.height && cell->width * cell->height > bounds.width * bounds.height)
        return true;
    if (fit_cell(bounds, cell))
        return true;
    reader->line_number = header->bounds_line;
    return refuse(reader, "the font is %dx%d; FONTBOUNDINGBOX must be 5x5, 5x7, 7x7, 7x15 or 10x14",
                  bounds.width, bounds.height);
}

static bool read_header(struct reader *reader, struct header *header)
{
    if (!next(reader))
        return false;
    if (!is_at(reader, "STARTFONT"))
        return refuse(reader, "expected STARTFONT; save the font as BDF");
    while (!is_at(reader, "STARTCHAR") && !is_at(reader, "ENDFONT"))
        if (!next(reader) || !read_header_line(reader, header))
            return false;
    reader->charset = charset_of(header);
    return header->bounds_line ||
           refuse(reader, "the font has no FONTBOUNDINGBOX before its glyphs");
}

/* ---- What the glyphs say of the whole font ---- */

struct survey {
    struct box needed; /* around the glyphs of the characters that the module has */
    bool has_larger;   /* a glyph that the module lacks reaches outside that box */
    bool has_wide_code;
};

static bool has_character(const struct bdf_glyphs *list, int code)
{
    for (size_t i = 0; i < list->built_in_count; i++)
        if (list->built_in[i].character == (uint32_t)code)
            return true;
    return !list->built_in;
}

static struct box box_around(struct box a, struct box b)
{
    int x = min(a.x, b.x), right = max(a.x + a.width, b.x + b.width);
    int y = min(a.y, b.y), top = max(a.y + a.height, b.y + b.height);
    return (struct box){right - x, top - y, x, y};
}

/* Looks ahead with a copy of the reader. A fault ends the survey, and is reported when reached. */
static struct survey survey_glyphs(const struct reader *reader, const struct bdf_glyphs *list)
{
    struct reader ahead = *reader;
    struct survey survey = {0};
    struct box box = {0};
    ahead.error = &(struct error){0};
    for (int code = 0; next(&ahead);) {
        if (is_at(&ahead, "ENCODING") && take_number(&ahead, &code))
            survey.has_wide_code |= code > 0xFF;
        if (!is_at(&ahead, "BBX") || !take_box(&ahead, &box) || !box.width || !box.height ||
            contains(survey.needed, box))
            continue;
        if (has_character(list, code))
            survey.needed = survey.needed.width ? box_around(survey.needed, box) : box;
        else
            survey.has_larger = true;
    }
    return survey;
}

/* The font's bounds hold every glyph, even those that the module lacks. If such a glyph makes them
 * unusable as a cell, take the bounds of the needed glyphs. */
static void shrink_bounds(struct header *header, const struct survey *survey)
{
    struct box cell, by_metrics;
    bool is_usable = fit_cell(header->bounds, &cell) && contains(cell, survey->needed) &&
                     !(fit_cell(metrics_of(header), &by_metrics) && by_metrics.width < cell.width &&
                       contains(by_metrics, survey->needed));
    if (!is_usable && survey->has_larger && survey->needed.width)
        header->bounds = survey->needed;
}

/* ---- Glyphs ---- */

static bool is_unused(const struct bdf_glyphs *list, const vfd_glyph *glyph)
{
    for (size_t i = 0; i < list->built_in_count; i++) {
        const vfd_glyph *own = &list->built_in[i];
        if (own->character == glyph->character && own->width == glyph->width &&
            own->height == glyph->height)
            return false;
    }
    return list->built_in;
}

static bool read_row(struct reader *reader, struct box box, int row, vfd_glyph *glyph)
{
    if (!next(reader))
        return false;
    const char *hex = reader->keyword;
    size_t digits = ((size_t)box.width + 3) / 4;
    if (hex[strspn(hex, "0123456789ABCDEFabcdef")] || *reader->arguments || strlen(hex) < digits)
        return refuse(reader, "expected row %d of the %d that BBX gives, as %d hex digits", row + 1,
                      box.height, (box.width + 7) / 8 * 2);

    struct box cell = reader->cell;
    int y = (cell.y + cell.height) - (box.y + box.height) + row;
    for (int i = 0; i < box.width; i++) {
        if (!(strtol((char[]){hex[i / 4], '\0'}, NULL, 16) & 8 >> i % 4))
            continue;
        int x = box.x - cell.x + i;
        if (x < 0 || x >= cell.width || y < 0 || y >= cell.height)
            return refuse(reader, "this row has a dot outside the %dx%d cell; move or remove it",
                          cell.width, cell.height);
        glyph->columns[x] |= (uint16_t)(0x8000 >> y);
    }
    return true;
}

/* PostScript's names for the characters from A0h to FFh. */
static const char latin1_names[] =
    "nbspace exclamdown cent sterling currency yen brokenbar section dieresis copyright "
    "ordfeminine guillemotleft logicalnot sfthyphen registered macron degree plusminus "
    "twosuperior threesuperior acute mu paragraph periodcentered cedilla onesuperior "
    "ordmasculine guillemotright onequarter onehalf threequarters questiondown Agrave Aacute "
    "Acircumflex Atilde Adieresis Aring AE Ccedilla Egrave Eacute Ecircumflex Edieresis "
    "Igrave Iacute Icircumflex Idieresis Eth Ntilde Ograve Oacute Ocircumflex Otilde "
    "Odieresis multiply Oslash Ugrave Uacute Ucircumflex Udieresis Yacute Thorn germandbls "
    "agrave aacute acircumflex atilde adieresis aring ae ccedilla egrave eacute ecircumflex "
    "edieresis igrave iacute icircumflex idieresis eth ntilde ograve oacute ocircumflex "
    "otilde odieresis divide oslash ugrave uacute ucircumflex udieresis yacute thorn "
    "ydieresis ";

/* The character of a glyph called "uni00F6", "U+00F6" or "odieresis"; else -1. */
static long character_named(const char *name)
{
    long character = 0xA0;
    for (const char *at = latin1_names; *at; at = strchr(at, ' ') + 1, character++)
        if (strncmp(at, name, strlen(name)) == 0 && strcspn(at, " ") == strlen(name))
            return character;
    size_t prefix = strncmp(name, "uni", 3) == 0 ? 3 : strncmp(name, "U+", 2) == 0 ? 2 : 0;
    bool is_code =
        strlen(name + prefix) == 4 && strspn(name + prefix, "0123456789ABCDEFabcdef") == 4;
    return prefix && is_code ? strtol(name + prefix, NULL, 16) : -1;
}

/* Where no charset is stated, the codes from 80h to FFh could be those of any code page. */
static bool take_code(struct reader *reader, long named, int *code)
{
    if (!take_number(reader, code))
        return false;
    if (*code <= 0x7F || reader->charset == CHARSET_UNICODE)
        return true;
    if (named < 0 && reader->charset == CHARSET_UNSTATED)
        return refuse(reader,
                      "code %d is not stated to be Unicode; if it is, add the property "
                      "CHARSET_REGISTRY \"ISO10646\"",
                      *code);
    if (named < 0)
        return refuse(reader, "code %d is not Unicode; save the font with the encoding ISO10646-1",
                      *code);
    *code = (int)named;
    return true;
}

/* From STARTCHAR to BITMAP. */
static bool read_metrics(struct reader *reader, int *code, struct box *box)
{
    bool has_code = false;
    bool has_box = false;
    long named = character_named(reader->arguments);
    do {
        if (!next(reader) || (is_at(reader, "ENCODING") && !take_code(reader, named, code)) ||
            (is_at(reader, "BBX") && !take_box(reader, box)))
            return false;
        has_code |= is_at(reader, "ENCODING");
        has_box |= is_at(reader, "BBX");
        if (is_at(reader, "ENDCHAR") || is_at(reader, "STARTCHAR"))
            return refuse(reader, "the glyph has no BITMAP");
    } while (!is_at(reader, "BITMAP"));
    return (has_code && has_box) ||
           refuse(reader, "the glyph needs %s before its BITMAP", has_code ? "BBX" : "ENCODING");
}

static bool add_glyph(struct reader *reader, struct bdf_glyphs *list, const vfd_glyph *glyph)
{
    if (list->count >= MAX_GLYPHS)
        return refuse(reader, "more than %d glyphs; remove some", MAX_GLYPHS);
    if (list->count == reader->capacity) {
        reader->capacity = 2 * reader->capacity + 256;
        vfd_glyph *grown = realloc(list->glyphs, reader->capacity * sizeof *grown);
        if (!grown)
            return refuse(reader, "out of memory");
        list->glyphs = grown;
    }
    list->glyphs[list->count++] = *glyph;
    return true;
}

static bool skip_glyph(struct reader *reader)
{
    while (!is_at(reader, "ENDCHAR")) {
        if (!next(reader))
            return false;
        if (is_at(reader, "STARTCHAR"))
            return refuse(reader, "expected ENDCHAR before the next glyph");
    }
    return true;
}

static bool read_glyph(struct reader *reader, struct bdf_glyphs *list)
{
    int code = 0;
    struct box box = {0};
    if (!is_at(reader, "STARTCHAR"))
        return refuse(reader, "expected STARTCHAR or ENDFONT");
    if (!read_metrics(reader, &code, &box))
        return false;
    if (code < 0) /* it stands for no character, as .notdef does */
        return skip_glyph(reader);

    vfd_glyph glyph = {(uint32_t)code, reader->cell.width, reader->cell.height, {0}};
    bool overhangs = !contains(reader->cell, box);
    if (box.width == 0 || box.height == 0 || (overhangs && is_unused(list, &glyph)))
        return skip_glyph(reader) && add_glyph(reader, list, &glyph);
    for (int row = 0; row < box.height; row++)
        if (!read_row(reader, box, row, &glyph))
            return false;
    if (!next(reader))
        return false;
    if (!is_at(reader, "ENDCHAR"))
        return refuse(reader, "expected ENDCHAR after the %d rows that BBX gives", box.height);
    return add_glyph(reader, list, &glyph);
}

bool bdf_read(const char *text, size_t size, const char *name, struct bdf_glyphs *list,
              struct error *error)
{
    size_t before = list->count;
    struct reader reader = {
        .at = text, .end = text + size, .name = name, .error = error, .capacity = before};
    struct header header = {0};
    if (!read_header(&reader, &header))
        return false;
    struct survey survey = survey_glyphs(&reader, list);
    if (reader.charset == CHARSET_UNSTATED && survey.has_wide_code) /* a code above FFh */
        reader.charset = CHARSET_UNICODE;
    shrink_bounds(&header, &survey);
    if (!choose_cell(&reader, &header))
        return false;
    while (!is_at(&reader, "ENDFONT"))
        if (!read_glyph(&reader, list) || !next(&reader))
            return false;
    return list->count > before || refuse(&reader, "the font has no glyph with an ENCODING");
}
