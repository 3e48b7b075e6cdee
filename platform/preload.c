#include "platform/preload.h"

#include <libgen.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "platform/shim_paths.h"

static char *find_from(const char *folder, const char *way)
{
    char path[2 * PATH_MAX];
    snprintf(path, sizeof path, "%s/%s/" SHIM_NAME, folder, way);
    return realpath(path, NULL);
}

/* From the program's own place, so that a build folder or an installation can be moved. */
char *preload_find_shim(void)
{
    char program[PATH_MAX];
    const char *folder = realpath("/proc/self/exe", program) ? dirname(program) : SHIM_BINDIR;
    char *shim = find_from(folder, SHIM_IN_BUILD);
    return shim ? shim : find_from(folder, SHIM_FROM_BINDIR);
}

static bool append_to(const char *variable, const char *item)
{
    const char *before = getenv(variable);
    if (!before || !*before)
        return setenv(variable, item, 1) == 0;

    char *list;
    if (asprintf(&list, "%s:%s", before, item) < 0)
        return false;
    bool done = setenv(variable, list, 1) == 0;
    free(list);
    return done;
}

bool preload_add(const char *shim)
{
    if (!strchr(shim, ' '))
        return append_to("LD_PRELOAD", shim);

    /* LD_PRELOAD is split at spaces, but the search path is not. */
    char folder[PATH_MAX];
    snprintf(folder, sizeof folder, "%s", shim);
    return append_to("LD_LIBRARY_PATH", dirname(folder)) && append_to("LD_PRELOAD", SHIM_NAME);
}
