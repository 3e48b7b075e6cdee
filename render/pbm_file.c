/* Frames as Netpbm bitmaps: written raw (P4), and read raw or plain (P1). */
#include "render/frame_readers.h"

#include <ctype.h>
#include <stdlib.h>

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
static int next_character(FILE *stream)
{
    int character = getc(stream);
    if (character == '#')
        while (character != '\n' && character != EOF)
            character = getc(stream);
    return character;
}

static int next_visible(FILE *stream)
{
    int character = next_character(stream);
    while (isspace(character))
        character = next_character(stream);
    return character;
}

/* Takes the one space that follows it too. */
static long read_side(FILE *stream)
{
    long side = 0;
    for (int digit = next_visible(stream); isdigit(digit); digit = next_character(stream))
        side = side > FRAME_MAX_SIDE ? side : side * 10 + (digit - '0');
    return side;
}

static bool read_plain_row(FILE *stream, uint8_t *row, int width)
{
    for (int x = 0; x < width; x++) {
        int digit = next_visible(stream);
        if (digit != '0' && digit != '1')
            return false;
        row[x] = digit == '1';
    }
    return true;
}

static bool read_raw_row(FILE *stream, uint8_t *row, int width)
{
    for (int x = 0, byte = 0; x < width; x++) {
        if (x % 8 == 0 && (byte = getc(stream)) == EOF)
            return false;
        row[x] = byte >> (7 - x % 8) & 1;
    }
    return true;
}

struct frame *frame_read_pbm(FILE *stream, const char *name, struct error *error)
{
    int kind = getc(stream) == 'P' ? getc(stream) : EOF;
    if (kind != '1' && kind != '4') {
        error_set(error, "%s: not a black-and-white PBM, which begins with P1 or P4", name);
        return NULL;
    }
    long width = read_side(stream);
    long height = read_side(stream);
    struct frame *frame = frame_for_file(width, height, name, error);
    for (int y = 0; frame && y < frame->height; y++) {
        uint8_t *row = frame->dots + y * frame->width;
        if (!(kind == '1' ? read_plain_row : read_raw_row)(stream, row, frame->width)) {
            error_set(error, "%s: the PBM is cut short or damaged in row %d of %ld", name, y + 1,
                      height);
            free(frame);
            return NULL;
        }
    }
    return frame;
}
