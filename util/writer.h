/* Where output goes: to a function of the caller's, or into memory. Writing reports no errors.
 * Whoever owns the writer checks `failed` afterwards. */
#ifndef UTIL_WRITER_H
#define UTIL_WRITER_H

#include <stdbool.h>
#include <stddef.h>

/* All zeros is an empty writer into memory. */
struct writer {
    bool (*write)(void *context, const void *bytes, size_t count); /* false on an error */
    void *context;
    bool failed;

    char *bytes; /* in memory */
    size_t size, capacity;
};

void writer_put(struct writer *writer, const void *bytes, size_t count);
void writer_puts(struct writer *writer, const char *text);
__attribute__((format(printf, 2, 3))) void writer_printf(struct writer *writer, const char *format,
                                                         ...);

/* Writes "NAME: note: ", with the name made safe to show. Returns `notes`, which may be NULL. */
struct writer *writer_begin_note(struct writer *notes, const char *name);

/* Empties a writer into memory. Returns what it held, with a terminator, for free(); or NULL if
 * memory ran out. `size` may be NULL. */
char *writer_take(struct writer *writer, size_t *size);

/* Inline, as a listing is mostly written a character at a time. */
static inline void writer_putc(struct writer *writer, int byte)
{
    if (!writer->write && writer->size + 1 < writer->capacity) {
        writer->bytes[writer->size++] = (char)byte;
        writer->bytes[writer->size] = '\0';
    } else {
        writer_put(writer, &(unsigned char){(unsigned char)byte}, 1);
    }
}

#endif
