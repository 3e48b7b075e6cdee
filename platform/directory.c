#include "platform/directory.h"

#include <string.h>
#include <uv.h>

#include "platform/internal.h"

void directory_list(const char *path, void (*take)(void *context, const char *name), void *context)
{
    uv_fs_t request;
    uv_dirent_t entry;
    if (uv_fs_scandir(NULL, &request, path, 0, NULL) > 0)
        while (uv_fs_scandir_next(&request, &entry) == 0)
            if (entry.name[0] != '.')
                take(context, entry.name);
    uv_fs_req_cleanup(&request);
}

void directory_make_parents(const char *path)
{
    char parent[PATH_SIZE];
    uv_fs_t request;
    for (const char *slash = path; *slash && (slash = strchr(slash + 1, '/'));) {
        snprintf(parent, sizeof parent, "%.*s", (int)(slash - path), path);
        fs_finish(&request, uv_fs_mkdir(NULL, &request, parent, 0700, NULL));
    }
}
