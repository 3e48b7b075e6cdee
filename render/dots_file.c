/* Frames as lines of # and . */
#include "render/frame_readers.h"

#include <stdlib.h>
#include <string.h>

void frame_write_dots(const struct frame *frame, struct writer *stream)
{
    for (int y = 0; y < frame->height; y++) {
        for (int x = 0; x < frame->width; x++)
            writer_putc(stream, frame->dots[y * frame->width + x] ? '#' : '.');
        writer_putc(stream, '\n');
    }
}

struct reader {
    FILE *stream;
    const char *name;
    struct error *error;
    long line;
    int width, height;
    uint8_t *dots;
};

/* An editor or a shell may have added a byte-order mark, or made it UTF-16. Every character that
 * matters is ASCII, so it is enough to pass over the mark and the zeros. */
static bool is_ignored(const struct reader *reader, int character, int length)
{
    bool at_start = reader->line == 1 && length == 0;
    return strchr(" \t\r", character) || (at_start && strchr("\xEF\xBB\xBF\xFF\xFE", character));
}

/* Returns how many dots the line has, or -1. */
static int read_line(struct reader *reader, uint8_t row[FRAME_MAX_SIDE])
{
    int length = 0;
    for (int character; (character = getc(reader->stream)) != EOF && character != '\n';) {
        if (is_ignored(reader, character, length))
            continue;
        if (character != '#' && character != '.') {
            error_set(
                reader->error,
                "%s:%ld:%d: expected # or . for a dot; a picture is such text, a PBM or a PNG, "
                "as -o writes them",
                reader->name, reader->line, length + 1);
            return -1;
        }
        if (length == FRAME_MAX_SIDE) {
            error_set(reader->error, "%s:%ld: a row has more than %d dots", reader->name,
                      reader->line, FRAME_MAX_SIDE);
            return -1;
        }
        row[length++] = character == '#';
    }
    return length;
}

static bool add_row(struct reader *reader, const uint8_t *row, int length)
{
    if (reader->height && length != reader->width)
        return error_set(reader->error, "%s:%ld: this row has %d dots, but those above have %d",
                         reader->name, reader->line, length, reader->width);
    if (reader->height == FRAME_MAX_SIDE)
        return error_set(reader->error, "%s: more than %d rows", reader->name, FRAME_MAX_SIDE);
    if (!reader->dots && !(reader->dots = malloc((size_t)length * FRAME_MAX_SIDE)))
        return error_set(reader->error, "%s: out of memory", reader->name);
    reader->width = length;
    memcpy(reader->dots + reader->height++ * length, row, (size_t)length);
    return true;
}

static bool read_rows(struct reader *reader)
{
    for (reader->line = 1; !feof(reader->stream); reader->line++) {
        uint8_t row[FRAME_MAX_SIDE];
        int length = read_line(reader, row);
        if (length < 0 || (length > 0 && !add_row(reader, row, length)))
            return false;
        if (ferror(reader->stream))
            return error_set_errno(reader->error, "cannot read %s", reader->name);
    }
    return reader->dots || error_set(reader->error, "%s: there are no dots in it", reader->name);
}

struct frame *frame_read_dots(FILE *stream, const char *name, struct error *error)
{
    struct reader reader = {.stream = stream, .name = name, .error = error};
    struct frame *frame =
        read_rows(&reader) ? frame_for_file(reader.width, reader.height, name, error) : NULL;
    if (frame && reader.dots)
        memcpy(frame->dots, reader.dots, (size_t)reader.width * (size_t)reader.height);
    free(reader.dots);
    return frame;
}
