#include "emu/firmware.h"

#include <string.h>

void vfd_diag_report(struct firmware_base *base, struct diag_request request, const char *message)
{
    const vfd_diagnostic *diagnostic =
        add(&base->diagnostics[request.severity], &request, base->now, message);
    for (const vfd_listener *each = base->env->listeners; each; each = each->next)
        if (each->diagnostic)
            each->diagnostic(each->context, diagnostic);
}

void vfd_diag_mistake(struct firmware_base *base, const char *code, uint64_t first, uint64_t last,
                      const char *message)
{
    vfd_diag_report(
        base, (struct diag_request){code, VFD_MISTAKE, first, .length = last - first + 1}, message);
}

void vfd_diag_hint(struct firmware_base *base, const char *code, uint64_t offset, const char *key,
                   const char *message)
{
    vfd_diag_report(base,
                    (struct diag_request){code, VFD_HINT, offset, .continues = true, .key = key},
                    message);
}

void vfd_notify_step(struct firmware_base *base, struct input input, vfd_step step)
{
    step.offset = input.offset;
    step.action = input.action;
    step.value = input.value;
    step.time = base->now;
    for (const vfd_listener *each = base->env->listeners; each; each = each->next)
        if (each->step)
            each->step(each->context, &step);
}

void vfd_notify_reply(struct firmware_base *base, uint8_t byte)
{
    base->has_reply = true;
    base->reply = byte;
    for (const vfd_listener *each = base->env->listeners; each; each = each->next)
        if (each->reply)
            each->reply(each->context, byte);
}

size_t copy_list(void *to, size_t capacity, const void *from, size_t count, size_t item_size)
{
    if (capacity)
        memcpy(to, from, (count < capacity ? count : capacity) * item_size);
    return count;
}
