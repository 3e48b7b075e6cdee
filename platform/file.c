#include "platform/file.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

char *file_read(const char *path, const char *what, size_t limit, size_t *size, struct error *error)
{
    struct writer contents = {0};
    char block[BUFSIZ];
    FILE *in = fopen(path, "rbe");
    for (size_t count; in && contents.size <= limit && !contents.failed &&
                       (count = fread(block, 1, sizeof block, in));)
        writer_put(&contents, block, count);

    char *bytes = writer_take(&contents, size);
    bool read = in && !ferror(in) && bytes;
    if (!read)
        error_set_errno(error, "cannot read %s %s", what, path);
    else if (*size > limit)
        read = error_set(error, "cannot read %s %s: it is over the limit of %zu MiB", what, path,
                         limit >> 20);
    if (in)
        fclose(in);
    if (read)
        return bytes;
    free(bytes);
    return NULL;
}

static bool write_to_stream(void *stream, const void *bytes, size_t count)
{
    return fwrite_unlocked(bytes, 1, count, stream) == count;
}

struct writer file_writer(FILE *stream)
{
    return (struct writer){.write = write_to_stream, .context = stream};
}

struct writer *file_stdout(void)
{
    static struct writer writer = {.write = write_to_stream};
    writer.context = stdout;
    return &writer;
}

struct writer *file_stderr(void)
{
    static struct writer writer = {.write = write_to_stream};
    writer.context = stderr;
    return &writer;
}

bool file_flush(FILE *stream, const char *name, struct error *error)
{
    if (fflush(stream) == 0) {
        if (!ferror(stream))
            return true;
        /* ferror() keeps no errno. The output is already damaged, so write again to get one. */
        if (write(fileno(stream), "\n", 1) >= 0)
            errno = EIO;
    }
    return error_set_errno(error, "cannot write %s", name);
}

bool file_is_same(const char *path, const char *input)
{
    struct stat a, b;
    bool found =
        input && (strcmp(input, "-") == 0 ? fstat(STDIN_FILENO, &b) : stat(input, &b)) == 0;
    return found && S_ISREG(b.st_mode) && stat(path, &a) == 0 && a.st_dev == b.st_dev &&
           a.st_ino == b.st_ino;
}

char *file_absolute_path(const char *path)
{
    if (path[0] == '/')
        return strdup(path);
    char *dir = realpath(".", NULL), *absolute = NULL;
    if (dir && asprintf(&absolute, "%s/%s", dir, path) < 0)
        absolute = NULL;
    free(dir);
    return absolute;
}

bool stream_file_open(struct stream_file *file, const char *path, struct error *error)
{
    *file = (struct stream_file){.path = path, .remove_on_close = access(path, F_OK) != 0};
    file->stream = fopen(path, "ae");
    file->writer = file_writer(file->stream);
    return file->stream || error_set_errno(error, "cannot write %s", path);
}

void stream_file_begin(struct stream_file *file)
{
    int ignored = ftruncate(fileno(file->stream), 0); /* fails harmlessly on a pipe */
    (void)ignored;
    file->remove_on_close = false;
}

void stream_file_close(struct stream_file *file)
{
    if (!file->stream)
        return;
    if (file->remove_on_close)
        unlink(file->path);
    fclose(file->stream);
    file->stream = NULL;
}
