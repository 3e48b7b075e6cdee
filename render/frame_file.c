#include "render/frame_file.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { FRAME_MAX_SIDE = 4096, END = -1 };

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

void frame_write_dots(const struct frame *frame, struct writer *stream)
{
    for (int y = 0; y < frame->height; y++) {
        for (int x = 0; x < frame->width; x++)
            writer_putc(stream, frame->dots[y * frame->width + x] ? '#' : '.');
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
        if (character != '#' && character != '.') {
            error_set(
                parser->error,
                "%s:%ld:%d: expected # or . for a dot; a picture is such text, a PBM or a PNG, "
                "as -o writes them",
                parser->name, line, length + 1);
            return -1;
        }
        if (length == FRAME_MAX_SIDE) {
            error_set(parser->error, "%s:%ld: a row has more than %d dots", parser->name, line,
                      FRAME_MAX_SIDE);
            return -1;
        }
        row[length++] = character == '#';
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

/* Reads a width or a height, and the one space after it. */
static long read_side(struct parser *parser)
{
    long side = 0;
    for (int digit = next_visible(parser); isdigit(digit); digit = next_character(parser))
        side = side > FRAME_MAX_SIDE ? side : side * 10 + (digit - '0');
    return side;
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
    long width = read_side(parser);
    long height = read_side(parser);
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
