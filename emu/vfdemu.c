/* The public functions that create a module, take its snapshots and look at it. */
#include <stdlib.h>
#include <string.h>

#include "emu/link/internal.h"

const char *vfd_version(void)
{
    return VFD_VERSION;
}

/* Takes over the configuration's glyphs, even if it fails. */
static vfd *allocate(const struct config *config)
{
    size_t capacity = 1;
    while (capacity < (size_t)config->model.handshake.buffer_size)
        capacity *= 2;
    vfd *module = calloc(1, sizeof *module + capacity * sizeof *module->buffer);
    if (!module) {
        free(config->glyphs);
        return NULL;
    }
    module->env.config = *config;
    if (!config->info.base)
        module->env.config.info.base = module->env.config.model.name;
    module->firmware = config->model.firmware;
    module->fingerprint = vfd_properties_fingerprint(&module->env.config);
    module->buffer_mask = capacity - 1;
    module->base = calloc(1, module->firmware->size(&config->model));
    module->link_states[SERIAL_LINK] = calloc(1, vfd_link_state_size(SERIAL_LINK));
    module->link_states[PARALLEL_LINK] = calloc(1, vfd_link_state_size(PARALLEL_LINK));
    if (!module->base || !module->link_states[SERIAL_LINK] || !module->link_states[PARALLEL_LINK]) {
        vfd_destroy(module);
        return NULL;
    }
    module->base->env = &module->env;
    return module;
}

vfd *vfd_create(const vfd_config *config, char error[VFD_MESSAGE_SIZE])
{
    static const vfd_config defaults;
    struct strbuf why = {0};
    struct config resolved;
    vfd *module = NULL;
    if (vfd_config_resolve(&resolved, config ? config : &defaults, &why) &&
        !(module = allocate(&resolved)))
        vfd_strbuf_add(&why, "out of memory");
    if (module)
        vfd_link_power_on(module, config && config->cold);
    else if (error)
        memcpy(error, why.text, sizeof why.text);
    return module;
}

void vfd_destroy(vfd *module)
{
    if (!module)
        return;
    free(module->env.config.glyphs);
    free(module->link_states[SERIAL_LINK]);
    free(module->link_states[PARALLEL_LINK]);
    free(module->base);
    free(module);
}

/* ---- Snapshots ---- */

/* A snapshot is these parts as they lie in memory. */
enum { PART_COUNT = 7 };

struct part {
    void *start;
    size_t size;
};

static struct part part_of(const vfd *module, int index)
{
    const struct part parts[PART_COUNT] = {
        {(void *)&module->fingerprint, sizeof module->fingerprint},
        {(void *)&module->env.config.info.link, sizeof module->env.config.info.link},
        {(void *)&module->link, sizeof module->link},
        {(void *)module->buffer, (module->buffer_mask + 1) * sizeof *module->buffer},
        {module->link_states[SERIAL_LINK], vfd_link_state_size(SERIAL_LINK)},
        {module->link_states[PARALLEL_LINK], vfd_link_state_size(PARALLEL_LINK)},
        {module->base, module->firmware->size(&module->env.config.model)},
    };
    return parts[index];
}

size_t vfd_snapshot_size(const vfd *module)
{
    size_t size = 0;
    for (int i = 0; i < PART_COUNT; i++)
        size += part_of(module, i).size;
    return size;
}

void vfd_save(const vfd *module, void *snapshot)
{
    char *next = snapshot;
    for (int i = 0; i < PART_COUNT; i++) {
        struct part part = part_of(module, i);
        memcpy(next, part.start, part.size);
        next += part.size;
    }
}

bool vfd_restore(vfd *module, const void *snapshot, size_t size)
{
    if (size != vfd_snapshot_size(module) ||
        memcmp(snapshot, &module->fingerprint, sizeof module->fingerprint) != 0)
        return false;
    const char *next = snapshot;
    for (int i = 0; i < PART_COUNT; i++) {
        struct part part = part_of(module, i);
        memcpy(part.start, next, part.size);
        next += part.size;
    }
    module->base->env = &module->env;
    vfd_link_wire(&module->env.config, module->env.config.info.link);
    return true;
}

vfd *vfd_copy(const vfd *module)
{
    struct config config = module->env.config;
    if (config.info.base == module->env.config.model.name)
        config.info.base = NULL; /* or it would point into the original */
    config.glyphs = vfd_glyphs_copy(config.glyphs);
    vfd *copy = config.glyphs ? allocate(&config) : NULL;
    if (!copy)
        return NULL;
    for (int i = 0; i < PART_COUNT; i++)
        memcpy(part_of(copy, i).start, part_of(module, i).start, part_of(module, i).size);
    copy->base->env = &copy->env;
    return copy;
}

/* ---- Looking at a module ---- */

