/* A message, built up a piece at a time. What does not fit is cut. */
#ifndef EMU_STRBUF_H
#define EMU_STRBUF_H

#include "vfdemu.h"

#define PRINTF_LIKE(index) __attribute__((format(printf, index, (index) + 1)))

struct strbuf {
    size_t length;
    char text[VFD_MESSAGE_SIZE];
};

/* Appends. Returns false, so that a failed check can write its error and return in one line. */
PRINTF_LIKE(2) bool vfd_strbuf_add(struct strbuf *out, const char *format, ...);

/* Much faster, for what a listing asks of every command. */
void vfd_strbuf_add_text(struct strbuf *out, const char *text);

/* Adds an item to the list that began at length `start`, with a comma unless it is the first. */
void vfd_strbuf_add_item(struct strbuf *out, size_t start, const char *item);

/* Each formats a value for one "%s", as in vfd_strbuf_time(delay).text. */
struct strbuf vfd_strbuf_hex(const uint8_t *bytes, size_t count);
struct strbuf vfd_strbuf_time(vfd_time time);

static inline const char *plural(uint64_t count)
{
    return count == 1 ? "" : "s";
}

#endif
