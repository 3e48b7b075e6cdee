#include "tests/emu/fixture.h"

#include <stdio.h>
#include <string.h>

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

static bool same_dots(const vfd *one, const vfd *other, void (*read)(const vfd *, uint8_t *))
{
    uint8_t ones[MOST_DOTS] = {0}, others[MOST_DOTS] = {0};
    read(one, ones);
    read(other, others);
    return memcmp(ones, others, sizeof ones) == 0;
}

bool same_memory(const vfd *one, const vfd *other)
{
    return same_dots(one, other, vfd_read_memory);
}

static void write_fields(FILE *out, const vfd *module)
{
    vfd_field fields[64];
    size_t count = vfd_get_fields(module, fields, COUNT(fields));
    ck_assert_uint_le(count, COUNT(fields));
    for (const vfd_field *each = fields; each < fields + count; each++) {
        fprintf(out, "%s %lld %s", each->key, (long long)each->number,
                each->word ? each->word : "");
        for (int i = 0; each->bytes && i < each->number; i++)
            fprintf(out, "%02X", each->bytes[i]);
        fputc('\n', out);
    }
}

static void write_diagnostics(FILE *out, vfd_diagnostics all)
{
    for (const vfd_diagnostic *each = all.items; each < all.items + all.count; each++)
        fprintf(out, "%s@%llu x%llu at %llu: %s\n", each->code, (unsigned long long)each->offset,
                (unsigned long long)each->count, (unsigned long long)each->time, each->message);
    fprintf(out, "and %llu more\n", (unsigned long long)all.omitted);
}

static void describe(const vfd *module, char *text, size_t size)
{
    FILE *out = fmemopen(text, size, "w");
    vfd_status s = vfd_get_status(module);
    const uint64_t counts[] = {vfd_now(module), vfd_next_change(module), s.received, s.lost,
                               s.buffered,      s.peak_buffered,         s.waited,   s.link_free};
    for (size_t i = 0; i < COUNT(counts); i++)
        fprintf(out, "%llu ", (unsigned long long)counts[i]);
    fprintf(out, "%d %d %d %g %d,%d %d\n", s.busy, s.idle, s.power, s.brightness, s.cursor_x,
            s.cursor_y, s.view_x);
    write_fields(out, module);
    write_diagnostics(out, vfd_get_diagnostics(module, VFD_MISTAKE));
    write_diagnostics(out, vfd_get_diagnostics(module, VFD_HINT));
    ck_assert_int_lt(ftell(out), (long)size - 1);
    fclose(out);
}

void expect_alike(const vfd *one, const vfd *other)
{
    static char ones[1 << 17], others[1 << 17];
    describe(one, ones, sizeof ones);
    describe(other, others, sizeof others);
    size_t line = 0;
    for (size_t i = 0; ones[i] && ones[i] == others[i]; i++)
        line = ones[i] == '\n' ? i + 1 : line;
    ck_assert_msg(strcmp(ones, others) == 0, "%s:\n%.200s\nbut\n%.200s", vfd_get_info(one)->name,
                  ones + line, others + line);
    ck_assert(same_memory(one, other));
    ck_assert(same_dots(one, other, vfd_read_glass));
}
