#include "tests/emu/fuzzing.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "tests/emu/reference.h"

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

static void inspect(const vfd *module)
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
    inspect(module);
    vfd_finish(module, VFD_NEVER);
    inspect(module);
    vfd_destroy(module);
}

bool fuzz_create_pair(struct fuzz_pair *pair, const uint8_t header[FUZZ_HEADER],
                      const char *command_set)
{
    pair->module = fuzz_create(header, command_set);
    if (!pair->module)
        return false;
    const uint8_t no_listener[] = {header[0] & 0x7F, header[1], header[2], header[3]};
    pair->reference = without_plain_row(fuzz_create(no_listener, command_set));
    pair->flow = header[0] & 0x40 ? VFD_FLOW_NONE : VFD_FLOW_WAIT;
    return true;
}

static void compare(const struct fuzz_pair *pair)
{
    const char *difference = first_difference(pair->module, pair->reference);
    if (difference) {
        fprintf(stderr, "The module differs from the reference:\n%s\n", difference);
        abort();
    }
}

void fuzz_send(const struct fuzz_pair *pair, const uint8_t *bytes, size_t count)
{
    if (vfd_send(pair->module, bytes, count, pair->flow, VFD_NEVER) !=
        send_singly(pair->reference, bytes, count, pair->flow, VFD_NEVER))
        abort();
    compare(pair);
}

void fuzz_end_pair(const struct fuzz_pair *pair)
{
    inspect(pair->module);
    vfd_finish(pair->module, VFD_NEVER);
    vfd_finish(pair->reference, VFD_NEVER);
    compare(pair);
    vfd_destroy(pair->reference);
    fuzz_end(pair->module);
}
