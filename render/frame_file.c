#include "render/frame_file.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "util/minmax.h"

enum { FRAME_MAX_SIDE = 4096, LARGE_NUMBER = 100000000, END = -1 };

struct parser {
    const uint8_t *next, *end;
    const char *name;
    struct error *error;
};

static int next_byte(struct parser *parser)
{
    return parser->next < parser->end ? *parser->next++ : END;
}

struct frame *frame_for_file(long width, long height, const char *name, struct error *error)
{
    if (width < 1 || height < 1 || width > FRAME_MAX_SIDE || height > FRAME_MAX_SIDE) {
        error_set(error, "%s: a picture must be from 1 to %d dots each way", name, FRAME_MAX_SIDE);
        return NULL;
    }
    struct frame *frame = frame_new((int)width, (int)height);
    if (!frame)
        error_set(error, "%s: out of memory", name);
    return frame;
}

/* ---- Lines of # and . ---- */

static const char DOTS[] = {'.', '#', [FRAME_EITHER] = '?', '\0'};

void frame_write_dots(const struct frame *frame, struct writer *stream)
{
    for (int y = 0; y < frame->height; y++) {
        for (int x = 0; x < frame->width; x++)
            writer_putc(stream, DOTS[frame->dots[y * frame->width + x]]);
        writer_putc(stream, '\n');
    }
}

/* An editor or a shell may have added a byte-order mark, or made it UTF-16. Every character that
 * matters is ASCII, so it is enough to skip the mark and the zeros. */
static bool is_ignored(int character, bool at_start)
{
    return strchr(" \t\r", character) || (at_start && strchr("\xEF\xBB\xBF\xFF\xFE", character));
}

/* Returns how many dots the line has, or -1. */
static int read_line(struct parser *parser, long line, uint8_t row[FRAME_MAX_SIDE])
{
    int length = 0;
    for (int character; (character = next_byte(parser)) != END && character != '\n';) {
        if (is_ignored(character, line == 1 && length == 0))
            continue;
        if (!strchr(DOTS, character)) {
            error_set(
                parser->error,
                "%s:%ld:%d: expected # or . for a dot, or ? for either; a picture is such text, a "
                "PBM or a PNG",
                parser->name, line, length + 1);
            return -1;
        }
        if (length == FRAME_MAX_SIDE) {
            error_set(parser->error, "%s:%ld: a row has more than %d dots", parser->name, line,
                      FRAME_MAX_SIDE);
            return -1;
        }
        row[length++] = (uint8_t)(strchr(DOTS, character) - DOTS);
    }
    return length;
}

/* Checks the rows and sets the size from them. It also stores them, unless `dots` is NULL. */
static bool read_rows(struct parser parser, int *width, int *height, uint8_t *dots)
{
    *height = 0;
    for (long line = 1; parser.next < parser.end; line++) {
        uint8_t row[FRAME_MAX_SIDE];
        int length = read_line(&parser, line, row);
        if (length < 0)
            return false;
        if (length == 0)
            continue;
        if (*height && length != *width)
            return error_set(parser.error, "%s:%ld: this row has %d dots, but those above have %d",
                             parser.name, line, length, *width);
        if (*height == FRAME_MAX_SIDE)
            return error_set(parser.error, "%s: more than %d rows", parser.name, FRAME_MAX_SIDE);
        if (dots)
            memcpy(dots + *height * length, row, (size_t)length);
        *width = length;
        ++*height;
    }
    return *height || error_set(parser.error, "%s: there are no dots in it", parser.name);
}

static struct frame *parse_dots(const struct parser *parser)
{
    int width = 0;
    int height = 0;
    if (!read_rows(*parser, &width, &height, NULL))
        return NULL;
    struct frame *frame = frame_for_file(width, height, parser->name, parser->error);
    if (frame)
        read_rows(*parser, &width, &height, frame->dots);
    return frame;
}

/* ---- Netpbm bitmaps: written raw (P4), and read raw or plain (P1) ---- */

