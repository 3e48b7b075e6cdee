/* Files and the standard streams, as the bytes and writers that the portable code works with. */
#ifndef PLATFORM_FILE_H
#define PLATFORM_FILE_H

#include <stdint.h>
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

enum standard_stream { STANDARD_INPUT, STANDARD_OUTPUT, STANDARD_ERROR };
bool file_is_terminal(enum standard_stream stream);

/* For writing, or NULL with errno set: to EEXIST if the path is taken. */
FILE *file_create_new(const char *path);
void file_remove(const char *path);

/* For reading and writing, or NULL with errno set. It has no name, so it goes away however the
 * program ends. */
FILE *file_create_temporary(void);
const char *file_temporary_dir(void);

struct file_info {
    enum { FILE_MISSING, FILE_REGULAR, FILE_DIRECTORY, FILE_OTHER } kind; /* MISSING sets errno */
    int permissions;
    uint64_t device, inode;
    uint64_t changed; /* when it was last written, moved or truncated, in nanoseconds */
};

/* The second does not follow a symbolic link. */
struct file_info file_info(const char *path);
struct file_info file_link_info(const char *path);
bool file_info_is_same(struct file_info a, struct file_info b);

/* Whether writing to `path` would replace `input`, which may be NULL, or "-" for standard input. */
bool file_is_same(const char *path, const char *input);

/* For a process in another directory. Returns a string for free(), or NULL with errno set. The file
 * need not exist, and symbolic links are not followed. */
char *file_absolute_path(const char *path);

/* The same for a file that exists, with symbolic links followed. */
char *file_real_path(const char *path);

/* An output that is written in place as things happen, so that it survives a crash. */
struct stream_file {
    const char *path;
    FILE *stream; /* NULL while closed */
    struct writer writer;
    bool remove_on_close;
};

/* Opening checks that the path can be written, and locks the file against a second such output.
 * Until stream_file_begin() empties the file, closing leaves the path as it was. */
bool stream_file_open(struct stream_file *file, const char *path, struct error *error);
void stream_file_begin(struct stream_file *file);
void stream_file_close(struct stream_file *file);

/* Refuses a path that is open as one, for a caller who would replace the file. */
bool stream_file_is_free(const char *path, struct error *error);

#endif
