/* Looking at a module, which never changes it. */
#include "emu/board/properties.h"
#include "emu/link/busy.h"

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
        .link_free = later(link->free_at, module->board->now),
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