void frame_write_pbm(const struct frame *frame, struct writer *stream)
{
    writer_printf(stream, "P4\n%d %d\n", frame->width, frame->height);
    for (int y = 0; y < frame->height; y++) {
        const uint8_t *row = frame->dots + y * frame->width;
        for (int x = 0; x < frame->width; x += 8) {
            int byte = 0;
            for (int bit = 0; bit < 8 && x + bit < frame->width; bit++)
                byte |= row[x + bit] << (7 - bit);
            writer_putc(stream, byte);
        }
    }
}

/* A comment reads as the newline that ends it. */
static int next_character(struct parser *parser)
{
    int character = next_byte(parser);
    if (character == '#')
        while (character != '\n' && character != END)
            character = next_byte(parser);
    return character;
}

static int next_visible(struct parser *parser)
{
    int character = next_character(parser);
    while (isspace(character))
        character = next_character(parser);
    return character;
}

/* Reads a number and the one space after it. Returns -1 if there is none. */
static long read_number(struct parser *parser)
{
    long number = -1;
    for (int digit = next_visible(parser); isdigit(digit); digit = next_character(parser))
        number = number > LARGE_NUMBER ? number : max((int)number, 0) * 10L + (digit - '0');
    return number;
}

static bool read_plain_row(struct parser *parser, uint8_t *row, int width)
{
    for (int x = 0; x < width; x++) {
        int digit = next_visible(parser);
        if (digit != '0' && digit != '1')
            return false;
        row[x] = digit == '1';
    }
    return true;
}

static bool read_raw_row(struct parser *parser, uint8_t *row, int width)
{
    for (int x = 0, byte = 0; x < width; x++) {
        if (x % 8 == 0 && (byte = next_byte(parser)) == END)
            return false;
        row[x] = byte >> (7 - x % 8) & 1;
    }
    return true;
}

static struct frame *parse_pbm(struct parser *parser)
{
    int kind = next_byte(parser) == 'P' ? next_byte(parser) : END;
    if (kind != '1' && kind != '4') {
        error_set(parser->error, "%s: not a black-and-white PBM, which begins with P1 or P4",
                  parser->name);
        return NULL;
    }
    long width = read_number(parser);
    long height = read_number(parser);
    struct frame *frame = frame_for_file(width, height, parser->name, parser->error);
    for (int y = 0; frame && y < frame->height; y++) {
        uint8_t *row = frame->dots + y * frame->width;
        if (!(kind == '1' ? read_plain_row : read_raw_row)(parser, row, frame->width)) {
            error_set(parser->error, "%s: the PBM is cut short or damaged in row %d of %ld",
                      parser->name, y + 1, height);
            free(frame);
            return NULL;
        }
    }
    return frame;
}

struct frame *frame_parse(const uint8_t *bytes, size_t size, const char *name, struct error *error)
{
    struct parser parser = {bytes, bytes + size, name, error};
    return size && bytes[0] == 'P' ? parse_pbm(&parser) : parse_dots(&parser);
}

/* ---- Netpbm's greys and colours: PGM (P2, P5), PPM (P3, P6) and PAM (P7) ---- */

struct netpbm {
    long width, height;
    long depth; /* grey, or red, green and blue; then alpha if it is even */
    long maxval;
    bool is_plain;
};

static bool starts_line(const struct parser *parser, const char *key)
{
    size_t length = strlen(key);
    return (size_t)(parser->end - parser->next) >= length && !memcmp(parser->next, key, length);
}

static void read_pam_header(struct parser *parser, struct netpbm *header)
{
    static const char *const keys[] = {"WIDTH", "HEIGHT", "DEPTH", "MAXVAL"};
    long *values[] = {&header->width, &header->height, &header->depth, &header->maxval};
    for (bool is_last = false; !is_last && parser->next < parser->end;) {
        is_last = starts_line(parser, "ENDHDR");
        for (size_t i = 0; i < COUNT(keys); i++)
            if (starts_line(parser, keys[i]))
                *values[i] = read_number(
                    &(struct parser){.next = parser->next + strlen(keys[i]), .end = parser->end});
        while (parser->next < parser->end && next_byte(parser) != '\n')
            continue;
    }
}

static struct netpbm read_netpbm_header(struct parser *parser, int kind)
{
    struct netpbm header = {.depth = kind == '3' || kind == '6' ? 3 : 1, .is_plain = kind < '4'};
    if (kind == '7') {
        read_pam_header(parser, &header);
        return header;
    }
    header.width = read_number(parser);
    header.height = read_number(parser);
    header.maxval = read_number(parser);
    return header;
}

