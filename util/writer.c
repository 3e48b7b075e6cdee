#include "util/writer.h"

#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "util/utf8.h"

/* Keeps one byte spare, for the terminator. */
static bool append(struct writer *writer, const void *bytes, size_t count)
{
    if (count >= writer->capacity - writer->size) {
        if (count >= SIZE_MAX / 2 - writer->size)
            return false;
        size_t capacity = 2 * (writer->size + count + 1);
        char *grown = realloc(writer->bytes, capacity);
        if (!grown)
            return false;
        writer->bytes = grown;
        writer->capacity = capacity;
    }
    memcpy(writer->bytes + writer->size, bytes, count);
    writer->size += count;
    writer->bytes[writer->size] = '\0';
    return true;
}

void writer_put(struct writer *writer, const void *bytes, size_t count)
{
    if (!(writer->write ? writer->write(writer->context, bytes, count)
                        : append(writer, bytes, count)))
        writer->failed = true;
}

void writer_puts(struct writer *writer, const char *text)
{
    writer_put(writer, text, strlen(text));
}

void writer_printf(struct writer *writer, const char *format, ...)
{
    char local[256], *text = local;
    va_list arguments, again;
    va_start(arguments, format);
    va_copy(again, arguments);
    int length = vsnprintf(local, sizeof local, format, arguments);
    if (length >= (int)sizeof local && (text = malloc((size_t)length + 1)))
        vsnprintf(text, (size_t)length + 1, format, again);
    va_end(again);
    va_end(arguments);

    if (text && length >= 0)
        writer_put(writer, text, (size_t)length);
    else
        writer->failed = true;
    if (text != local)
        free(text);
}

char *writer_take(struct writer *writer, size_t *size)
{
    writer_puts(writer, ""); /* so that an empty writer gives "" */
    struct writer full = *writer;
    *writer = (struct writer){0};
    if (size)
        *size = full.size;
    if (!full.failed)
        return full.bytes;
    free(full.bytes);
    return NULL;
}

struct writer *writer_begin_note(struct writer *notes, const char *name)
{
    char shown[4096];
    if (notes)
        writer_printf(notes, "%s: note: ", utf8_printable(name, strlen(name), shown, sizeof shown));
    return notes;
}
