#include "app/expectation.h"

#include <stdlib.h>
#include <string.h>

#include "app/module_factory.h"
#include "app/picture_trace.h"
#include "util/utf8.h"

/* Dots of another size are a difference like any other. Pixels of another size are the wrong file.
 */
static struct frame *frame_to_expect(const struct picture *picture, const char *path,
                                     const vfd_info *info, struct error *error)
{
    if (!picture->is_dots && (picture->width != info->width || picture->height != info->height)) {
        error_set(error,
                  "%s: it has %dx%d pixels, and a plain picture needs one for each of the %dx%d "
                  "dots. If vfdemu wrote it, it has been resized, cropped or stripped since; write "
                  "it again with -o",
                  path, picture->width, picture->height, info->width, info->height);
        return NULL;
    }
    struct frame *frame =
        picture_to_frame(picture, picture->width, picture->height, &(struct picture_tone){0});
    for (int i = 0; frame && picture->is_dots && i < frame->width * frame->height; i++)
        if (!picture->pixels[i].alpha)
            frame->dots[i] = FRAME_EITHER;
    return error_if_null(frame, error);
}

bool expectation_open(struct expectation *expectation, const char *path, const vfd *module,
                      const struct environment *environment, struct error *error)
{
    *expectation = (struct expectation){.path = path};
    if (!path)
        return true;
    size_t size = 0;
    char *file =
        environment_read_file(environment, path, "the picture", TRACE_MAX_PICTURE, &size, error);
    struct picture *picture =
        file ? picture_parse_any((uint8_t *)file, size, path, environment, error) : NULL;
    if (picture)
        expectation->frame = frame_to_expect(picture, path, vfd_get_info(module), error);
    free(picture);
    free(file);
    return expectation->frame != NULL;
}

void expectation_close(struct expectation *expectation)
{
    free(expectation->frame);
    expectation->frame = NULL;
}

bool expectation_check(const struct expectation *expectation, const vfd *module, struct writer *out)
{
    if (!expectation->frame)
        return true;
    struct frame *glass = frame_of_glass(module);
    if (!glass) {
        if (out)
            out->failed = true;
        return false;
    }
    struct frame_diff diff = frame_diff_between(glass, expectation->frame);
    const char *path = expectation->path;
    char name[4096];
    if (out)
        frame_diff_print(&diff, utf8_printable(path, strlen(path), name, sizeof name), out);
    free(glass);
    return frame_diff_is_none(&diff);
}

int expectation_count(const struct expectation *expectation, const vfd *module)
{
    struct frame *glass = expectation->frame ? frame_of_glass(module) : NULL;
    struct frame_diff diff =
        glass ? frame_diff_between(glass, expectation->frame) : (struct frame_diff){0};
    free(glass);
    return diff.same_size ? diff.count : -1;
}
