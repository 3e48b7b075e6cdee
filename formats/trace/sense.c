#include "formats/trace/sense.h"

#include <ctype.h>

struct trial {
    size_t commands, sensible;
    bool is_mistaken; /* the current command */
};

static void take_diagnostic(void *context, const vfd_diagnostic *diagnostic)
{
    struct trial *trial = context;
    trial->is_mistaken |= diagnostic->severity == VFD_MISTAKE;
}

static void take_step(void *context, const vfd_step *step)
{
    struct trial *trial = context;
    size_t length = (size_t)(step->offset - step->command_offset) + 1;
    if (step->role == VFD_ROLE_TEXT) {
        trial->sensible += isprint(step->value) != 0;
    } else if (step->last && step->name && step->role != VFD_ROLE_PADDING && !trial->is_mistaken) {
        trial->sensible += length;
        trial->commands += length > 1;
    }
    trial->is_mistaken &= !step->last;
}

struct sense sense_of(const uint8_t *bytes, size_t count)
{
    struct trial trial = {0};
    vfd_listener listener = {.context = &trial, .step = take_step, .diagnostic = take_diagnostic};
    vfd *module = vfd_create(NULL, NULL);
    if (module) {
        vfd_add_listener(module, &listener);
        vfd_send(module, bytes, count, VFD_FLOW_WAIT, VFD_TIME_LIMIT);
        vfd_finish(module, VFD_TIME_LIMIT);
        vfd_destroy(module);
    }
    size_t share = count ? 100 * trial.sensible / count : 0;
    return (struct sense){share >= 60 ? trial.commands : 0, share};
}
