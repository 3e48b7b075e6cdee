/* The table of links, and the jumpers that choose among them. */
#include "emu/link/internal.h"

extern const struct link_ops vfd_async_link, vfd_sync_link, vfd_parallel_link, vfd_spi_link,
    vfd_i2c_link;

/* A model's default is the first that it has. */
static const struct link_ops *const link_table[] = {
    [VFD_LINK_ASYNC] = &vfd_async_link,       [VFD_LINK_SYNC] = &vfd_sync_link,
    [VFD_LINK_PARALLEL] = &vfd_parallel_link, [VFD_LINK_SPI] = &vfd_spi_link,
    [VFD_LINK_I2C] = &vfd_i2c_link,
};

const char *vfd_link_name(vfd_link link)
{
    size_t count = sizeof link_table / sizeof link_table[0];
    return link && (size_t)link < count ? link_table[link]->name : NULL;
}

const char *vfd_level_name(vfd_level level)
{
    return level == VFD_LEVEL_CMOS ? "cmos" : level == VFD_LEVEL_RS232 ? "rs232" : NULL;
}

static bool is_fitted(const struct config *config, vfd_link link)
{
    return vfd_link_name(link) && link_table[link]->is_fitted(&config->model.links);
}

/* The link itself, unless it is the default and the model has any. */
static vfd_link resolve_default(const struct config *config, vfd_link wanted)
{
    for (vfd_link link = VFD_LINK_DEFAULT + 1; !wanted && vfd_link_name(link); link++)
        if (is_fitted(config, link))
            return link;
    return wanted;
}

static bool choose_link(struct config *config, vfd_link wanted, struct strbuf *error)
{
    config->info.link = resolve_default(config, wanted);
    if (is_fitted(config, config->info.link))
        return true;
    struct strbuf available = {0};
    for (vfd_link link = VFD_LINK_DEFAULT + 1; vfd_link_name(link); link++)
        if (is_fitted(config, link))
            vfd_strbuf_add_item(&available, 0, vfd_link_name(link));
    if (!available.length)
        return vfd_strbuf_add(error, "the model has no link; set \"has_async_cmos\" or another");
    return vfd_strbuf_add(error, "%s has no %s link; it has %s", config->info.name,
                          vfd_link_name(wanted) ? vfd_link_name(wanted) : "such", available.text);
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
    return vfd_strbuf_add(error, "%s has no async link at that level; it has %s", config->info.name,
                          cmos ? "cmos" : "rs232");
}

static bool choose_baud(struct config *config, uint32_t baud, struct strbuf *error)
{
    static const uint32_t bauds[] = {9600, 19200, 38400, 115200};
    const struct capabilities *capabilities = capabilities_of(config);
    struct strbuf available = {0};
    config->info.baud = baud ? baud : capabilities->default_baud;
    for (size_t i = 0; i < COUNT(bauds) && bauds[i] <= capabilities->fastest_baud; i++) {
        if (bauds[i] == config->info.baud)
            return true;
        vfd_strbuf_add(&available, "%s%u", i ? ", " : "", bauds[i]);
    }
    return vfd_strbuf_add(error, "%s has no jumper for %u baud; it has %s", config->info.name, baud,
                          available.text);
}

static bool choose_bus(struct config *config, vfd_bus wanted, struct strbuf *error)
{
    const vfd_bus *buses = capabilities_of(config)->buses;
    struct strbuf available = {0};
    config->info.bus = wanted ? wanted : buses[0];
    for (const vfd_bus *bus = buses; *bus; bus++) {
        if (*bus == config->info.bus)
            return true;
        vfd_strbuf_add_item(&available, 0, vfd_bus_name(*bus));
    }
    return vfd_strbuf_add(error, "%s has no such bus; it has %s%s", config->info.name,
                          available.text,
                          buses[0] == VFD_BUS_I80 && !buses[1] ? " (/WR and /RD)" : "");
}

/* GU140X32F-7003B §8.1.2. */
static bool check_address(const struct config *config, struct strbuf *error)
{
    int address = config->i2c_address;
    if (address == 0x50 || address == 0x51 || address == 0x70 || address == 0x71)
        return true;
    return vfd_strbuf_add(error,
                          "%s has no jumpers for the I2C address %02X; it has 50, 51, 70, 71",
                          config->info.name, address);
}

static void listen_if_fitted(struct config *config, const struct link_ops *link)
{
    if (!link->is_fitted(&config->model.links))
        return;
    struct link_wiring wiring = config->wiring[link->parallel] = link->wiring(config);
    config->links[link->parallel] = link;
    config->info.inputs |= wiring.data | wiring.handshake;
    config->info.idle_inputs |= wiring.idle_high;
    config->info.outputs |= wiring.outputs;
}

void vfd_link_wire(struct config *config, vfd_link link)
{
    const struct capabilities *capabilities = capabilities_of(config);
    vfd_info *info = &config->info;
    const struct link_ops *selected = link_table[link];
    info->link = link;
    info->inputs = info->idle_inputs = VFD_PIN_RESET_N;
    info->outputs = 0;
    memset(config->links, 0, sizeof config->links);
    memset(config->wiring, 0, sizeof config->wiring);
    listen_if_fitted(config, selected);
    if (selected->parallel)
        listen_if_fitted(config, link_table[capabilities->serial_beside_bus]);
    else if (!(capabilities->links_without_bus >> info->link & 1))
        listen_if_fitted(config, link_table[VFD_LINK_PARALLEL]);

    bool unbuffered = capabilities->unbuffered_links >> info->link & 1;
    config->buffer_size = unbuffered ? 0 : config->model.handshake.buffer_size;
    int margin = config->model.handshake.busy_margin;
    config->busy_level = margin ? (size_t)max(config->buffer_size - margin, 0) : 0;
    config->byte_time = config->wiring[selected->parallel].byte_time;
    info->link_inputs = config->wiring[selected->parallel].data;
    info->msb_first = config->wiring[SERIAL_LINK].msb_first || capabilities->msb_first;
}

bool vfd_link_configure(struct config *config, const vfd_config *request, struct strbuf *error)
{
    if (!choose_link(config, request->link, error) ||
        !choose_level(config, request->level, error) ||
        !choose_baud(config, request->baud, error) || !choose_bus(config, request->bus, error) ||
        !check_address(config, error))
        return false;
    vfd_link_wire(config, config->info.link);
    return true;
}

/* ---- Selecting a link later ---- */

size_t vfd_link_state_size(bool parallel)
{
    size_t size = 0;
    for (vfd_link link = VFD_LINK_DEFAULT + 1; vfd_link_name(link); link++)
        if (link_table[link]->parallel == parallel && link_table[link]->state_size > size)
            size = link_table[link]->state_size;
    return size;
}

bool vfd_has_link(const vfd *module, vfd_link link)
{
    return is_fitted(&module->env.config, resolve_default(&module->env.config, link));
}

bool vfd_select_link(vfd *module, vfd_link link)
{
    struct config *config = &module->env.config;
    link = resolve_default(config, link);
    if (link == config->info.link)
        return true;
    if (!is_fitted(config, link) || module->link.received ||
        module->link.due[EVENT_ARRIVAL] != VFD_NEVER)
        return false;
    vfd_link_wire(config, link);
    vfd_link_restart_links(module);
    if (module->firmware->on_link_selected)
        module->firmware->on_link_selected(module->base);
    vfd_link_notify_pins(module, true);
    return true;
}
