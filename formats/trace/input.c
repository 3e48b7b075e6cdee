#include "formats/trace/input.h"

#include <errno.h>
#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "formats/trace/encoding.h"

struct place {
    uint64_t line, column;
};

struct source {
    char *name;
    FILE *stream;
    int error;
    uint64_t position, size;

    char block[SOURCE_BLOCK];
    size_t block_length;
    bool block_taken;

    struct encoding encoding;
    char window[SOURCE_LOOKAHEAD + 2 * SOURCE_BLOCK + 1];
    const char *text;
    char *text_end;
    struct place place;
};

static bool is_over(const struct source *source)
{
    return source->block_length < SOURCE_BLOCK;
}

static struct span read_block(struct source *source)
{
    source->block_length = fread(source->block, 1, SOURCE_BLOCK, source->stream);
    source->position += source->block_length;
    if (ferror(source->stream))
        source->error = errno;
    return (struct span){source->block, source->block_length};
}

static void append_text(struct source *source, struct span block)
{
    size_t kept = (size_t)(source->text_end - source->text);
    memmove(source->window, source->text, kept);
    source->text = source->window;
    source->text_end = encoding_convert(&source->encoding, block, source->window + kept);
    *source->text_end = '\0';
}

static struct source *source_of_stream(const char *name, FILE *stream, struct error *error)
{
    struct source *source = stream ? calloc(1, sizeof *source) : NULL;
    if (!source || !(source->name = strdup(name))) {
        error_set_errno(error, "cannot read %s", name);
        if (stream && stream != stdin)
            fclose(stream);
        free(source);
        return NULL;
    }
    source->stream = stream;
    source->place = (struct place){1, 1};
    source->text = source->text_end = source->window;

    struct span block = read_block(source);
    source->encoding = encoding_detect(&block);
    append_text(source, block);
    if (source_check(source, error))
        return source;
    source_close(source);
    return NULL;
}

struct source *source_open(const char *path, struct error *error)
{
    struct source *source = strcmp(path, "-") == 0
                                ? source_of_stream("<stdin>", stdin, error)
                                : source_of_stream(path, fopen(path, "rbe"), error);
    struct stat status;
    if (source && fstat(fileno(source->stream), &status) == 0 && S_ISREG(status.st_mode))
        source->size = (uint64_t)status.st_size;
    return source;
}

struct source *source_of_memory(const char *name, const void *data, size_t size,
                                struct error *error)
{
    /* Not every C library can open memory that is empty. */
    FILE *stream = size ? fmemopen((void *)data, size, "r") : fopen("/dev/null", "re");
    return source_of_stream(name, stream, error);
}

void source_close(struct source *source)
{
    if (!source)
        return;
    if (source->stream != stdin)
        fclose(source->stream);
    free(source->name);
    free(source);
}

const char *source_name(const struct source *source)
{
    return source->name;
}

uint64_t source_line(const struct source *source)
{
    return source->place.line;
}

uint64_t source_position(const struct source *source)
{
    return source->position;
}

uint64_t source_size(const struct source *source)
{
    return source->size;
}

bool source_check(const struct source *source, struct error *error)
{
    return !source->error ||
           error_set(error, "cannot read %s: %s", source->name, strerror(source->error));
}

struct span source_take_raw(struct source *source)
{
    if (source->block_taken)
        return is_over(source) ? (struct span){source->block, 0} : read_block(source);
    source->block_taken = true;
    return (struct span){source->block, source->block_length};
}

const char *source_text(const struct source *source)
{
    return source->text;
}

static struct place place_of(const struct source *source, const char *at)
{
    struct place place = source->place;
    for (const char *p = source->text; p < at; p++) {
        if (*p == '\n')
            place = (struct place){place.line + 1, 1};
        else
            place.column += (*p & 0xC0) != 0x80;
    }
    return place;
}

const char *source_move_to(struct source *source, const char *at)
{
    source->place = place_of(source, at);
    source->text = at;
    while (source->text_end - source->text < SOURCE_LOOKAHEAD && !is_over(source))
        append_text(source, read_block(source));
    return source->text;
}

const char *source_skip_space(struct source *source)
{
    for (const char *at = source->text;; at = source_move_to(source, at)) {
        while (scan_blanks(&at) || *at == '\n')
            at += *at == '\n';
        if (at == source->text)
            return at;
    }
}

const char *source_skip_line(struct source *source)
{
    source_skip_past(source, "\n");
    return source->text;
}

const char *source_skip_past(struct source *source, const char *text)
{
    size_t length = strlen(text);
    for (;;) {
        const char *found =
            memmem(source->text, (size_t)(source->text_end - source->text), text, length);
        if (found)
            return source_move_to(source, found + length);
        if (is_over(source)) {
            source_move_to(source, source->text_end);
            return NULL;
        }
        source_move_to(source, source->text_end - length);
    }
}

bool source_fail(const struct source *source, const char *at, struct error *error,
                 const char *format, ...)
{
    char message[sizeof error->message];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);

    struct place place = place_of(source, at);
    return error_set(error, "%s:%" PRIu64 ":%" PRIu64 ": %s", source->name, place.line,
                     place.column, message);
}
