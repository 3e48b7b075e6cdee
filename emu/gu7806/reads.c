/* What the host reads: on the bus, or with FEh and FFh on a serial link (§6.1.3, §6.1.4, §6.4). */
#include <string.h>

#include "emu/gu7806/internal.h"

/* §5.2.2. */
#define STATUS_EMBARGO (40 * VFD_US)

uint8_t peek(const struct board *board, bool rs)
{
    const struct gu7806 *self = (const struct gu7806 *)board;
    if (!rs)
        return (uint8_t)self->lcd.address;
    return self->read_source == READ_RAM ? lcd_peek(&self->lcd) : port_peek(self);
}

void note_status_read(struct board *board, uint64_t offset)
{
    static const char key[] = "early status read";
    const struct gu7806 *self = (const struct gu7806 *)board;
    if (self->function_set_at == VFD_NEVER || board->now - self->function_set_at >= STATUS_EMBARGO)
        return;
    struct phrase message = {0};
    say(&message, "the status was read ");
    say_time(&message, board->now - self->function_set_at);
    say(&message, " after a function set, but must not be for 40 us; wait that long instead of "
                  "polling BUSY");
    board_report(board, (struct fault){"timing-violation", VFD_MISTAKE, offset, .key = key},
                 message.text);
}

/* When the list is full, its older half goes. */
static void reply(struct gu7806 *self, uint8_t byte)
{
    if (self->reply_count == KEPT_REPLIES) {
        self->reply_count /= 2;
        memcpy(self->replies, self->replies + self->reply_count, self->reply_count);
    }
    self->replies[self->reply_count++] = byte;
    board_reply(&self->board, byte);
}

void read_data(struct gu7806 *self)
{
    uint8_t byte = peek(&self->board, true);
    if (self->read_source == READ_RAM)
        lcd_move_on(self);
    else
        port_end_read(self);
    self->read_source = READ_RAM;
    reply(self, byte);
}

void read_address(struct gu7806 *self)
{
    reply(self, peek(&self->board, false));
}
