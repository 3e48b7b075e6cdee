/* The mistakes or the hints so far: a bounded list, in which a run of one fault is one entry. */
#ifndef EMU_DIAGNOSTICS_H
#define EMU_DIAGNOSTICS_H

#include "vfdemu.h"

enum { JOURNAL_SIZE = 64, JOURNAL_RUNS = 4 };

struct fault {
    const char *code;
    vfd_severity severity;
    uint64_t offset;
    uint64_t length; /* a repeat that starts within so many bytes joins the run */
    bool continues;  /* it joins the run however far back that is */
    const char *key; /* faults are alike if this pointer is; if NULL, if their messages are */
};

/* A diagnostic that may still grow. Several are open at once, as faults often take turns. */
struct fault_run {
    vfd_diagnostic diagnostic;
    const char *key;
    uint64_t end;
    uint64_t place; /* in the list, which may be too short for it */
};

struct journal {
    uint64_t total;
    struct fault_run runs[JOURNAL_RUNS];
    vfd_diagnostic kept[JOURNAL_SIZE];
};

/* Returns the diagnostic that the fault has made or joined. */
const vfd_diagnostic *journal_add(struct journal *journal, const struct fault *fault, vfd_time time,
                                  const char *message);

vfd_diagnostics journal_list(const struct journal *journal);

#endif
