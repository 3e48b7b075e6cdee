/* Picture files, and text of # and . for dots. The whole file is gathered, and whoever opened the
 * trace turns it into commands. */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "formats/trace/reader.h"
#include "util/minmax.h"

struct picture_file {
    struct writer contents, commands;
};

/* A PNG's signature; or a Netpbm's, then a comment, a PAM's first key, or a line of numbers. Text
 * for the glass may well begin with "P1 ". */
static bool recognise_picture(struct span start)
{
    char head[256] = "";
    memcpy(head, start.start, start.length < sizeof head ? start.length : sizeof head - 1);
    if (strncmp(head, "\x89PNG\r\n", 6) == 0)
        return true;
    if (head[0] != 'P' || !is_among(head[1], "1234567") || !isspace((unsigned char)head[2]))
        return false;
    const char *at = head + 2 + strspn(head + 2, " \t\r\n");
    if (head[2] != ' ' && (*at == '#' || scan_text(&at, "WIDTH ")))
        return true;
    size_t digits = strspn(at, "0123456789");
    const char *height = at + digits + strspn(at + digits, " \t\r\n");
    return digits && isdigit((unsigned char)*height) &&
           height[strspn(height, "0123456789 \t\r")] == '\n';
}

/* Fewer rows could be a comment of the .vfd notation, and dots alone a program's progress. */
static bool recognise_dots(const char *text)
{
    size_t rows = 0;
    for (const char *line = text; *line; line = next_line(line))
        rows += is_among(*line, "#.?");
    return !text[strspn(text, "#.? \t\n")] && rows >= (strchr(text, '#') ? 3 : 8);
}

static bool gather(struct reader *reader, struct span piece)
{
    struct writer *file = &((struct picture_file *)reader->state)->contents;
    if (file->size + piece.length > TRACE_MAX_PICTURE)
        return error_set(reader->error, "%s: a picture is at most %d MiB; scale it down",
                         reader->name, TRACE_MAX_PICTURE >> 20);
    writer_put(file, piece.start, piece.length);
    return !file->failed || error_set(reader->error, "%s: out of memory", reader->name);
}

static bool read_picture(struct reader *reader, const char *bytes)
{
    size_t count = input_bytes(reader->input).length;
    input_take_bytes(reader->input, count);
    return gather(reader, (struct span){bytes, count});
}

static bool read_dots(struct reader *reader, const char *text)
{
    size_t length = strlen(text);
    input_move_to(reader->input, text + length);
    return gather(reader, (struct span){text, length});
}

static bool finish(struct reader *reader)
{
    struct picture_file *file = reader->state;
    const struct trace_options *options = &reader->options;
    const char *contents = file->contents.size ? file->contents.bytes : "";
    if (!options->draw_picture)
        return error_set(reader->error, "%s: a picture cannot be used here", reader->name);
    if (!options->draw_picture(options->context, (const uint8_t *)contents, file->contents.size,
                               &file->commands, reader->error))
        return false;
    reader->input->position.line = 0;
    const uint8_t *next = (const uint8_t *)file->commands.bytes;
    for (size_t left = file->commands.size, count; left; left -= count, next += count) {
        count = left < TRACE_MAX_BYTES ? left : TRACE_MAX_BYTES;
        reader_emit(reader,
                    (struct trace_event){.kind = TRACE_BYTES, .bytes = next, .count = count});
    }
    return true;
}

static void release(struct reader *reader)
{
    struct picture_file *file = reader->state;
    free(file->contents.bytes);
    free(file->commands.bytes);
}

const struct trace_format trace_format_picture = {
    .name = "picture",
    .state_size = sizeof(struct picture_file),
    .recognise_bytes = recognise_picture,
    .read = read_picture,
    .finish = finish,
    .release = release,
};

const struct trace_format trace_format_dots = {
    .name = "dots",
    .state_size = sizeof(struct picture_file),
    .recognise = recognise_dots,
    .read = read_dots,
    .finish = finish,
    .release = release,
};
