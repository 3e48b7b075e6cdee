/* An output file that appears whole or not at all: until it is committed, a file that is already
 * at its path stays as it was, even if the program is killed. */
#ifndef PLATFORM_ATOMIC_FILE_H
#define PLATFORM_ATOMIC_FILE_H

#include <stdio.h>

#include "util/error.h"

struct atomic_file;

/* Fails at once if the path cannot be written. A device or a pipe is written in place. */
struct atomic_file *atomic_file_open(const char *path, struct error *error);
FILE *atomic_file_stream(const struct atomic_file *file);

/* Reports any error that the stream has met. Flush several files before committing the first. */
bool atomic_file_flush(struct atomic_file *file, struct error *error);

/* Both free the file. Committing flushes it; discarding accepts NULL. */
bool atomic_file_commit(struct atomic_file *file, struct error *error);
void atomic_file_discard(struct atomic_file *file);

/* As safe_file_flush(), for any stream. */
bool flush_stream(FILE *stream, const char *name, struct error *error);

/* Whether writing to `path` would replace `input`, which may be "-" for standard input. */
bool is_same_file(const char *path, const char *input);

#endif
