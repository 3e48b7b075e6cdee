#include "platform/process.h"

#include <stdlib.h>
#include <uv.h>

#include "platform/file.h"
#include "platform/internal.h"
#include "util/path.h"

bool process_export(const char *variable, const char *value)
{
    return succeeded(value ? uv_os_setenv(variable, value) : uv_os_unsetenv(variable));
}

bool process_export_path(const char *variable, const char *path)
{
    char *absolute = path ? file_absolute_path(path) : NULL;
    bool done = (absolute || !path) && process_export(variable, absolute);
    free(absolute);
    return done;
}

char *process_path_beside(const char *relative)
{
    char self[PATH_SIZE];
    if (uv_exepath(self, &(size_t){sizeof self}) != 0)
        return NULL;
    struct writer path = {0};
    writer_printf(&path, "%.*s%s", (int)(path_base_name(self) - self), self, relative);
    return writer_take(&path, NULL);
}
