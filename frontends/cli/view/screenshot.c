#include "frontends/cli/view/screenshot.h"

#include <errno.h>

#include "app/export.h"
#include "platform/atomic_file.h"

enum { MAX_NUMBER = 99999 };

/* Creating the file is what claims its name, so two programs cannot take the same one. */
static FILE *create_next(char name[SCREENSHOT_NAME_SIZE])
{
    for (int number = 1;; number++) {
        snprintf(name, SCREENSHOT_NAME_SIZE, "vfdemu-%03d.png", number);
        FILE *stream = fopen(name, "wbxe");
        if (stream || errno != EEXIST || number == MAX_NUMBER)
            return stream;
    }
}

bool screenshot_save(const struct scene *scene, char name[SCREENSHOT_NAME_SIZE],
                     struct failure *failure)
{
    FILE *stream = create_next(name);
    if (!stream)
        return error_set_errno(failure, "cannot create %s in the current folder", name);
    bool saved = still_for_path(name)(scene->module, &scene->look, stream, failure) &&
                 flush_stream(stream, name, failure);
    if (fclose(stream) != 0 && saved)
        saved = error_set_errno(failure, "cannot write %s", name);
    if (!saved)
        remove(name);
    return saved;
}
