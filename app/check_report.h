/* What `check` found, for people and editors or as JSON. */
#ifndef APP_CHECK_REPORT_H
#define APP_CHECK_REPORT_H

#include "app/line_map.h"
#include "app/trace_setup.h"
#include "render/frame.h"
#include "util/writer.h"

struct report {
    const struct capture *capture;
    const struct locator *locator;
    const char *expect; /* the picture's path, or NULL */
    struct frame_diff difference;
};

bool report_passes(const struct report *report);
void report_print(const struct report *report, struct writer *out);
bool report_print_json(const struct report *report, struct writer *out, struct error *error);

#endif
