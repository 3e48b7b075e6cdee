#include "platform/atomic_file.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <uv.h>

#include "platform/file.h"
#include "platform/internal.h"
#include "util/path.h"

enum { NAME_ATTEMPTS = 1000 };

/* The bytes go to a temporary file in the target's directory, which is renamed over the target.
 * Where the system allows, that file has no name until then, so a killed program leaves nothing. */
struct atomic_file {
    FILE *stream;
    struct writer writer;
    bool in_place;
    char *target;              /* with symbolic links followed */
    char temp[PATH_SIZE + 48]; /* empty while it has no name */
    char path[];               /* as the user gave it */
};

/* Of the target's directory, with its last separator. */
static int dir_length(const struct atomic_file *file)
{
    return (int)(path_base_name(file->target) - file->target);
}

/* Links the unnamed file at `temp`. If `unnamed` is -1, creates a new file there. */
static int claim_temp_name(const struct atomic_file *file, int unnamed)
{
    if (unnamed < 0)
        return fs_open(file->temp, UV_FS_O_WRONLY | UV_FS_O_CREAT | UV_FS_O_EXCL);
    return unnamed_file_link(unnamed, file->temp) ? unnamed : -1;
}

static int name_temp(struct atomic_file *file, int unnamed)
{
    for (int attempt = 0; attempt < NAME_ATTEMPTS; attempt++) {
        snprintf(file->temp, sizeof file->temp, "%.*s.vfdemu-%d-%d", dir_length(file), file->target,
                 (int)uv_os_getpid(), attempt);
        int descriptor = claim_temp_name(file, unnamed);
        if (descriptor >= 0)
            return descriptor;
        if (errno != EEXIST)
            break;
    }
    file->temp[0] = '\0';
    return -1;
}

static int open_temp(struct atomic_file *file)
{
    char dir[PATH_SIZE];
    snprintf(dir, sizeof dir, "%.*s.", dir_length(file), file->target);
    int descriptor = unnamed_file_open(dir);
    return descriptor >= 0 ? descriptor : name_temp(file, -1);
}

static int open_replacement(struct atomic_file *file, int permissions)
{
    uv_fs_t request;
    if (fs_finish(&request, uv_fs_access(NULL, &request, file->path, W_OK, NULL)) < 0 ||
        !(file->target = file_real_path(file->path)))
        return -1;
    int descriptor = open_temp(file);
    if (descriptor >= 0) /* this may fail: some file systems have no modes */
        fs_finish(&request, uv_fs_fchmod(NULL, &request, descriptor, permissions, NULL));
    return descriptor;
}

static int open_descriptor(struct atomic_file *file)
{
    struct file_info existing = file_info(file->path);
    if (existing.kind == FILE_MISSING) {
        bool is_new = errno == ENOENT && file->path[0];
        return is_new && (file->target = strdup(file->path)) ? open_temp(file) : -1;
    }
    if (existing.kind == FILE_REGULAR)
        return open_replacement(file, existing.permissions);
    file->in_place = true;
    return fs_open(file->path, UV_FS_O_WRONLY | UV_FS_O_NOCTTY);
}

struct atomic_file *atomic_file_open(const char *path, struct error *error)
{
    size_t path_size = strlen(path) + 1;
    struct atomic_file *file = calloc(1, sizeof *file + path_size);
    if (file) {
        memcpy(file->path, path, path_size);
        file->stream = fs_stream(open_descriptor(file), "wb");
        file->writer = file_writer(file->stream);
    }
    if (file && file->stream)
        return file;
    error_set_errno(error, "cannot write %s", path);
    atomic_file_discard(file);
    return NULL;
}

struct writer *atomic_file_writer(struct atomic_file *file)
{
    return &file->writer;
}

bool atomic_file_flush(struct atomic_file *file, struct error *error)
{
    return file_flush(file->stream, file->path, error);
}

static bool rename_into_place(struct atomic_file *file)
{
    if (!file->temp[0] && name_temp(file, fileno(file->stream)) < 0)
        return false;
    FILE *stream = file->stream;
    file->stream = NULL;
    uv_fs_t request;
    if (fclose(stream) != 0 ||
        fs_finish(&request, uv_fs_rename(NULL, &request, file->temp, file->target, NULL)) < 0)
        return false;
    file->temp[0] = '\0';
    return true;
}

bool atomic_file_commit(struct atomic_file *file, struct error *error)
{
    bool written = atomic_file_flush(file, error);
    if (written && !file->in_place && !rename_into_place(file))
        written = error_set_errno(error, "cannot write %s", file->path);
    atomic_file_discard(file);
    return written;
}

void atomic_file_discard(struct atomic_file *file)
{
    if (!file)
        return;
    if (file->stream)
        fclose(file->stream);
    if (file->temp[0])
        file_remove(file->temp);
    free(file->target);
    free(file);
}

bool atomic_file_close_all(struct atomic_file **files, size_t count, bool keep, struct error *error)
{
    for (size_t i = 0; i < count; i++)
        if (files[i] && (keep || files[i]->writer.failed))
            keep &= atomic_file_flush(files[i], error);
    for (size_t i = 0; i < count; i++) {
        if (keep && files[i])
            keep = atomic_file_commit(files[i], error);
        else
            atomic_file_discard(files[i]);
        files[i] = NULL;
    }
    return keep;
}
