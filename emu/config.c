#include "emu/config.h"

#include <stdio.h>
#include <string.h>

#include "emu/firmware.h"

/* The fastest that the NAGP1250AB takes bytes on a clocked link (§6.6); used for every model. */
#define CLOCKED_BYTE_TIME (50 * VFD_US)

static const struct family {
    const char *name;
    uint32_t default_baud, fastest_baud;
} families[] = {
    [GU7000] = {"gu7000", 38400, 115200},
    [GU7806] = {"gu7806", 9600, 38400},
};

static const uint32_t bauds[] = {9600, 19200, 38400, 115200};

/* NAGP1250AB §1.1. */
static const struct interface_option {
    const char *ending;
    struct links links;
} interface_options[] = {
    {"-0", {.rs232 = true, .parallel = true}},
    {"-2", {.cmos = true, .sync = true, .parallel = true}},
    {"-3", {.cmos = true, .sync = true}},
};

static const char *const link_names[] = {
    [VFD_LINK_ASYNC] = "async", [VFD_LINK_SYNC] = "sync", [VFD_LINK_PARALLEL] = "parallel"};

const char *vfd_link_name(vfd_link link)
{
    return (size_t)link < COUNT(link_names) ? link_names[link] : NULL;
}

const char *vfd_level_name(vfd_level level)
{
    return level == VFD_LEVEL_CMOS ? "cmos" : level == VFD_LEVEL_RS232 ? "rs232" : NULL;
}

const char *vfd_bus_name(vfd_bus bus)
{
    return bus == VFD_BUS_M68 ? "m68" : bus == VFD_BUS_I80 ? "i80" : NULL;
}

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

    vfd_strbuf_printf(error, "unknown model \"%.48s\"; the models are ", name);
    size_t start = error->length;
    for (size_t i = 0; i < vfd_model_count; i++) {
        vfd_strbuf_add_item(error, start, vfd_models[i].name);
        if (vfd_models[i].alias)
            vfd_strbuf_add_item(error, start, vfd_models[i].alias);
    }
    return false;
}

static bool has_link(const struct links *links, vfd_link link)
{
    return (link == VFD_LINK_ASYNC && (links->cmos || links->rs232)) ||
           (link == VFD_LINK_SYNC && links->sync) || (link == VFD_LINK_PARALLEL && links->parallel);
}

static bool choose_link(struct config *config, vfd_link wanted, struct strbuf *error)
{
    struct strbuf available = {0};
    for (vfd_link link = VFD_LINK_ASYNC; link <= VFD_LINK_PARALLEL; link++) {
        if (!has_link(&config->model.links, link))
            continue;
        if (wanted == link || wanted == VFD_LINK_DEFAULT) {
            config->info.link = link;
            return true;
        }
        vfd_strbuf_add_item(&available, 0, link_names[link]);
    }
    return vfd_strbuf_printf(error, "%s has no %s link; it has %s", config->info.name,
                             wanted <= VFD_LINK_PARALLEL ? link_names[wanted] : "such",
                             available.text);
}

static bool choose_level(struct config *config, vfd_level level, struct strbuf *error)
{
    const struct links *links = &config->model.links;
    bool cmos = links->cmos || !links->rs232;
    if (level == VFD_LEVEL_DEFAULT)
        level = cmos ? VFD_LEVEL_CMOS : VFD_LEVEL_RS232;
    config->info.level = level;
    if ((level == VFD_LEVEL_CMOS && cmos) || (level == VFD_LEVEL_RS232 && links->rs232))
        return true;
    return vfd_strbuf_printf(error, "%s has no async link at that level; it has %s",
                             config->info.name, cmos ? "cmos" : "rs232");
}

static bool choose_baud(struct config *config, uint32_t baud, struct strbuf *error)
{
    const struct family *family = &families[config->model.command_set];
    struct strbuf available = {0};
    config->info.baud = baud ? baud : family->default_baud;
    for (size_t i = 0; i < COUNT(bauds) && bauds[i] <= family->fastest_baud; i++) {
        if (bauds[i] == config->info.baud)
            return true;
        vfd_strbuf_printf(&available, "%s%u", i ? ", " : "", bauds[i]);
    }
    return vfd_strbuf_printf(error, "%s has no jumper for %u baud; it has %s", config->info.name,
                             baud, available.text);
}

