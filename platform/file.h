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

/* Whether writing to `path` would replace `input`, which may be NULL, or "-" for standard input. */
bool file_is_same(const char *path, const char *input);

/* For a process in another directory. Returns a string for free(), or NULL with errno set. The file
 * need not exist, and symbolic links are not followed. */
char *file_absolute_path(const char *path);

/* An output that is written in place as things happen, so that it survives a crash. */
struct stream_file {
    const char *path;
    FILE *stream; /* NULL while closed */
    struct writer writer;
    bool remove_on_close;
};

/* Opening only checks that the path can be written. Until stream_file_begin() empties the file,
 * closing leaves the path as it was. */
bool stream_file_open(struct stream_file *file, const char *path, struct error *error);
void stream_file_begin(struct stream_file *file);
void stream_file_close(struct stream_file *file);

#endif
