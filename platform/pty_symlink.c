#include "platform/pty_symlink.h"

#include <errno.h>
#include <limits.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static bool read_link(const char *path, char target[PATH_MAX])
{
    ssize_t length = readlink(path, target, PATH_MAX - 1);
    target[length < 0 ? 0 : length] = '\0';
    return length >= 0;
}

static bool is_after(struct timespec a, struct timespec b)
{
    return a.tv_sec != b.tv_sec ? a.tv_sec > b.tv_sec : a.tv_nsec > b.tv_nsec;
}

/* After kill -9 the link dangles, until its terminal's number is given out again. A terminal that
 * is younger than the link is therefore not the one that was meant. */
static bool is_stale(const char *path, const char *target, const char *terminal)
{
    struct stat link, destination;
    if (stat(path, &destination) != 0)
        return errno == ENOENT;
    if (strcmp(target, terminal) == 0)
        return true;
    return strncmp(target, "/dev/pts/", strlen("/dev/pts/")) == 0 && lstat(path, &link) == 0 &&
           is_after(destination.st_ctim, link.st_mtim);
}

bool pty_symlink_make(const char *path, const char *terminal, struct error *error)
{
    char target[PATH_MAX];
    if (read_link(path, target)) {
        if (!is_stale(path, target, terminal))
            return error_set(error,
                             "--port %s is already a link to %s; remove it, or name another path",
                             path, target);
        unlink(path);
    }
    if (symlink(terminal, path) == 0)
        return true;
    if (errno == EEXIST)
        return error_set(error, "--port %s exists and will not be replaced; name a new path", path);
    return error_set_errno(error, "--port %s: cannot make the link", path);
}

void pty_symlink_remove(const char *path, const char *terminal)
{
    char target[PATH_MAX];
    if (read_link(path, target) && strcmp(target, terminal) == 0)
        unlink(path);
}
