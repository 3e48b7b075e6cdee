/* An editor replaces a file by renaming another, and a build may remove its whole directory. So it
 * is the nearest directory that is watched, and an event is only a reason to look at the files. */
#include "platform/file_watch.h"

#include <stdlib.h>
#include <string.h>
#include <uv.h>

#include "platform/file.h"
#include "platform/internal.h"
#include "util/minmax.h"
#include "util/path.h"

/* A file is written in several steps, so it must rest this long; unless it never does, as a log. */
#define REST_TIME (100 * DURATION_MS)
#define LONGEST_DELAY (2 * DURATION_SECOND)

struct directory {
    uv_fs_event_t handle;
    struct file_watch *watch;
    const char *entry; /* that is the file, or leads to it */
    char path[];
};

struct watched_file {
    struct watched_file *next;
    const char *path;
    struct file_version version;
    struct directory *directories[2]; /* of the path, and of where a symbolic link leads */
};

struct file_watch {
    struct loop *loop;
    struct watched_file *files;
    size_t count;
    uint64_t due, latest_due; /* to look at the files, or DURATION_NEVER */
};

struct file_version file_version(const char *path)
{
    uv_fs_t request;
    if (fs_finish(&request, uv_fs_stat(NULL, &request, path, NULL)) < 0)
        return (struct file_version){0};
    const uv_stat_t *status = &request.statbuf;
    return (struct file_version){status->st_ino, status->st_size,
                                 (uint64_t)status->st_mtim.tv_sec * DURATION_SECOND +
                                     (uint64_t)status->st_mtim.tv_nsec};
}

struct file_watch *file_watch_open(struct loop *loop, struct error *error)
{
    struct file_watch *watch = error_if_null(malloc(sizeof *watch), error);
    if (watch)
        *watch =
            (struct file_watch){.loop = loop, .due = DURATION_NEVER, .latest_due = DURATION_NEVER};
    return watch;
}

static void look_soon(struct file_watch *watch)
{
    uint64_t now = loop_now(watch->loop);
    watch->latest_due = time_min(watch->latest_due, now + LONGEST_DELAY);
    watch->due = time_min(now + REST_TIME, watch->latest_due);
    loop_wake_at(watch->loop, 0);
}

/* An event of the directory itself comes under the directory's name. */
static void on_event(uv_fs_event_t *handle, const char *name, int events, int status)
{
    const struct directory *directory = (struct directory *)handle;
    (void)events;
    (void)status;
    if (!name || strcasecmp(name, directory->entry) == 0 ||
        strcmp(name, path_base_name(directory->path)) == 0)
        look_soon(directory->watch);
}

/* Cuts the path at its last separator. The root keeps a name, as "/". */
static const char *cut_entry(struct directory *directory)
{
    directory->entry = path_base_name(directory->path);
    if (directory->entry == directory->path)
        return NULL;
    directory->path[directory->entry - directory->path - 1] = '\0';
    return directory->path[0] ? directory->path : "/";
}

/* Returns NULL with errno set. */
static struct directory *watch_nearest_directory(struct file_watch *watch, const char *path)
{
    struct directory *directory = malloc(sizeof *directory + strlen(path) + 1);
    if (!directory || !succeeded(uv_fs_event_init(loop_uv(watch->loop), &directory->handle))) {
        free(directory);
        return NULL;
    }
    directory->watch = watch;
    memcpy(directory->path, path, strlen(path) + 1);
    int result = UV_ENOENT;
    while ((result == UV_ENOENT || result == UV_ENOTDIR) && (path = cut_entry(directory)))
        result = uv_fs_event_start(&directory->handle, on_event, path, 0);
    if (result < 0)
        handle_close(directory);
    return succeeded(result) ? directory : NULL;
}

static void stop_watching(const struct watched_file *file)
{
    handle_close(file->directories[0]);
    handle_close(file->directories[1]);
}

static void watch_afresh(struct file_watch *watch, struct watched_file *file)
{
    struct watched_file old = *file;
    char *real = file_real_path(file->path);
    bool is_linked = real && strcmp(real, file->path) != 0;
    file->directories[1] = is_linked ? watch_nearest_directory(watch, real) : NULL;
    file->directories[0] = watch_nearest_directory(watch, file->path);
    stop_watching(&old);
    free(real);
}

bool file_watch_add(struct file_watch *watch, const char *path, struct file_version version,
                    struct error *error)
{
    struct watched_file *file = error_if_null(malloc(sizeof *file), error);
    watch->count++;
    if (!file)
        return false;
    *file = (struct watched_file){.next = watch->files, .path = path, .version = version};
    watch->files = file;
    look_soon(watch);
    watch_afresh(watch, file);
    return file->directories[0] || error_set_errno(error, "cannot watch %s", path);
}

size_t file_watch_count(const struct file_watch *watch)
{
    return watch->count;
}

const char *file_watch_take_change(struct file_watch *watch)
{
    const char *changed = NULL;
    if (loop_now(watch->loop) < watch->due) {
        loop_wake_at(watch->loop, watch->due);
        return NULL;
    }
    watch->due = watch->latest_due = DURATION_NEVER;
    for (struct watched_file *file = watch->files; file; file = file->next) {
        watch_afresh(watch, file); /* first, so that no change falls between the two */
        struct file_version version = file_version(file->path);
        if (memcmp(&version, &file->version, sizeof version) != 0)
            changed = file->path;
        file->version = version;
    }
    return changed;
}

void file_watch_close(struct file_watch *watch)
{
    for (struct watched_file *file = watch ? watch->files : NULL, *next; file; file = next) {
        next = file->next;
        stop_watching(file);
        free(file);
    }
    free(watch);
}
