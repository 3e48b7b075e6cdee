#include "app/export.h"

#include <stdlib.h>
#include <string.h>

#include "formats/json.h"
#include "render/frame_png.h"
#include "render/ocr/ocr.h"
#include "util/minmax.h"
#include "util/path.h"

static bool write_and_free(struct frame *frame,
                           void (*write)(const struct frame *, struct writer *), struct writer *out,
                           struct error *error)
{
    if (!frame)
        return error_set(error, "out of memory");
    write(frame, out);
    free(frame);
    return true;
}

static bool dots(const vfd *module, const struct style *look, struct writer *out,
                 struct error *error)
{
    (void)look;
    return write_and_free(frame_of_glass(module), frame_write_dots, out, error);
}

static bool memory(const vfd *module, const struct style *look, struct writer *out,
                   struct error *error)
{
    (void)look;
    return write_and_free(frame_of_memory(module), frame_write_dots, out, error);
}

static bool pbm(const vfd *module, const struct style *look, struct writer *out,
                struct error *error)
{
    (void)look;
    return write_and_free(frame_of_glass(module), frame_write_pbm, out, error);
}

static bool png(const vfd *module, const struct style *look, struct writer *out,
                struct error *error)
{
    struct frame *frame = frame_of_glass(module);
    if (!frame)
        return error_set(error, "out of memory");
    bool written = frame_png_write(frame, vfd_get_info(module), look, out, error);
    free(frame);
    return written;
}

static bool text(const vfd *module, const struct style *look, struct writer *out,
                 struct error *error)
{
    (void)look;
    char *lines = ocr_read_glass(module);
    if (!lines)
        return error_set(error, "out of memory");
    writer_puts(out, lines);
    free(lines);
    return true;
}

static bool state(const vfd *module, const struct style *look, struct writer *out,
                  struct error *error)
{
    (void)look;
    return json_write(state_to_json(module), out, error);
}

static const struct still {
    const char *name, *ending;
    still_writer *write;
} stills[] = {
    {"dots", ".txt", dots},    {"memory", NULL, memory}, {"text", NULL, text},
    {"state", ".json", state}, {NULL, ".pbm", pbm},      {NULL, ".png", png},
};

still_writer *still_named(const char *name)
{
    for (size_t i = 0; i < COUNT(stills); i++)
        if (stills[i].name && strcmp(stills[i].name, name) == 0)
            return stills[i].write;
    return NULL;
}

still_writer *still_for_path(const char *path)
{
    for (size_t i = 0; i < COUNT(stills); i++)
        if (stills[i].ending && path_has_extension(path, stills[i].ending))
            return stills[i].write;
    return NULL;
}
