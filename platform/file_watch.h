/* Tells when files have changed, without polling. A file need not exist, nor its directory. */
#ifndef PLATFORM_FILE_WATCH_H
#define PLATFORM_FILE_WATCH_H

#include <stddef.h>

#include "platform/loop.h"

struct file_watch;

/* What tells one version of a file from the next. All zeros for one that is missing. */
struct file_version {
    uint64_t inode, size, modified;
};

struct file_version file_version(const char *path);

/* Closing accepts NULL. */
struct file_watch *file_watch_open(struct loop *loop, struct error *error);
void file_watch_close(struct file_watch *watch);

/* The path is absolute, and must outlive the watch. The version is the one that was read, which may
 * be old already. The file is counted even if it cannot be watched. */
bool file_watch_add(struct file_watch *watch, const char *path, struct file_version version,
                    struct error *error);
size_t file_watch_count(const struct file_watch *watch);

/* Call on every turn. Returns one of the files that have changed since it last returned any, once
 * the writing has stopped; otherwise NULL. */
const char *file_watch_take_change(struct file_watch *watch);

#endif
