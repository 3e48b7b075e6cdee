#include "tests/emu/fixture.h"

#include <stdio.h>
#include <string.h>

#include "tests/emu/reference.h"

vfd *make(vfd_config config)
{
    char error[VFD_MESSAGE_SIZE];
    vfd *module = vfd_create(&config, error);
    ck_assert_msg(module, "%s", error);
    const vfd_info *info = vfd_get_info(module);
    ck_assert_int_le(info->memory_width * info->height, MOST_DOTS);
    return module;
}

bool has_command_set(size_t model, const char *command_set)
{
    static const char *command_sets[MAX_MODELS];
    ck_assert_uint_lt(model, MAX_MODELS);
    if (!command_sets[model]) {
        vfd *module = make((vfd_config){.model = vfd_model_name(model)});
        command_sets[model] = strdup(vfd_get_info(module)->command_set);
        vfd_destroy(module);
    }
    return strcmp(command_sets[model], command_set) == 0;
}

const char *random_model(uint64_t *seed, const char *command_set)
{
    uint32_t count = 0, model;
    while (vfd_model_name(count))
        count++;
    do
        model = random_below(seed, count);
    while (!has_command_set(model, command_set));
    return vfd_model_name(model);
}

void play(vfd *module, const void *bytes, size_t count)
{
    ck_assert_uint_eq(vfd_send(module, bytes, count, VFD_FLOW_WAIT, VFD_NEVER), count);
    ck_assert(vfd_finish(module, VFD_NEVER));
}

static uint8_t column_byte(const uint8_t *dots, int width, int height, int row, int column)
{
    ck_assert_msg(row < height / 8 && column < width, "no row %d, column %d", row, column);
    int byte = 0;
    for (int y = row * 8; y < row * 8 + 8; y++)
        byte = byte << 1 | dots[y * width + column];
    return (uint8_t)byte;
}

uint8_t memory_byte(const vfd *module, int row, int column)
{
    uint8_t dots[MOST_DOTS];
    vfd_read_memory(module, dots);
    return column_byte(dots, vfd_get_info(module)->memory_width, vfd_get_info(module)->height, row,
                       column);
}

uint8_t glass_byte(const vfd *module, int row, int column)
{
    uint8_t dots[MOST_DOTS];
    vfd_read_glass(module, dots);
    return column_byte(dots, vfd_get_info(module)->width, vfd_get_info(module)->height, row,
                       column);
}

int lit_dots(const vfd *module)
{
    uint8_t dots[MOST_DOTS] = {0};
    vfd_read_glass(module, dots);
    int count = 0;
    for (size_t i = 0; i < sizeof dots; i++)
        count += dots[i];
    return count;
}

vfd_field field(const vfd *module, const char *key)
{
    vfd_field fields[64];
    size_t count = vfd_get_fields(module, fields, COUNT(fields));
    ck_assert_uint_le(count, COUNT(fields));
    for (size_t i = 0; i < count; i++)
        if (strcmp(fields[i].key, key) == 0)
            return fields[i];
    ck_abort_msg("no field %s", key);
    return fields[0];
}

const char *listed(const vfd *module, vfd_severity severity)
{
    static char list[64 * 48];
    vfd_diagnostics all = vfd_get_diagnostics(module, severity);
    char *end = list;
    for (size_t i = 0; i < all.count; i++)
        end += sprintf(end, " %s@%llu", all.items[i].code, (unsigned long long)all.items[i].offset);
    return all.count ? list + 1 : "none";
}

bool says(const vfd *module, const char *words)
{
    for (vfd_severity severity = VFD_MISTAKE; severity <= VFD_HINT; severity++) {
        vfd_diagnostics all = vfd_get_diagnostics(module, severity);
        for (size_t i = 0; i < all.count; i++)
            if (strstr(all.items[i].message, words))
                return true;
    }
    return false;
}

bool same_memory(const vfd *one, const vfd *other)
{
    uint8_t ones[MOST_DOTS] = {0}, others[MOST_DOTS] = {0};
    vfd_read_memory(one, ones);
    vfd_read_memory(other, others);
    return memcmp(ones, others, sizeof ones) == 0;
}

void expect_alike(const vfd *one, const vfd *other)
{
    const char *difference = first_difference(one, other);
    ck_assert_msg(!difference, "%s:\n%s", vfd_get_info(one)->name, difference ? difference : "");
}
