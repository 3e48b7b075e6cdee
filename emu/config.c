#include "emu/config.h"

#include <stdio.h>
#include <string.h>

#include "emu/firmware.h"

static bool choose_model(struct config *config, const char *name, struct strbuf *error)
{
    struct model *model = &config->model;
    if (!vfd_model_find(name, model)) {
        vfd_model_explain_unknown(name, error);
        return false;
    }
    snprintf(config->info.name, sizeof config->info.name, "%s%s", model->name, model->option);
    return true;
}

/* A listed model's name outlives the module. Any other is NULL until the module holds it. */
static const char *listed_name(const struct model *model)
{
    size_t i = 0;
    while (vfd_model_name(i) && strcmp(vfd_model_name(i), model->name) != 0)
        i++;
    return vfd_model_name(i);
}

static void describe_model(struct config *config)
{
    const struct model *model = &config->model;
    vfd_info *info = &config->info;
    info->base = listed_name(model);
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
    *config = (struct config){.self_test = request->self_test, .i2c_address = DEFAULT_I2C_ADDRESS};
    if (!choose_model(config, request->model ? request->model : vfd_model_name(0), error) ||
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
