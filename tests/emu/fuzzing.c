#include "tests/emu/fuzzing.h"

#include <stdlib.h>
#include <string.h>

static void read_step(void *context, const vfd_step *step)
{
    *(size_t *)context += step->detail ? strlen(step->detail) : 0;
}

static void read_pins(void *context, vfd_time time, vfd_pins inputs, vfd_pins outputs)
{
    *(size_t *)context += time + inputs + outputs;
}

static vfd_override choose_override(const vfd *module, uint8_t which, uint8_t value)
{
    vfd_property properties[128];
    size_t count = vfd_get_properties(module, properties, 128);
    const vfd_property *property = &properties[which % count];
    int64_t wanted = value == 0xFF ? property->max : property->min + value;
    return (vfd_override){property->key, which & 0x80 ? wanted : property->value};
}

static size_t model_index(const uint8_t header[FUZZ_HEADER])
{
    size_t count = 1;
    while (vfd_model_name(count))
        count++;
    return ((header[0] & 0x7FU) + (header[1] & 0x80U)) % count;
}

vfd *fuzz_create(const uint8_t header[FUZZ_HEADER], const char *command_set)
{
    static size_t sink;
    static vfd_listener listener = {.context = &sink, .step = read_step, .pins = read_pins};
    vfd_config config = {.model = vfd_model_name(model_index(header)),
                         .link = (vfd_link)(header[1] & 3      ? header[1] & 3
                                            : header[2] & 0x40 ? VFD_LINK_SPI + (header[2] & 1)
                                                               : 0),
                         .bus = header[1] & 4 ? VFD_BUS_I80 : VFD_BUS_DEFAULT,
                         .baud = header[1] & 8 ? 38400 : 0,
                         .cold = header[1] & 16,
                         .self_test = header[1] >> 5 == 7};
    vfd *module = vfd_create(&config, NULL);
    if (!module)
        return NULL;
    bool wanted = !command_set || strcmp(vfd_get_info(module)->command_set, command_set) == 0;
    vfd_override override = choose_override(module, header[2], header[3]);
    vfd_destroy(module);

    config.overrides = &override;
    config.override_count = 1;
    module = wanted ? vfd_create(&config, NULL) : NULL;
    if (module && header[0] & 0x80)
        vfd_add_listener(module, &listener);
    return module;
}

void fuzz_inspect(const vfd *module)
{
    const vfd_info *info = vfd_get_info(module);
    uint8_t *glass = malloc((size_t)info->width * (size_t)info->height);
    uint8_t *memory = malloc((size_t)info->memory_width * (size_t)info->height);
    vfd_field fields[32];
    vfd_window windows[5];
    vfd_typesetting typesetting;
    vfd_read_glass(module, glass);
    vfd_read_memory(module, memory);
    vfd_get_fields(module, fields, 32);
    vfd_get_windows(module, windows, 5);
    vfd_get_typesetting(module, &typesetting);
    vfd_port_levels(module);
    if (vfd_next_change(module) <= vfd_now(module) ||
        vfd_get_status(module).buffered > vfd_get_status(module).buffer_size)
        abort();
    free(glass);
    free(memory);
}

void fuzz_end(vfd *module)
{
    fuzz_inspect(module);
    vfd_finish(module, VFD_NEVER);
    fuzz_inspect(module);
    vfd_destroy(module);
}
