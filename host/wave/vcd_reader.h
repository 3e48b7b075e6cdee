/* Value Change Dumps, as simulators and logic analysers write them, read as levels on the pins. */
#ifndef HOST_WAVE_VCD_READER_H
#define HOST_WAVE_VCD_READER_H

#include "host/trace/reader.h"

extern const struct trace_format vcd_format;

#endif
