#include "app/module_factory.h"

#include <stdlib.h>
#include <string.h>

#include "app/session_internal.h"
#include "formats/trace/vfd_writer.h"
#include "util/path.h"

static bool is_model_file(const char *model)
{
    return model && (path_has_extension(model, ".json") || path_base_name(model) != model);
}

char *environment_read_file(const struct environment *environment, const char *path,
                            const char *what, size_t limit, size_t *size, struct error *error)
{
    if (environment->read_file)
        return environment->read_file(path, what, limit, size, error);
    error_set(error, "cannot read %s %s: there are no files here", what, path);
    return NULL;
}

static bool load_model(struct module_recipe *recipe, const char *path,
                       const struct environment *environment, struct error *error)
{
    if (!environment->parse_model)
        return error_set(error, "%s: model files cannot be used here; name a built-in model", path);
    size_t size;
    char *text = environment_read_file(environment, path, "the model file", MODEL_FILE_MAX_SIZE,
                                       &size, error);
    bool loaded = text && environment->parse_model(text, size, path, &recipe->model, error);
    free(text);
    if (loaded)
        model_file_configure(&recipe->model, &recipe->config);
    return loaded;
}

static bool has_font_for(const vfd *module, const struct bdf_glyphs *list, const vfd_glyph *glyph,
                         const char *path, struct error *error)
{
    bool found = false;
    for (size_t i = 0; i < list->built_in_count && !found; i++)
        found =
            list->built_in[i].width == glyph->width && list->built_in[i].height == glyph->height;
    return found || error_set(error,
                              "%s: this font is %dx%d, and %s has none of that size to replace; "
                              "`vfdemu font` exports one that fits",
                              path, glyph->width, glyph->height, vfd_get_info(module)->name);
}

/* All the glyphs of a file have one size, so only the first is checked against the module. */
static bool load_font(struct bdf_glyphs *list, const char *path, const vfd *module,
                      const struct environment *environment, struct error *error)
{
    size_t first = list->count, size;
    list->built_in_count = vfd_get_glyphs(module, NULL, 0);
    vfd_glyph *built_in = error_if_null(calloc(list->built_in_count, sizeof *built_in), error);
    if (!built_in)
        return false;
    vfd_get_glyphs(module, built_in, list->built_in_count);
    list->built_in = built_in;
    char *text = environment_read_file(environment, path, "the font", BDF_MAX_SIZE, &size, error);
    bool loaded = text && bdf_read(text, size, path, list, error) &&
                  has_font_for(module, list, &list->glyphs[first], path, error);
    free(text);
    free(built_in);
    list->built_in = NULL;
    return loaded;
}

/* Zero leaves the default. */
static void add_setting(struct module_recipe *recipe, const char *key, int64_t value)
{
    if (value)
        recipe->model.overrides[recipe->config.override_count++] = (vfd_override){key, value};
    recipe->config.overrides = recipe->model.overrides;
}

bool module_recipe_load(struct module_recipe *recipe, const struct settings *settings,
                        const struct environment *environment, struct error *error)
{
    *recipe = (struct module_recipe){.config = {
                                         .model = settings->model,
                                         .link = settings->link,
                                         .level = settings->level,
                                         .bus = settings->bus,
                                         .baud = settings->baud,
                                         .self_test = settings->self_test,
                                         .cold = settings->cold,
                                     }};
    if (is_model_file(settings->model) && !load_model(recipe, settings->model, environment, error))
        return false;
    add_setting(recipe, "i2c_address", settings->address);
    add_setting(recipe, "sample_period_ns", (int64_t)settings->sample_period);
    if (settings->fonts.count == 0)
        return true;

    vfd *plain = module_recipe_create(recipe, error); /* to learn which font sizes it has */
    bool loaded = plain != NULL;
    for (size_t i = 0; loaded && i < settings->fonts.count; i++)
        loaded = load_font(&recipe->glyphs, settings->fonts.items[i], plain, environment, error);
    vfd_destroy(plain);
    recipe->config.glyphs = recipe->glyphs.glyphs;
    recipe->config.glyph_count = recipe->glyphs.count;
    return loaded;
}

vfd *module_recipe_create(const struct module_recipe *recipe, struct error *error)
{
    _Static_assert(sizeof error->message >= VFD_MESSAGE_SIZE, "room for the library's message");
    return vfd_create(&recipe->config, error->message);
}

void module_recipe_free(struct module_recipe *recipe)
{
    free(recipe->glyphs.glyphs);
}

vfd *module_create(const struct settings *settings, const struct environment *environment,
                   struct error *error)
{
    if (settings->setup)
        return setup_create_module(settings, environment, error);
    struct module_recipe recipe;
    vfd *module = module_recipe_load(&recipe, settings, environment, error)
                      ? module_recipe_create(&recipe, error)
                      : NULL;
    module_recipe_free(&recipe);
    return module;
}

vfd_pins module_pull_ups(const vfd *module)
{
    int64_t pull_downs = true;
    vfd_get_value(module, "pull_downs", &pull_downs);
    return pull_downs ? 0 : VFD_PIN_RS | VFD_PIN_E | VFD_PIN_RW;
}

struct trace_header module_header(const vfd *module, const struct settings *settings,
                                  const struct environment *environment)
{
    char *path = is_model_file(settings->model) && environment->absolute_path
                     ? environment->absolute_path(settings->model)
                     : NULL;
    struct trace_header header =
        vfd_writer_header_of(module, path ? path : settings->model, settings->flow);
    free(path);
    header.cold = settings->cold;
    header.self_test = settings->self_test;
    return header;
}
