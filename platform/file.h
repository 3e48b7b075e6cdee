/* Files and the standard streams, as the bytes and writers that the portable code works with. */
#ifndef PLATFORM_FILE_H
#define PLATFORM_FILE_H

#include <stdio.h>

#include "util/error.h"
#include "util/writer.h"

/* The whole of a file of at most `limit` bytes, with a terminator, for free(). `what` names it in
 * messages, as "the font" does. */
char *file_read(const char *path, const char *what, size_t limit, size_t *size,
                struct error *error);

/* The stream stays the caller's. */
struct writer file_writer(FILE *stream);
struct writer *file_stdout(void);
struct writer *file_stderr(void);

/* Reports any error that the stream has met. */
bool file_flush(FILE *stream, const char *name, struct error *error);

/* Whether writing to `path` would replace `input`, which may be "-" for standard input. */
bool file_is_same(const char *path, const char *input);

#endif
