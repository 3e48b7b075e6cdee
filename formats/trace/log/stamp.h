/* The dates and times that a log puts before its bytes. */
#ifndef FORMATS_TRACE_LOG_STAMP_H
#define FORMATS_TRACE_LOG_STAMP_H

#include "formats/trace/tokenizer.h"

struct stamp {
    bool has_time, has_fraction;
    int64_t time;    /* from midnight, or from when the host started */
    int64_t days[2]; /* from 1970, with the day first and with the month first; 0 without a date */
};

/* A date, a clock or both; or a number of seconds such as 12.250 or 40 ms. Fills in what it finds.
 */
bool scan_stamp(const char **at, struct stamp *stamp);

#endif
