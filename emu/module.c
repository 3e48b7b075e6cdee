/* A module's life: creating it, saving and restoring it, and destroying it. */
#include <stdlib.h>
#include <string.h>

#include "emu/gu7000/firmware.h"
#include "emu/gu7806/firmware.h"
#include "emu/link/reset.h"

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