/* Scaled to 0..255, or -1. */
static int read_sample(struct parser *parser, const struct netpbm *header)
{
    long sample = header->is_plain ? read_number(parser) : next_byte(parser);
    if (!header->is_plain && header->maxval > UINT8_MAX)
        sample = parser->next < parser->end ? sample * 256 + next_byte(parser) : END;
    if (sample < 0 || sample > header->maxval)
        return -1;
    return (int)((sample * UINT8_MAX + header->maxval / 2) / header->maxval);
}

static bool read_pixel(struct parser *parser, const struct netpbm *header, struct pixel *pixel)
{
    uint8_t samples[4] = {0};
    for (int i = 0; i < header->depth; i++) {
        int sample = read_sample(parser, header);
        if (sample < 0)
            return false;
        samples[i] = (uint8_t)sample;
    }
    bool is_grey = header->depth < 3;
    *pixel = (struct pixel){samples[0], samples[is_grey ? 0 : 1], samples[is_grey ? 0 : 2],
                            header->depth % 2 ? UINT8_MAX : samples[header->depth - 1]};
    return true;
}

static struct picture *parse_netpbm(struct parser *parser, int kind)
{
    struct netpbm header = read_netpbm_header(parser, kind);
    if (header.depth < 1 || header.depth > 4 || header.maxval < 1 || header.maxval > UINT16_MAX) {
        error_set(parser->error, "%s: the picture's header is cut short or damaged", parser->name);
        return NULL;
    }
    struct picture *picture = picture_new(header.width, header.height, parser->name, parser->error);
    for (long i = 0; picture && i < header.width * header.height; i++) {
        if (!read_pixel(parser, &header, &picture->pixels[i])) {
            error_set(parser->error, "%s: the picture is cut short or damaged in row %ld of %ld",
                      parser->name, i / header.width + 1, header.height);
            free(picture);
            return NULL;
        }
    }
    return picture;
}

struct picture *picture_parse(const uint8_t *bytes, size_t size, const char *name,
                              struct error *error)
{
    if (size >= 2 && bytes[0] == 'P' && is_among(bytes[1], "23567"))
        return parse_netpbm(&(struct parser){bytes + 2, bytes + size, name, error}, bytes[1]);
    struct frame *frame = frame_parse(bytes, size, name, error);
    struct picture *picture = frame ? picture_of_frame(frame, name, error) : NULL;
    if (picture && bytes[0] == 'P') /* a PBM may well come from a paint program */
        picture->is_dot_shaped = false;
    free(frame);
    return picture;
}

/* ---- The grid of a PNG ---- */

/* Midway between the dimmest lit dot and the brightest dark one, as red + green + blue. */
static int threshold_of(const struct frame *frame, const struct phosphor_picture *picture)
{
    const struct tube_layout *layout = &picture->layout;
    int dimmest = 3 * 255;
    int brightest = 0;
    for (int i = 0; i < frame->width * frame->height; i++) {
        int x = tube_axis_pixel(&layout->x, i % frame->width);
        int y = tube_axis_pixel(&layout->y, i / frame->width);
        uint32_t rgb = picture->palette[picture->shades[y * layout->width + x]];
        int light = (int)((rgb >> 16 & 0xFF) + (rgb >> 8 & 0xFF) + (rgb & 0xFF));
        if (frame->dots[i] && light < dimmest)
            dimmest = light;
        if (!frame->dots[i] && light > brightest)
            brightest = light;
    }
    return (dimmest + brightest) / 2;
}

struct frame_grid frame_grid_of(const struct frame *frame, const struct phosphor_picture *picture)
{
    const struct tube_layout *layout = &picture->layout;
    struct frame_grid grid;
    snprintf(grid.text, sizeof grid.text, "%d %d %d %d %d %d %d", layout->x.count, layout->y.count,
             tube_axis_pixel(&layout->x, 0), tube_axis_pixel(&layout->y, 0), layout->x.pitch,
             layout->y.pitch, threshold_of(frame, picture));
    return grid;
}
