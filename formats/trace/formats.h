/* The formats, and how they are told apart. */
#ifndef FORMATS_TRACE_FORMATS_H
#define FORMATS_TRACE_FORMATS_H

#include "formats/trace/reader.h"

extern const struct trace_format raw_format, notation_format, vcd_format, hex_format, code_format,
    dump_format, csv_format, sigrok_format, socat_format, strace_format, jpnevulator_format,
    spy_format;

/* By --format, the file's ending or its content. Gives NULL for a --format that is unknown. */
const struct trace_format *format_choose(struct reader *reader);

#endif
