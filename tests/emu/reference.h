/* A module that takes no shortcut for speed, to hold the others to. */
#ifndef TESTS_EMU_REFERENCE_H
#define TESTS_EMU_REFERENCE_H

#include "vfdemu.h"

/* From now on the module writes every character the general way, never through `plain_row`. */
vfd *without_plain_row(vfd *module);

/* As vfd_send(), but a byte at a time, which never takes link/fast_path.c. */
size_t send_singly(vfd *module, const uint8_t *bytes, size_t count, vfd_flow flow, vfd_time until);

/* Compares the times, status, fields, windows, diagnostics, memory and glass of two modules of one
 * model. Returns the first difference in words, which last until the next call, or NULL. */
const char *first_difference(const vfd *one, const vfd *other);

#endif
