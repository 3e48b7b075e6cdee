#include "frontends/cli/view/screenshot.h"

#include <errno.h>
#include <stdio.h>

#include "app/export.h"
#include "platform/atomic_file.h"
#include "platform/file.h"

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

bool screenshot_save(const struct view_model *scene, char name[SCREENSHOT_NAME_SIZE],
                     struct error *error)
{
    FILE *stream = create_next(name);
    if (!stream)
        return error_set_errno(error, "cannot create %s in the current folder", name);
    struct writer out = file_writer(stream);
    bool saved = still_for_path(name)(scene->module, &scene->look, &out, error) &&
                 file_flush(stream, name, error);
    if (fclose(stream) != 0 && saved)
        saved = error_set_errno(error, "cannot write %s", name);
    if (!saved)
        remove(name);
    return saved;
}
