#include "emu/config.h"

#include <stdio.h>
#include <string.h>

#include "emu/firmware.h"

/* NAGP1250AB §1.1. */
static const struct interface_option {
    const char *ending;
    struct links links;
} interface_options[] = {
    {"-0", {.rs232 = true, .parallel = true}},
    {"-2", {.cmos = true, .sync = true, .parallel = true}},
    {"-3", {.cmos = true, .sync = true}},
};

/* What follows the prefix, which is in lower case; NULL if the text begins otherwise. */
static const char *after_prefix(const char *text, const char *prefix)
{
    for (; *prefix; text++, prefix++)
        if (*prefix != (*text >= 'A' && *text <= 'Z' ? *text - 'A' + 'a' : *text))
            return NULL;
    return text;
}

static bool match_model(struct config *config, const struct model *model, const char *name)
{
    const char *ending = after_prefix(name, model->name);
    if (!ending && model->alias)
        ending = after_prefix(name, model->alias);
    if (!ending)
        return false;

    config->model = *model;
    snprintf(config->info.name, sizeof config->info.name, "%s%.2s", model->name, ending);
    for (size_t i = 0; model->has_interface_options && i < COUNT(interface_options); i++) {
        if (strcmp(ending, interface_options[i].ending) == 0) {
            config->model.links = interface_options[i].links;
            return true;
        }
    }
    return *ending == '\0';
}

static bool choose_model(struct config *config, const char *name, struct strbuf *error)
{
    for (size_t i = 0; i < vfd_model_count; i++)
        if (match_model(config, &vfd_models[i], name))
            return true;

    vfd_strbuf_add(error, "unknown model \"%.48s\"; the models are ", name);
    size_t start = error->length;
    for (size_t i = 0; i < vfd_model_count; i++) {
        vfd_strbuf_add_item(error, start, vfd_models[i].name);
        if (vfd_models[i].alias)
            vfd_strbuf_add_item(error, start, vfd_models[i].alias);
    }
    return false;
}

static void describe_model(struct config *config)
{
    const struct model *model = &config->model;
    vfd_info *info = &config->info;
    info->base = model->name;
    info->alias = model->alias;
    info->maker = model->maker;
    info->command_set = model->firmware->name;
    info->width = model->tube.width;
    info->height = model->tube.height;
    info->memory_width = model->tube.memory_width;
    info->dot_width_um = model->tube.dot_width_um;
    info->dot_height_um = model->tube.dot_height_um;
    info->pitch_x_um = model->tube.pitch_x_um;
    info->pitch_y_um = model->tube.pitch_y_um;
    info->max_magnification_x = max(model->dialect.max_magnification_x, 1);
    info->max_magnification_y = max(model->dialect.max_magnification_y, 1);
}

bool vfd_config_resolve(struct config *config, const vfd_config *request, struct strbuf *error)
{
    *config = (struct config){.self_test = request->self_test};
    if (!choose_model(config, request->model ? request->model : vfd_models[0].name, error) ||
        !vfd_properties_override(config, request, error))
        return false;
    if (request->name)
        snprintf(config->info.name, sizeof config->info.name, "%s", request->name);
    if (!vfd_link_configure(config, request, error))
        return false;
    if (request->self_test && !config->model.has_self_test)
        return vfd_strbuf_add(error, "%s has no self-test jumper", config->info.name);

    describe_model(config);
    config->glyphs = vfd_glyphs_new(request->glyphs, request->glyph_count);
    return config->glyphs || vfd_strbuf_add(error, "out of memory");
}
