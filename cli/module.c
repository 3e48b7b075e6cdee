#include "cli/module.h"

#include <stdlib.h>
#include <string.h>

#include "cli/model_file.h"
#include "host/bdf/bdf.h"
#include "support/path.h"

static bool read_font(const char *path, struct bdf_glyphs *glyphs, struct failure *failure)
{
    FILE *in = fopen(path, "rb");
    if (!in)
        return fail_errno(failure, "cannot read the font %s", path);
    bool read = bdf_read(in, path, glyphs, failure);
    fclose(in);
    return read;
}

static vfd *create_with_fonts(vfd_config *config, const struct option_list *fonts,
                              struct failure *failure)
{
    struct bdf_glyphs glyphs = {0};
    bool read = true;
    for (size_t i = 0; read && i < fonts->count; i++)
        read = read_font(fonts->items[i], &glyphs, failure);
    config->glyphs = glyphs.glyphs;
    config->glyph_count = glyphs.count;

    _Static_assert(sizeof failure->message >= VFD_MESSAGE_SIZE, "room for the library's message");
    vfd *module = read ? vfd_create(config, failure->message) : NULL;
    free(glyphs.glyphs);
    return module;
}

vfd *module_create(const struct options *options, struct failure *failure)
{
    vfd_config config = {
        .model = options->model,
        .link = options->link,
        .level = options->level,
        .bus = options->bus,
        .baud = options->baud,
        .self_test = options->self_test,
        .cold = options->cold,
    };
    struct model_file file;
    if (options->model && (path_ends_in(options->model, ".json") || strchr(options->model, '/'))) {
        if (!model_file_read(options->model, &file, failure))
            return NULL;
        model_file_configure(&file, &config);
    }
    return create_with_fonts(&config, &options->fonts, failure);
}
