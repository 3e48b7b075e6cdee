/* Why something failed, in words for the user: the file, the place and the cure. */
#ifndef UTIL_ERROR_H
#define UTIL_ERROR_H

#include <stdbool.h>

struct error {
    char message[2048];
};

/* Sets the message. Returns false, so that a function can end with this call. */
__attribute__((format(printf, 2, 3))) bool error_set(struct error *error, const char *format, ...);

/* As error_set(), followed by ": " and the text of errno. */
__attribute__((format(printf, 2, 3))) bool error_set_errno(struct error *error, const char *format,
                                                           ...);

/* Returns `allocated`. If that is NULL, sets the message to "out of memory". */
void *error_if_null(void *allocated, struct error *error);

#endif
