/* A message, built up a piece at a time. What does not fit is cut. */
#ifndef EMU_STRBUF_H
#define EMU_STRBUF_H

#include "vfdemu.h"

#define PRINTF_LIKE(place) __attribute__((format(printf, place, (place) + 1)))

struct phrase {
    size_t length;
    char text[VFD_MESSAGE_SIZE];
};

/* Adds to the phrase. Returns false, so that a check can end with `return say(error, ...)`. */
PRINTF_LIKE(2) bool say(struct phrase *phrase, const char *format, ...);

/* Adds an item to the list that began at length `start`, with a comma unless it is the first. */
void say_item(struct phrase *phrase, size_t start, const char *item);

void say_bytes(struct phrase *phrase, const uint8_t *bytes, size_t count);
void say_time(struct phrase *phrase, vfd_time time);

static inline const char *plural(uint64_t count)
{
    return count == 1 ? "" : "s";
}

#endif
