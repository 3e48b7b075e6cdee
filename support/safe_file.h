/* An output file that appears whole or not at all: until it is committed, a file that is already
 * at its path stays as it was, even if the program is killed. */
#ifndef SUPPORT_SAFE_FILE_H
#define SUPPORT_SAFE_FILE_H

#include <stdio.h>

#include "support/failure.h"

struct safe_file;

/* Fails at once if the path cannot be written. A device or a pipe is written in place. */
struct safe_file *safe_file_open(const char *path, struct failure *failure);
FILE *safe_file_stream(const struct safe_file *file);

/* Both free the file. Committing reports any error that the stream has met. */
bool safe_file_commit(struct safe_file *file, struct failure *failure);
void safe_file_discard(struct safe_file *file);

#endif
