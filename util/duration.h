/* Times as people write them: 1.5s, 20ms, 300us. */
#ifndef UTIL_DURATION_H
#define UTIL_DURATION_H

#include "util/error.h"
#include "vfdemu.h"

/* Reads a decimal number and its unit (ns, us, ms, s, min or h), exact to the nanosecond. The
 * failure quotes nothing and names no place: the caller adds that. */
bool duration_parse(const char *text, vfd_time *time, struct error *error);

struct duration_text {
    char text[32];
};

/* Rounded, in the unit that suits it: "781.25us". duration_parse() reads it back. */
struct duration_text duration_format(vfd_time time);

/* Every nanosecond of it, in seconds: "0.00078125s". */
struct duration_text duration_format_exact(vfd_time time);

#endif
