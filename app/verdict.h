/* What is said of a host once it has ended, whether it was a capture, a firmware or a script. */
#ifndef APP_VERDICT_H
#define APP_VERDICT_H

#include "util/writer.h"
#include "vfdemu.h"

/* What is known of the host, beyond what the module saw. Only the name and the flow are needed. */
struct verdict_host {
    const char *name;
    vfd_flow flow;

    /* The line that a diagnostic is about. Without one, its offset is given. */
    uint64_t (*line_of)(const void *context, const vfd_diagnostic *diagnostic);
    const void *context;

    const char *setup_name;
    vfd_status after_setup; /* all zeros without one */

    bool is_live; /* it may have watched BUSY by a wire or a modem line, whatever the flow is */
    bool stopped_early;
    bool is_untimed;   /* its bytes went back to back, at the link's own pace */
    bool is_capture;   /* its times were fixed beforehand, so the module could not change them */
    bool may_see_busy; /* it read the status, or its capture has the BUSY line */
    vfd_time delayed;  /* the most that a byte went later than its capture says */
};

bool verdict_passes(const vfd *module);

/* The diagnostic that can explain the others, or NULL. */
const vfd_diagnostic *verdict_first_cause(const vfd *module);

/* One line for each mistake and hint. Those that can explain the others come first. */
void verdict_print_diagnostics(const vfd *module, const struct verdict_host *host,
                               struct writer *out);
void verdict_print_summary(const vfd *module, const struct verdict_host *host, struct writer *out);

#endif
