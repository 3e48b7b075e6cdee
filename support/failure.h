/* Why something failed, in words for the user: the file, the place and the cure. */
#ifndef SUPPORT_FAILURE_H
#define SUPPORT_FAILURE_H

#include <stdbool.h>

struct failure {
    char message[2048];
};

/* Sets the message. Returns false, so that a function can end with `return fail(...)`. */
__attribute__((format(printf, 2, 3))) bool fail(struct failure *failure, const char *format, ...);

/* As fail(), followed by ": " and the text of errno. */
__attribute__((format(printf, 2, 3))) bool fail_errno(struct failure *failure, const char *format,
                                                      ...);

#endif
