/* A module's life: creating it, saving and restoring it, and destroying it. */
#include <stdlib.h>
#include <string.h>

#include "emu/config.h"
#include "emu/link/internal.h"

static const struct firmware *const firmwares[] = {
    [GU7000] = &gu7000_firmware,
    [GU7806] = &gu7806_firmware,
};

const char *vfd_version(void)
{
    return VFD_VERSION;
}

const char *vfd_model_name(size_t index)
{
    return index < model_count ? models[index].name : NULL;
}

static vfd *allocate(const struct setup *setup)
{
    size_t places = 1;
    while (places < (size_t)setup->buffer_size)
        places *= 2;
    const struct firmware *firmware = firmwares[setup->model.command_set];
    vfd *module = calloc(1, sizeof *module + places * sizeof *module->buffer);
    struct board *board = calloc(1, firmware->size(&setup->model));
    if (!module || !board) {
        free(setup->typeface);
        free(module);
        free(board);
        return NULL;
    }
    module->around.setup = *setup;
    module->firmware = firmware;
    module->buffer_mask = places - 1;
    module->board = board;
    board->around = &module->around;
    return module;
}

vfd *vfd_create(const vfd_config *config, char error[VFD_MESSAGE_SIZE])
{
    static const vfd_config defaults;
    struct phrase why = {0};
    struct setup setup;
    vfd *module = NULL;
    if (setup_from_config(&setup, config ? config : &defaults, &why) &&
        !(module = allocate(&setup)))
        say(&why, "out of memory");
    if (module)
        reset_power_on(module, config && config->cold);
    else if (error)
        memcpy(error, why.text, sizeof why.text);
    return module;
}

void vfd_destroy(vfd *module)
{
    if (!module)
        return;
    free(module->around.setup.typeface);
    free(module->board);
    free(module);
}

/* A snapshot is a fingerprint, then these parts as they lie in memory. */
enum { PART_COUNT = 3 };

struct part {
    void *start;
    size_t size;
};

static struct part part_of(const vfd *module, int index)
{
    const struct part parts[PART_COUNT] = {
        {(void *)&module->link, sizeof module->link},
        {(void *)module->buffer, (module->buffer_mask + 1) * sizeof *module->buffer},
        {module->board, module->firmware->size(&module->around.setup.model)},
    };
    return parts[index];
}

/* Tells configurations apart, and processes too: the state points into the library's tables. */
static uint64_t fingerprint(const vfd *module)
{
    const struct setup *setup = &module->around.setup;
    const vfd_info *info = &setup->info;
    const uint64_t facts[] = {(uintptr_t)info->base, info->link, info->level, info->bus, info->baud,
                              setup->self_test};
    vfd_property properties[128];
    size_t count = vfd_get_properties(module, properties, COUNT(properties));
    uint64_t hash = 0;
    for (size_t i = 0; i < COUNT(facts) + count; i++) {
        hash ^= i < COUNT(facts) ? facts[i] : (uint64_t)properties[i - COUNT(facts)].value;
        hash = (hash ^ hash >> 29) * UINT64_C(0x100000001B3);
    }
    return hash;
}

size_t vfd_snapshot_size(const vfd *module)
{
    size_t size = sizeof(uint64_t);
    for (int i = 0; i < PART_COUNT; i++)
        size += part_of(module, i).size;
    return size;
}

void vfd_save(const vfd *module, void *snapshot)
{
    uint64_t mark = fingerprint(module);
    char *next = (char *)memcpy(snapshot, &mark, sizeof mark) + sizeof mark;
    for (int i = 0; i < PART_COUNT; i++) {
        struct part part = part_of(module, i);
        memcpy(next, part.start, part.size);
        next += part.size;
    }
}

bool vfd_restore(vfd *module, const void *snapshot, size_t size)
{
    uint64_t mark = fingerprint(module);
    if (size != vfd_snapshot_size(module) || memcmp(snapshot, &mark, sizeof mark) != 0)
        return false;
    const char *next = (const char *)snapshot + sizeof mark;
    for (int i = 0; i < PART_COUNT; i++) {
        struct part part = part_of(module, i);
        memcpy(part.start, next, part.size);
        next += part.size;
    }
    module->board->around = &module->around;
    return true;
}

/* ---- Looking at a module ---- */

const vfd_info *vfd_get_info(const vfd *module)
{
    return &module->around.setup.info;
}

vfd_status vfd_get_status(const vfd *module)
{
    const struct link *link = &module->link;
    vfd_status status = {
        .busy = is_busy(module),
        .idle = !link->executing && link->due[EVENT_ARRIVAL] == VFD_NEVER &&
                link->due[EVENT_STOP_BIT] == VFD_NEVER,
        .received = link->received,
        .lost = link->lost,
        .buffered = link->buffered,
        .peak_buffered = link->peak_buffered,
        .buffer_size = (size_t)module->around.setup.buffer_size,
        .waited = link->waited,
        .link_free = time_max(link->free_at, module->board->now),
    };
    module->firmware->get_status(module->board, &status);
    return status;
}

void vfd_read_glass(const vfd *module, uint8_t *dots)
{
    module->firmware->read_glass(module->board, dots);
}

void vfd_read_memory(const vfd *module, uint8_t *dots)
{
    module->firmware->read_memory(module->board, dots);
}

void vfd_get_typesetting(const vfd *module, vfd_typesetting *typesetting)
{
    *typesetting = (vfd_typesetting){0};
    module->firmware->get_typesetting(module->board, typesetting);
}

size_t vfd_get_fields(const vfd *module, vfd_field *fields, size_t capacity)
{
    return module->firmware->get_fields(module->board, fields, capacity);
}

size_t vfd_get_windows(const vfd *module, vfd_window *windows, size_t capacity)
{
    const struct firmware *firmware = module->firmware;
    return firmware->get_windows ? firmware->get_windows(module->board, windows, capacity) : 0;
}

size_t vfd_get_properties(const vfd *module, vfd_property *properties, size_t capacity)
{
    return properties_list(&module->around.setup.model, properties, capacity);
}

size_t vfd_get_glyphs(const vfd *module, vfd_glyph *glyphs, size_t capacity)
{
    size_t count = 0;
    for (enum font_size size = 0; size < FONT_SIZE_COUNT; size++)
        if (module->firmware->font_sizes >> size & 1)
            count = typeface_list(module->around.setup.typeface, size, glyphs, count, capacity);
    return count;
}

vfd_diagnostics vfd_get_diagnostics(const vfd *module, vfd_severity severity)
{
    return journal_list(&module->board->journals[severity == VFD_HINT]);
}
