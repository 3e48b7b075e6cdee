/* Shared by advice.c, which chooses the suggestion, cause.c and wiring_faults.c. */
#ifndef APP_ADVICE_ADVICE_INTERNAL_H
#define APP_ADVICE_ADVICE_INTERNAL_H

#include "app/advice/advice.h"

/* A module as it is set and wired. */
struct hookup {
    vfd_info info;
    int64_t address;
    struct wires wires;
};

/* Says what is wrong on the bench, if `is` fails where `should_be` works. */
void cause_describe(const struct hookup *is, const struct hookup *should_be,
                    const struct line_names *lines, struct writer *out);

/* Reports `stuck-line` or `bus-width` to the module, if its bus has that fault. */
void wiring_faults_report(struct bench *bench, const struct wires *wires, vfd *module);

#endif
