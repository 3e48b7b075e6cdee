#include "frontends/cli/picture_file.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>

#include "platform/file.h"
#include "render/frame_png.h"

enum { MAX_FILE_SIZE = 256 << 20, MAX_NUMBER = 99999 };

struct frame *picture_file_read(const char *path, struct error *error)
{
    size_t size = 0;
    uint8_t *bytes = (uint8_t *)file_read(path, "the picture", MAX_FILE_SIZE, &size, error);
    if (!bytes)
        return NULL;
    struct frame *frame = frame_png_detect(bytes, size) ? frame_png_parse(bytes, size, path, error)
                                                        : frame_parse(bytes, size, path, error);
    free(bytes);
    return frame;
}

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

bool picture_file_screenshot(const struct view_model *model, char name[SCREENSHOT_NAME_SIZE],
                             struct error *error)
{
    FILE *stream = create_next(name);
    if (!stream)
        return error_set_errno(error, "cannot create %s in the current folder", name);
    struct writer out = file_writer(stream);
    struct frame *glass = frame_of_glass(model->module);
    bool saved =
        glass ? frame_png_write(glass, vfd_get_info(model->module), &model->style, &out, error)
              : error_set(error, "out of memory");
    free(glass);
    saved = saved && file_flush(stream, name, error);
    if (fclose(stream) != 0 && saved)
        saved = error_set_errno(error, "cannot write %s", name);
    if (!saved)
        remove(name);
    return saved;
}
