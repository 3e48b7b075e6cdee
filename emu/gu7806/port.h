/* The port: the serial connector's seven lines, under the control of a host on the bus (§6.3). */
#ifndef EMU_GU7806_PORT_H
#define EMU_GU7806_PORT_H

#include "emu/gu7806/gu7806.h"

void port_reset(struct port *port);

/* A byte has been on the wire for its time. */
void port_end_transfer(struct board *board);

/* The device's side, as in the public header. */
void port_drive(struct board *board, uint8_t lines, uint8_t levels);
uint8_t port_levels(const struct board *board);
void port_receive(struct board *board, uint8_t byte, bool corrupt);

/* The host's read after F5h or F7h: its value, then its side effects. */
uint8_t port_peek(const struct gu7806 *self);
void port_end_read(struct gu7806 *self);

/* Instructions. */
void port_configure(struct gu7806 *self);
void port_ask_status(struct gu7806 *self);
void port_ask_data(struct gu7806 *self);
void port_out(struct gu7806 *self);
void port_begin_buffer(struct gu7806 *self);
void port_take_buffer(struct gu7806 *self, uint8_t byte);

#endif
