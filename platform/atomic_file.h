/* An output file that appears whole or not at all: until it is committed, a file that is already
 * at its path stays as it was, even if the program is killed. */
#ifndef PLATFORM_ATOMIC_FILE_H
#define PLATFORM_ATOMIC_FILE_H

#include <stdio.h>

#include "util/error.h"

struct safe_file;

/* Fails at once if the path cannot be written. A device or a pipe is written in place. */
struct safe_file *safe_file_open(const char *path, struct failure *failure);
FILE *safe_file_stream(const struct safe_file *file);

/* Reports any error that the stream has met. Flush several files before committing the first. */
bool safe_file_flush(struct safe_file *file, struct failure *failure);

/* Both free the file. Committing flushes it; discarding accepts NULL. */
bool safe_file_commit(struct safe_file *file, struct failure *failure);
void safe_file_discard(struct safe_file *file);

/* As safe_file_flush(), for any stream. */
bool flush_stream(FILE *stream, const char *name, struct failure *failure);

/* Whether writing to `path` would replace `input`, which may be "-" for standard input. */
bool is_same_file(const char *path, const char *input);

#endif
