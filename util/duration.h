/* Times as people write them: 1.5s, 20ms, 300us. */
#ifndef UTIL_DURATION_H
#define UTIL_DURATION_H

#include <stdint.h>

#include "util/error.h"

/* Times are in nanoseconds, as the library's vfd_time is. */
#define DURATION_US UINT64_C(1000)
#define DURATION_MS (1000 * DURATION_US)
#define DURATION_SECOND (1000 * DURATION_MS)
#define DURATION_LIMIT (DURATION_SECOND * 3600 * 24 * 365 * 250) /* as VFD_TIME_LIMIT */
#define DURATION_NEVER UINT64_MAX                                /* as VFD_NEVER */

/* Reads a decimal number and its unit (ns, us, ms, s, min or h), exact to the nanosecond. The
 * error does not quote the text or say where it came from: the caller adds that. */
bool duration_parse(const char *text, uint64_t *time, struct error *error);

struct duration_text {
    char text[32];
};

/* Rounded, in the unit that suits it: "781.25us". duration_parse() reads it back. */
struct duration_text duration_format(uint64_t time);

/* Unrounded, in seconds: "0.00078125s". */
struct duration_text duration_format_exact(uint64_t time);

#endif
