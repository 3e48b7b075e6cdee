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

/* The bytes go to a draft in the target's folder, which is renamed over the target. Where the file
 * system allows, the draft has no name until then, so that a killed program leaves nothing. */
struct atomic_file {
    FILE *stream;
    struct writer writer;
    bool in_place;
    char target[PATH_MAX];     /* with symbolic links followed */
    char draft[PATH_MAX + 48]; /* empty while it has no name */
    char path[];               /* as the user gave it */
};

static const char *folder_of(const struct atomic_file *file, char buffer[PATH_MAX])
{
    return dirname(memcpy(buffer, file->target, PATH_MAX));
}

/* Links the nameless file to the draft's name or, given none, creates a file there. */
static int claim_draft_name(const struct atomic_file *file, int nameless)
{
    if (nameless < 0)
        return open(file->draft, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    char source[32];
    snprintf(source, sizeof source, "/proc/self/fd/%d", nameless);
    return linkat(AT_FDCWD, source, AT_FDCWD, file->draft, AT_SYMLINK_FOLLOW) ? -1 : nameless;
}

static int name_draft(struct atomic_file *file, int nameless)
{
    char buffer[PATH_MAX];
    const char *folder = folder_of(file, buffer);
    for (int attempt = 0; attempt < NAME_ATTEMPTS; attempt++) {
        snprintf(file->draft, sizeof file->draft, "%s/.vfdemu-%d-%d", folder, getpid(), attempt);
        int descriptor = claim_draft_name(file, nameless);
        if (descriptor >= 0)
            return descriptor;
        if (errno != EEXIST)
            break;
    }
    file->draft[0] = '\0';
    return -1;
}

static int open_draft(struct atomic_file *file)
{
    char buffer[PATH_MAX];
    int descriptor = -1;
    if (access("/proc/self/fd", X_OK) == 0)
        descriptor = open(folder_of(file, buffer), O_WRONLY | O_TMPFILE | O_CLOEXEC, 0666);
    return descriptor >= 0 ? descriptor : name_draft(file, -1);
}

static int open_replacement(struct atomic_file *file, mode_t mode)
{
    if (access(file->path, W_OK) != 0 || !realpath(file->path, file->target))
        return -1;
    int descriptor = open_draft(file);
    if (descriptor >= 0)
        fchmod(descriptor, mode & 0777); /* some file systems have no modes, and that is no fault */
    return descriptor;
}

static int open_descriptor(struct atomic_file *file)
{
    struct stat existing;
    if (stat(file->path, &existing) != 0) {
        if (errno != ENOENT || !file->path[0])
            return -1;
        snprintf(file->target, sizeof file->target, "%s", file->path);
        return open_draft(file);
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

static bool publish(struct atomic_file *file)
{
    if (!file->draft[0] && name_draft(file, fileno(file->stream)) < 0)
        return false;
    FILE *stream = file->stream;
    file->stream = NULL;
    if (fclose(stream) != 0 || rename(file->draft, file->target) != 0)
        return false;
    file->draft[0] = '\0';
    return true;
}

bool atomic_file_commit(struct atomic_file *file, struct error *error)
{
    bool written = atomic_file_flush(file, error);
    if (written && !file->in_place && !publish(file))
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
    if (file->draft[0])
        unlink(file->draft);
    free(file);
}
