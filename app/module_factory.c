#include "app/module_factory.h"

#include <stdlib.h>
#include <string.h>

#include "formats/bdf.h"
#include "formats/model_file.h"
#include "platform/file.h"
#include "util/path.h"

static bool has_font_for(const vfd *module, const vfd_glyph *glyph, const char *path,
                         struct error *error)
{
    size_t count = vfd_get_glyphs(module, NULL, 0);
    vfd_glyph *own = calloc(count, sizeof *own);
    if (!own)
        return error_set(error, "out of memory");
    vfd_get_glyphs(module, own, count);
    bool found = false;
    for (size_t i = 0; i < count && !found; i++)
        found = own[i].width == glyph->width && own[i].height == glyph->height;
    free(own);
    return found || error_set(error,
                              "%s: this font is %dx%d, and %s has none of that size to replace; "
                              "`vfdemu font` exports one that fits",
                              path, glyph->width, glyph->height, vfd_get_info(module)->name);
}

/* All the glyphs of a file have one size, so its first speaks for it. */
static bool read_font(const char *path, const vfd *plain, struct bdf_glyphs *list,
                      struct error *error)
{
    size_t size, first = list->count;
    char *text = file_read(path, "the font", BDF_MAX_SIZE, &size, error);
    bool read = text && bdf_read(text, size, path, list, error);
    free(text);
    return read && (list->count == first || has_font_for(plain, &list->glyphs[first], path, error));
}

/* A module with the built-in glyphs comes first, to say which fonts can be replaced. */
static vfd *create_with_fonts(vfd_config *config, const struct string_list *fonts,
                              struct error *error)
{
    _Static_assert(sizeof error->message >= VFD_MESSAGE_SIZE, "room for the library's message");
    vfd *plain = vfd_create(config, error->message);
    if (!plain || fonts->count == 0)
        return plain;

    struct bdf_glyphs list = {0};
    bool read = true;
    for (size_t i = 0; read && i < fonts->count; i++)
        read = read_font(fonts->items[i], plain, &list, error);
    vfd_destroy(plain);
    config->glyphs = list.glyphs;
    config->glyph_count = list.count;
    vfd *module = read ? vfd_create(config, error->message) : NULL;
    free(list.glyphs);
    return module;
}

vfd *module_create(const struct options *options, struct error *error)
{
    vfd_config config = {
        .model = options->settings.model,
        .link = options->settings.link,
        .level = options->settings.level,
        .bus = options->settings.bus,
        .baud = options->settings.baud,
        .self_test = options->settings.self_test,
        .cold = options->settings.cold,
    };
    struct model_file file;
    if (options->settings.model && (path_has_extension(options->settings.model, ".json") ||
                                    strchr(options->settings.model, '/'))) {
        size_t size;
        const char *path = options->settings.model;
        char *text = file_read(path, "the model file", MODEL_FILE_MAX_SIZE, &size, error);
        bool read = text && model_file_parse(text, size, path, &file, error);
        free(text);
        if (!read)
            return NULL;
        model_file_configure(&file, &config);
    }
    return create_with_fonts(&config, &options->settings.fonts, error);
}
