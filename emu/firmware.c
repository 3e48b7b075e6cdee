#include "emu/firmware.h"

#include <string.h>

void board_report(struct board *board, struct fault fault, const char *message)
{
    const vfd_diagnostic *diagnostic =
        journal_add(&board->journals[fault.severity], &fault, board->now, message);
    for (const vfd_listener *each = board->around->listeners; each; each = each->next)
        if (each->diagnostic)
            each->diagnostic(each->context, diagnostic);
}

void board_mistake(struct board *board, const char *code, uint64_t first, uint64_t last,
                   const char *message)
{
    board_report(board, (struct fault){code, VFD_MISTAKE, first, .length = last - first + 1},
                 message);
}

void board_hint(struct board *board, const char *code, uint64_t offset, const char *key,
                const char *message)
{
    board_report(board, (struct fault){code, VFD_HINT, offset, .continues = true, .key = key},
                 message);
}

void board_step(struct board *board, struct input input, vfd_step step)
{
    step.offset = input.offset;
    step.action = input.action;
    step.value = input.value;
    step.time = board->now;
    for (const vfd_listener *each = board->around->listeners; each; each = each->next)
        if (each->step)
            each->step(each->context, &step);
}

void board_reply(struct board *board, uint8_t byte)
{
    board->has_reply = true;
    board->reply = byte;
    for (const vfd_listener *each = board->around->listeners; each; each = each->next)
        if (each->reply)
            each->reply(each->context, byte);
}

size_t copy_list(void *to, size_t capacity, const void *from, size_t count, size_t item_size)
{
    if (capacity)
        memcpy(to, from, (count < capacity ? count : capacity) * item_size);
    return count;
}
