/* Turns what a module has made of its pins into events that have the same effect without them, so
 * that a recording or a conversion gets the verdict of its original. */
#ifndef APP_WIRE_COPY_H
#define APP_WIRE_COPY_H

#include "formats/trace/event.h"

/* Set the first three, and zero the rest. */
struct wire_copy {
    const vfd *module;
    void (*write)(void *context, struct trace_event event); /* moments are in the module's time */
    void *context;

    bool has_bytes, holds_reset;
    vfd_time duration; /* that a replay will give to a byte on a clocked link */
};

/* For a transfer that came from the pins. */
void wire_copy_transfer(struct wire_copy *copy, const vfd_transfer *transfer);

/* Copies a diagnostic, unless the bytes will cause it again. */
void wire_copy_diagnostic(struct wire_copy *copy, const vfd_diagnostic *diagnostic);

void wire_copy_end(struct wire_copy *copy);

#endif
