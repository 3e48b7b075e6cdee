/* A module's model, jumpers and fonts. Only the link can change once it is created. */
#ifndef EMU_CONFIG_H
#define EMU_CONFIG_H

#include "emu/glyphs.h"
#include "emu/model.h"
#include "emu/strbuf.h"

struct link_ops;

/* The pins and the speed of one link, on one module. */
struct link_wiring {
    vfd_pins data;      /* the inputs that carry its bytes */
    vfd_pins handshake; /* its other inputs */
    vfd_pins idle_high; /* the inputs that are high at rest */
    vfd_pins outputs;
    vfd_time byte_time; /* from one byte of vfd_send() to the next */
    bool msb_first;
    bool has_fixed_rate; /* otherwise the host's clock sets the rate */
};

/* For bytes that have no times, on a clocked link: the fastest that a NAGP1250AB takes (§6.6). */
#define CLOCKED_BYTE_TIME (50 * VFD_US)

enum { DEFAULT_I2C_ADDRESS = 0x50 };
enum { SERIAL_LINK, PARALLEL_LINK, LINK_KINDS }; /* a bool `parallel` also indexes these */

struct config {
    struct model model;
    vfd_info info;
    const struct link_ops *links[LINK_KINDS]; /* those that are listened to; either may be NULL */
    struct link_wiring wiring[LINK_KINDS];
    bool self_test;
    int buffer_size, i2c_address;
    size_t busy_level; /* BUSY is high with so many bytes waiting, or with any work if 0 */
    vfd_time byte_time, sample_period;
    struct glyph_set *glyphs;
};

/* On success the caller must free() the glyphs. */
bool vfd_config_resolve(struct config *config, const vfd_config *request, struct strbuf *error);

/* link/links.c: checks the link, level, baud and bus against the model, and wires the links. */
bool vfd_link_configure(struct config *config, const vfd_config *request, struct strbuf *error);

/* Sets all that follows from the link, which the model must have. */
void vfd_link_wire(struct config *config, vfd_link link);

/* Room for the state of any serial link, or of any parallel one. */
size_t vfd_link_state_size(bool parallel);

/* properties.c. Overriding also checks that the model it makes is a possible one. */
bool vfd_properties_override(struct config *config, const vfd_config *request,
                             struct strbuf *error);
uint64_t vfd_properties_fingerprint(const struct config *config);

#endif
