#include "frontends/sketch/cache.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "frontends/sketch/core_files.h"
#include "platform/directory.h"
#include "platform/file.h"
#include "platform/tool.h"

/* FNV-1a, with the terminator, so that "a" "b" differs from "ab". */
#define EMPTY_HASH UINT64_C(0xCBF29CE484222325)

static uint64_t hash_text(uint64_t hash, const char *text)
{
    do
        hash = (hash ^ (uint8_t)*text) * UINT64_C(0x100000001B3);
    while (*text++);
    return hash;
}

static struct path choose_directory(void)
{
    const char *chosen = getenv("XDG_CACHE_HOME"), *home = getenv("HOME");
    uint64_t hash = EMPTY_HASH;
    for (const struct core_file *file = core_files; file->path; file++)
        hash = hash_text(hash_text(hash, file->path), file->text);
    if (chosen && chosen[0] == '/')
        return path_of("%s/vfdemu/%016" PRIx64, chosen, hash);
    return path_of("%s/.cache/vfdemu/%016" PRIx64, home && home[0] == '/' ? home : "", hash);
}

bool cache_open(struct cache *cache, struct error *error)
{
    *cache = (struct cache){.directory = choose_directory()};
    struct path lock = path_of("%s/lock", cache->directory.text);
    directory_make_parents(lock.text);
    if (!(cache->lock = tool_lock(lock.text)))
        return error_set_errno(
            error, "set XDG_CACHE_HOME to a directory for builds; cannot write %s", lock.text);
    cache->directory = path_resolved(cache->directory.text);
    cache->opened = file_info(lock.text).changed;
    for (const struct core_file *file = core_files; file->path; file++)
        if (!cache_write(path_of("%s/%s", cache->directory.text, file->path).text, file->text,
                         error))
            return false;
    return true;
}

void cache_close(struct cache *cache)
{
    if (cache->lock)
        fclose(cache->lock);
}

struct path cache_path(const struct cache *cache, const struct list *words, const char *name)
{
    uint64_t hash = EMPTY_HASH;
    for (size_t i = 0; i < words->count; i++)
        hash = hash_text(hash, words->items[i]);
    return path_of("%s/built/%016" PRIx64 "-%.100s", cache->directory.text, hash, name);
}

static bool has_text(const char *path, const char *text)
{
    char *found = text_of_file(path);
    bool is_same = *found && strcmp(found, text) == 0;
    free(found);
    return is_same;
}

bool cache_write(const char *path, const char *text, struct error *error)
{
    if (has_text(path, text))
        return true;
    directory_make_parents(path);
    file_remove(path);
    FILE *file = file_create_new(path);
    if (!file)
        return error_set_errno(error, "cannot write %s", path);
    fputs(text, file);
    bool written = file_flush(file, path, error);
    fclose(file);
    return written;
}

/* ---- A stamp beside each output sums up it and its inputs ---- */

static struct path stamp_path(const char *output)
{
    return path_of("%s.stamp", output);
}

static struct path stamp_of(const char *output, const struct list *inputs)
{
    uint64_t hash = EMPTY_HASH;
    for (size_t i = 0; i <= inputs->count; i++) {
        struct file_info info = file_info(i ? inputs->items[i - 1] : output);
        hash = hash_text(hash, path_of("%" PRIu64 " %" PRIu64, info.inode, info.changed).text);
    }
    return path_of("%016" PRIx64, hash);
}

bool cache_is_fresh(const char *output, const struct list *inputs)
{
    return has_text(stamp_path(output).text, stamp_of(output, inputs).text);
}

void cache_forget(const char *output)
{
    directory_make_parents(output);
    file_remove(stamp_path(output).text);
}

void cache_remember(const struct cache *cache, const char *output, const struct list *inputs)
{
    for (size_t i = 0; i < inputs->count; i++) {
        struct file_info info = file_info(inputs->items[i]);
        if (info.kind == FILE_MISSING || (info.changed > cache->opened &&
                                          !path_is_within(inputs->items[i], cache->directory.text)))
            return;
    }
    cache_write(stamp_path(output).text, stamp_of(output, inputs).text, &(struct error){""});
}
