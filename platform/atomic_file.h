/* An output file that appears whole or not at all: until it is committed, a file that is already
 * at its path stays as it was, even if the program is killed. */
#ifndef PLATFORM_ATOMIC_FILE_H
#define PLATFORM_ATOMIC_FILE_H

#include "util/error.h"
#include "util/writer.h"

struct atomic_file;

/* Fails at once if the path cannot be written. A device or a pipe is written in place. */
struct atomic_file *atomic_file_open(const char *path, struct error *error);
struct writer *atomic_file_writer(struct atomic_file *file);

/* Reports any error that the stream has met. Flush several files before committing the first. */
bool atomic_file_flush(struct atomic_file *file, struct error *error);

/* Both free the file. Committing flushes it; discarding accepts NULL. */
bool atomic_file_commit(struct atomic_file *file, struct error *error);
void atomic_file_discard(struct atomic_file *file);

/* Commits them all if `keep`, and otherwise discards them. None is committed until all are flushed,
 * so that a full disk leaves none. A stream that has failed replaces `error` with the system's
 * reason. Each is set to NULL, and may be NULL already. */
bool atomic_file_close_all(struct atomic_file **files, size_t count, bool keep,
                           struct error *error);

#endif
