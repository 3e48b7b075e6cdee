#include "platform/file.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <uv.h>

#include "platform/internal.h"

int fs_finish(uv_fs_t *request, int result)
{
    uv_fs_req_cleanup(request);
    return succeeded(result) ? result : -1;
}

FILE *fs_stream(int file, const char *mode)
{
    FILE *stream = file >= 0 ? fdopen(file, mode) : NULL;
    uv_fs_t request;
    if (file >= 0 && !stream)
        fs_finish(&request, uv_fs_close(NULL, &request, file, NULL));
    return stream;
}

int fs_open(const char *path, int flags)
{
    uv_fs_t request;
    return fs_finish(&request, uv_fs_open(NULL, &request, path, flags, 0666, NULL));
}

char *file_read(const char *path, const char *what, size_t limit, size_t *size, struct error *error)
{
    struct writer contents = {0};
    char block[BUFSIZ];
    FILE *in = fs_stream(fs_open(path, UV_FS_O_RDONLY), "rb");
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
    return count == 0 || fwrite(bytes, 1, count, stream) == count;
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
        uv_fs_t request;
        uv_buf_t byte = uv_buf_init("\n", 1);
        if (fs_finish(&request, uv_fs_write(NULL, &request, fileno(stream), &byte, 1, -1, NULL)) >=
            0)
            errno = EIO;
    }
    return error_set_errno(error, "cannot write %s", name);
}

bool file_is_terminal(enum standard_stream stream)
{
    return uv_guess_handle((uv_file)stream) == UV_TTY;
}

/* ---- Paths ---- */

FILE *file_create_new(const char *path)
{
    return fs_stream(fs_open(path, UV_FS_O_WRONLY | UV_FS_O_CREAT | UV_FS_O_EXCL), "wb");
}

void file_remove(const char *path)
{
    uv_fs_t request;
    fs_finish(&request, uv_fs_unlink(NULL, &request, path, NULL));
}

FILE *file_create_temporary(void)
{
    char pattern[PATH_SIZE];
    uv_fs_t request;
    snprintf(pattern, sizeof pattern, "%s/vfdemu-XXXXXX", file_temporary_dir());
    int file = uv_fs_mkstemp(NULL, &request, pattern, NULL);
    if (file >= 0)
        file_remove(request.path);
    return fs_stream(fs_finish(&request, file), "w+b");
}

static struct file_info info_from(uv_fs_t *request, int result)
{
    if (fs_finish(request, result) < 0)
        return (struct file_info){.kind = FILE_MISSING};
    const uv_stat_t *status = &request->statbuf;
    uint64_t type = status->st_mode & S_IFMT;
    struct file_info info = {
        FILE_OTHER, (int)(status->st_mode & 0777), status->st_dev, status->st_ino,
        (uint64_t)status->st_ctim.tv_sec * 1000000000 + (uint64_t)status->st_ctim.tv_nsec};
    if (type == S_IFREG || type == S_IFDIR)
        info.kind = type == S_IFREG ? FILE_REGULAR : FILE_DIRECTORY;
    return info;
}

struct file_info file_info(const char *path)
{
    uv_fs_t request;
    return info_from(&request, uv_fs_stat(NULL, &request, path, NULL));
}

struct file_info file_link_info(const char *path)
{
    uv_fs_t request;
    return info_from(&request, uv_fs_lstat(NULL, &request, path, NULL));
}

bool file_info_is_same(struct file_info a, struct file_info b)
{
    return a.kind != FILE_MISSING && a.kind == b.kind && a.device == b.device && a.inode == b.inode;
}

bool file_is_same(const char *path, const char *input)
{
    if (!input)
        return false;
    uv_fs_t request;
    struct file_info info =
        strcmp(input, "-") == 0
            ? info_from(&request, uv_fs_fstat(NULL, &request, STANDARD_INPUT, NULL))
            : file_info(input);
    return info.kind == FILE_REGULAR && file_info_is_same(info, file_info(path));
}

char *file_real_path(const char *path)
{
    uv_fs_t request;
    int result = uv_fs_realpath(NULL, &request, path, NULL);
    char *real = result == 0 ? strdup(request.ptr) : NULL;
    fs_finish(&request, result);
    return real;
}

/* ---- Outputs that are written as things happen ---- */

static bool refuse_busy_file(const char *path, struct error *error)
{
    return error_set(error, "another vfdemu is recording to %s; stop it, or give another name",
                     path);
}

bool stream_file_open(struct stream_file *file, const char *path, struct error *error)
{
    *file =
        (struct stream_file){.path = path, .remove_on_close = file_info(path).kind == FILE_MISSING};
    file->stream = fs_stream(fs_open(path, UV_FS_O_WRONLY | UV_FS_O_CREAT), "wb");
    file->writer = file_writer(file->stream);
    if (!file->stream)
        return error_set_errno(error, "cannot write %s", path);
    if (file_info(path).kind != FILE_REGULAR || file_try_lock(fileno(file->stream)))
        return true;
    file->remove_on_close = false;
    stream_file_close(file);
    return refuse_busy_file(path, error);
}

bool stream_file_is_free(const char *path, struct error *error)
{
    int file = file_info(path).kind == FILE_REGULAR ? fs_open(path, UV_FS_O_RDONLY) : -1;
    if (file < 0)
        return true;
    bool is_free = file_try_lock(file);
    uv_fs_t request;
    fs_finish(&request, uv_fs_close(NULL, &request, file, NULL));
    return is_free || refuse_busy_file(path, error);
}

/* Emptying fails harmlessly on a pipe. */
void stream_file_begin(struct stream_file *file)
{
    uv_fs_t request;
    rewind(file->stream); /* --watch begins again */
    fs_finish(&request, uv_fs_ftruncate(NULL, &request, fileno(file->stream), 0, NULL));
    file->remove_on_close = false;
}

void stream_file_close(struct stream_file *file)
{
    if (!file->stream)
        return;
    if (file->remove_on_close)
        file_remove(file->path);
    fclose(file->stream);
    file->stream = NULL;
}
