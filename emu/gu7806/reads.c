/* Reads: on the bus, or with FEh and FFh on a serial link (§6.1.3, §6.1.4, §6.4). */
#include "emu/gu7806/internal.h"

/* §5.2.2. */
#define STATUS_READ_DELAY (40 * VFD_US)

uint8_t vfd_gu7806_peek(const struct firmware_base *base, bool rs)
{
    const struct gu7806 *self = (const struct gu7806 *)base;
    if (!rs)
        return (uint8_t)self->lcd.address;
    return self->read_source == READ_RAM ? vfd_gu7806_lcd_peek(&self->lcd)
                                         : vfd_gu7806_port_peek(self);
}

void vfd_gu7806_note_status_read(struct firmware_base *base, uint64_t offset)
{
    static const char key[] = "early status read";
    const struct gu7806 *self = (const struct gu7806 *)base;
    if (self->function_set_at == VFD_NEVER ||
        base->now - self->function_set_at >= STATUS_READ_DELAY)
        return;
    vfd_diag_report(base, MISTAKE("timing-violation", offset, .key = key),
                    "the status was read %s after a function set, but must not be for 40 us; wait "
                    "that long instead of polling BUSY",
                    vfd_strbuf_time(base->now - self->function_set_at).text);
}

void vfd_gu7806_reply(struct firmware_base *base, uint8_t byte)
{
    log_byte(&((struct gu7806 *)base)->replies, byte);
    vfd_notify_reply(base, byte);
}

void vfd_gu7806_read_data(struct gu7806 *self)
{
    uint8_t byte = vfd_gu7806_peek(&self->base, true);
    if (self->read_source == READ_RAM)
        vfd_gu7806_advance_address(self);
    else
        vfd_gu7806_port_end_read(self);
    self->read_source = READ_RAM;
    vfd_gu7806_reply(&self->base, byte);
}

void vfd_gu7806_read_address(struct gu7806 *self)
{
    vfd_gu7806_reply(&self->base, vfd_gu7806_peek(&self->base, false));
}
