/* Records a module's wires as a Value Change Dump: what the host drives, and BUSY. Pin changes are
 * written as they came; for bytes, the host's waveform is drawn. */
#ifndef FORMATS_TRACE_VCD_WRITER_H
#define FORMATS_TRACE_VCD_WRITER_H

#include "util/writer.h"
#include "vfdemu.h"

struct vcd_writer;

/* Call before the first byte; the link may still be selected. Returns NULL if memory has run out.
 * The stream stays the caller's, and so does noticing its errors. */
struct vcd_writer *vcd_writer_open(struct writer *out, vfd *module);

/* Writes what is left, up to the module's time, and frees the writer. It must come before the
 * stream is closed and the module is destroyed. */
void vcd_writer_close(struct vcd_writer *writer);

#endif
