#include "app/export.h"

#include <stdlib.h>

#include "app/json_report.h"
#include "render/frame_png.h"
#include "render/ocr/ocr.h"
#include "util/minmax.h"
#include "util/path.h"
#include "util/suggest.h"

enum export_format export_named(const char *name)
{
    int index = suggest_find((const char *const[]){EXPORT_NAMES, NULL}, name);
    return index < 0 ? EXPORT_NONE : (enum export_format)(EXPORT_DOTS + index);
}

enum export_format export_for_path(const char *path)
{
    static const char *const extensions[] = {[EXPORT_DOTS] = ".txt",
                                             [EXPORT_STATE] = ".json",
                                             [EXPORT_PBM] = ".pbm",
                                             [EXPORT_PNG] = ".png"};
    for (enum export_format format = EXPORT_DOTS; format < COUNT(extensions); format++)
        if (extensions[format] && path_has_extension(path, extensions[format]))
            return format;
    return EXPORT_NONE;
}

static bool write_text(const vfd *module, struct writer *out, struct error *error)
{
    char *lines = ocr_read_glass(module);
    if (!lines)
        return error_set(error, "out of memory");
    writer_puts(out, lines);
    free(lines);
    return true;
}

bool export_write(enum export_format format, const vfd *module, const struct style *style,
                  struct writer *out, struct error *error)
{
    if (format == EXPORT_STATE) {
        json_report_state(&(struct json){.out = out, .indented = true}, NULL, module, NULL);
        return true;
    }
    if (format == EXPORT_TEXT)
        return write_text(module, out, error);

    struct frame *frame =
        format == EXPORT_MEMORY ? frame_of_memory(module) : frame_of_glass(module);
    if (!frame)
        return error_set(error, "out of memory");
    bool written = true;
    if (format == EXPORT_PNG)
        written = frame_png_write(frame, vfd_get_info(module), style, out, error);
    else if (format == EXPORT_PBM)
        frame_write_pbm(frame, out);
    else
        frame_write_dots(frame, out);
    free(frame);
    return written;
}