const vfd_info *vfd_get_info(const vfd *module)
{
    return &module->env.config.info;
}

vfd_status vfd_get_status(const vfd *module)
{
    const struct link *link = &module->link;
    vfd_status status = {
        .busy = is_busy(module),
        .idle = !link->executing && link->due[EVENT_ARRIVAL] == VFD_NEVER &&
                link->due[EVENT_RX_END] == VFD_NEVER,
        .received = link->received,
        .lost = link->lost - module->base->forgiven_lost,
        .buffered = link->buffered,
        .peak_buffered = link->peak_buffered,
        .buffer_size = (size_t)module->env.config.buffer_size,
        .waited = link->waited,
        .link_free = time_max(link->free_at, module->base->now),
    };
    module->firmware->get_status(module->base, &status);
    status.power &= module->base->now >= link->dark_until;
    return status;
}

void vfd_read_glass(const vfd *module, uint8_t *dots)
{
    module->firmware->read_glass(module->base, dots);
}

void vfd_read_memory(const vfd *module, uint8_t *dots)
{
    module->firmware->read_memory(module->base, dots);
}

void vfd_get_typesetting(const vfd *module, vfd_typesetting *typesetting)
{
    *typesetting = (vfd_typesetting){0};
    module->firmware->get_typesetting(module->base, typesetting);
    for (int code = 0; code <= 0xFF; code++)
        typesetting->characters[code] = vfd_get_character(module, (uint8_t)code);
}

uint32_t vfd_get_character(const vfd *module, uint8_t code)
{
    return module->firmware->get_character(module->base, code);
}

size_t vfd_get_fields(const vfd *module, vfd_field *fields, size_t capacity)
{
    return module->firmware->get_fields(module->base, fields, capacity);
}

size_t vfd_get_windows(const vfd *module, vfd_window *windows, size_t capacity)
{
    const struct firmware_ops *firmware = module->firmware;
    return firmware->get_windows ? firmware->get_windows(module->base, windows, capacity) : 0;
}

size_t vfd_get_commands(const vfd *module, vfd_command *commands, size_t capacity)
{
    size_t count = 0;
    for (vfd_command command; module->firmware->get_command(module->base, count, &command); count++)
        if (count < capacity)
            commands[count] = command;
    return count;
}

size_t vfd_get_glyphs(const vfd *module, vfd_glyph *glyphs, size_t capacity)
{
    size_t count = 0;
    for (enum font_size size = 0; size < FONT_SIZE_COUNT; size++)
        if (module->firmware->font_sizes >> size & 1)
            count = vfd_glyphs_list(module->env.config.glyphs, size, glyphs, count, capacity);
    return count;
}

vfd_diagnostics vfd_get_diagnostics(const vfd *module, vfd_severity severity)
{
    const struct diag_list *list = &module->base->diagnostics[severity == VFD_HINT];
    size_t count = list->total < DIAG_LIST_SIZE ? (size_t)list->total : DIAG_LIST_SIZE;
    return (vfd_diagnostics){list->kept, count, list->total - count};
}

const vfd_diagnostic *vfd_get_cause(const vfd *module, const vfd_diagnostic *diagnostic)
{
    const struct diag_list *lists = module->base->diagnostics, *own = &lists[diagnostic->severity];
    diag_id cause = own->causes[diagnostic - own->kept];
    if (cause == NO_DIAGNOSTIC || cause == CAUSE_UNDECIDED)
        return NULL;
    return &lists[(cause - 1) / DIAG_LIST_SIZE].kept[(cause - 1) % DIAG_LIST_SIZE];
}

uint64_t vfd_count_consequences(const vfd *module, const vfd_diagnostic *diagnostic)
{
    const struct diag_list *list = &module->base->diagnostics[diagnostic->severity];
    return list->consequences[diagnostic - list->kept];
}

void vfd_report(vfd *module, const char *code, uint64_t offset, const char *message)
{
    vfd_diag_confirm(module->base); /* so that listeners hear of it, and no reset withdraws it */
    vfd_diag_mistake(module->base, code, offset, offset, "%s", message);
}

void vfd_report_hint(vfd *module, const char *code, uint64_t offset, const char *message)
{
    vfd_diag_confirm(module->base);
    vfd_diag_hint(module->base, code, offset, NULL, "%s", message);
}

/* ---- The port, on a module that has one ---- */

void vfd_port_drive(vfd *module, uint8_t lines, uint8_t levels)
{
    if (module->firmware->port)
        module->firmware->port->drive(module->base, lines, levels);
}

uint8_t vfd_port_levels(const vfd *module)
{
    return module->firmware->port ? module->firmware->port->levels(module->base) : 0;
}

void vfd_port_send(vfd *module, uint8_t byte, bool corrupt)
{
    if (module->firmware->port)
        module->firmware->port->receive(module->base, byte, corrupt);
}