static bool choose_bus(struct config *config, vfd_bus bus, struct strbuf *error)
{
    config->has_rs = config->model.command_set == GU7806;
    vfd_bus usual = config->has_rs ? VFD_BUS_M68 : VFD_BUS_I80;
    config->info.bus = bus == VFD_BUS_DEFAULT ? usual : bus;
    if (config->info.bus == usual || config->info.bus == VFD_BUS_I80)
        return true;
    return vfd_strbuf_printf(error, "%s has no such bus; it has %s", config->info.name,
                             config->has_rs ? "m68, i80" : "i80 (/WR and /RD)");
}

/* A GU-7000 listens to its bus and to one serial link. The 7806 listens to its bus and its sync
 * link together, or else to its async link alone (§5.3.1). */
static void wire_links(struct config *config)
{
    const struct links *links = &config->model.links;
    vfd_link link = config->info.link;
    vfd_link beside_bus = config->has_rs ? VFD_LINK_SYNC : VFD_LINK_ASYNC;
    if (link != VFD_LINK_PARALLEL)
        config->serial = link;
    else if (has_link(links, beside_bus))
        config->serial = beside_bus;
    config->parallel = links->parallel && !(config->has_rs && link == VFD_LINK_ASYNC);

    bool unbuffered = config->has_rs && link != VFD_LINK_ASYNC;
    config->buffer_size = unbuffered ? 0 : config->model.handshake.buffer_size;
    config->byte_time =
        link == VFD_LINK_ASYNC ? half_bits(config->info.baud, 20) : CLOCKED_BYTE_TIME;
}

static vfd_pins inputs_of(const struct config *config, vfd_link link)
{
    vfd_pins strobes =
        config->info.bus == VFD_BUS_M68 ? VFD_PIN_RW | VFD_PIN_E : VFD_PIN_WR_N | VFD_PIN_RD_N;
    switch (link) {
    case VFD_LINK_ASYNC:
        return VFD_PIN_SIN;
    case VFD_LINK_SYNC:
        return VFD_PIN_SIN | VFD_PIN_SCK | (config->has_rs ? VFD_PIN_SS_N : 0);
    case VFD_LINK_PARALLEL:
        return VFD_PIN_DATA | strobes | (config->has_rs ? VFD_PIN_RS : 0);
    default:
        return 0;
    }
}

static void describe_pins(struct config *config)
{
    vfd_info *info = &config->info;
    bool async = config->serial == VFD_LINK_ASYNC;
    info->link_inputs = inputs_of(config, info->link);
    info->inputs = VFD_PIN_RESET_N | inputs_of(config, config->serial);
    if (config->serial != VFD_LINK_DEFAULT)
        info->outputs = VFD_PIN_SBUSY | (config->has_rs ? VFD_PIN_SOUT : 0);
    if (config->has_rs && async)
        info->inputs |= VFD_PIN_HB;
    if (config->parallel) {
        info->inputs |= inputs_of(config, VFD_LINK_PARALLEL);
        info->outputs |= VFD_PIN_PBUSY;
    }

    vfd_pins high_at_rest = VFD_PIN_RESET_N | VFD_PIN_WR_N | VFD_PIN_RD_N | VFD_PIN_SCK;
    if (async && info->level == VFD_LEVEL_CMOS)
        high_at_rest |= VFD_PIN_SIN;
    info->idle_inputs = info->inputs & high_at_rest;
    info->msb_first = config->has_rs;
}

static void describe_model(struct config *config)
{
    const struct model *model = &config->model;
    vfd_info *info = &config->info;
    info->base = model->name;
    info->alias = model->alias;
    info->maker = model->maker;
    info->command_set = families[model->command_set].name;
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
        !vfd_properties_override(&config->model, request->overrides, request->override_count,
                                 error))
        return false;
    if (request->name)
        snprintf(config->info.name, sizeof config->info.name, "%s", request->name);
    if (!choose_link(config, request->link, error) ||
        !choose_level(config, request->level, error) ||
        !choose_baud(config, request->baud, error) || !choose_bus(config, request->bus, error))
        return false;
    if (request->self_test && !config->model.has_self_test)
        return vfd_strbuf_printf(error, "%s has no self-test jumper", config->info.name);

    wire_links(config);
    describe_pins(config);
    describe_model(config);
    config->glyphs = vfd_glyphs_new(request->glyphs, request->glyph_count);
    return config->glyphs || vfd_strbuf_printf(error, "out of memory");
}
