/* The mistakes or the hints so far: a bounded list, in which a run of one fault is one entry. */
#ifndef EMU_DIAGNOSTICS_H
#define EMU_DIAGNOSTICS_H

#include "vfdemu.h"

enum { DIAG_LIST_SIZE = 64, DIAG_OPEN_GROUPS = 4 };

struct diag_request {
    const char *code;
    vfd_severity severity;
    uint64_t offset;
    uint64_t length; /* a repeat that starts within so many bytes joins the run */
    bool continues;  /* it joins the run however far back that is */
    const char *key; /* faults are alike if this pointer is; if NULL, if their messages are */
};

/* A diagnostic that may still grow. Several are open at once, as faults often take turns. */
struct diag_group {
    vfd_diagnostic diagnostic;
    const char *key;
    uint64_t end;
    uint64_t index; /* in the list, which may be too short for it */
};

struct diag_list {
    uint64_t total;
    struct diag_group groups[DIAG_OPEN_GROUPS];
    vfd_diagnostic kept[DIAG_LIST_SIZE];
};

/* Returns the diagnostic that the fault has made or joined. */
const vfd_diagnostic *add(struct diag_list *list, const struct diag_request *request,
                                  vfd_time time, const char *message);

vfd_diagnostics vfd_diag_get(const struct diag_list *list);

#endif
