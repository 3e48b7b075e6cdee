#include "platform/atomic_file.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "platform/file.h"

enum { NAME_ATTEMPTS = 1000 };

/* The bytes go to a temporary file in the target's directory, which is renamed over the target.
 * Where O_TMPFILE works, that file has no name until then, so a killed program leaves nothing. */
struct atomic_file {
    FILE *stream;
    struct writer writer;
    bool in_place;
    char target[PATH_MAX];    /* with symbolic links followed */
    char temp[PATH_MAX + 48]; /* empty while it has no name */
    char path[];              /* as the user gave it */
};

static const char *target_dir(const struct atomic_file *file, char buffer[PATH_MAX])
{
    return dirname(memcpy(buffer, file->target, PATH_MAX));
}

/* Links the unnamed file at `temp`. If `unnamed` is -1, creates a new file there. */
static int claim_temp_name(const struct atomic_file *file, int unnamed)
{
    if (unnamed < 0)
        return open(file->temp, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    char source[32];
    snprintf(source, sizeof source, "/proc/self/fd/%d", unnamed);
    return linkat(AT_FDCWD, source, AT_FDCWD, file->temp, AT_SYMLINK_FOLLOW) ? -1 : unnamed;
}

static int name_temp(struct atomic_file *file, int unnamed)
{
    char buffer[PATH_MAX];
    const char *dir = target_dir(file, buffer);
    for (int attempt = 0; attempt < NAME_ATTEMPTS; attempt++) {
        snprintf(file->temp, sizeof file->temp, "%s/.vfdemu-%d-%d", dir, getpid(), attempt);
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
    char buffer[PATH_MAX];
    int descriptor = -1;
    if (access("/proc/self/fd", X_OK) == 0)
        descriptor = open(target_dir(file, buffer), O_WRONLY | O_TMPFILE | O_CLOEXEC, 0666);
    return descriptor >= 0 ? descriptor : name_temp(file, -1);
}

static int open_replacement(struct atomic_file *file, mode_t mode)
{
    if (access(file->path, W_OK) != 0 || !realpath(file->path, file->target))
        return -1;
    int descriptor = open_temp(file);
    if (descriptor >= 0)
        fchmod(descriptor, mode & 0777); /* may fail: some file systems have no modes */
    return descriptor;
}

static int open_descriptor(struct atomic_file *file)
{
    struct stat existing;
    if (stat(file->path, &existing) != 0) {
        if (errno != ENOENT || !file->path[0])
            return -1;
        snprintf(file->target, sizeof file->target, "%s", file->path);
        return open_temp(file);
    }
    if (S_ISREG(existing.st_mode))
        return open_replacement(file, existing.st_mode);
    file->in_place = true;
    return open(file->path, O_WRONLY | O_NOCTTY | O_CLOEXEC);
}

struct atomic_file *atomic_file_open(const char *path, struct error *error)
{
    size_t path_size = strlen(path) + 1;
    struct atomic_file *file = calloc(1, sizeof *file + path_size);
    int descriptor = -1;
    if (file) {
        memcpy(file->path, path, path_size);
        descriptor = open_descriptor(file);
    }
    if (descriptor >= 0 && (file->stream = fdopen(descriptor, "wb"))) {
        file->writer = file_writer(file->stream);
        return file;
    }

    error_set_errno(error, "cannot write %s", path);
    if (descriptor >= 0)
        close(descriptor);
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
    if (fclose(stream) != 0 || rename(file->temp, file->target) != 0)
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
        unlink(file->temp);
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
