/* What `check` found, for people and editors or as JSON. */
#ifndef CLI_REPLAY_REPORT_H
#define CLI_REPLAY_REPORT_H

#include "cli/replay/capture.h"
#include "cli/replay/difference.h"
#include "cli/replay/locator.h"

struct report {
    const struct capture *capture;
    const struct locator *locator;
    const char *expect; /* the picture's path, or NULL */
    struct difference difference;
};

bool report_passes(const struct report *report);
void report_print(const struct report *report, FILE *out);
bool report_print_json(const struct report *report, FILE *out, struct failure *failure);

#endif
