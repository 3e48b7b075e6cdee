/* The mistakes or the hints so far: a bounded list, in which a run of one fault is one entry. */
#ifndef EMU_DIAGNOSTICS_H
#define EMU_DIAGNOSTICS_H

#include "vfdemu.h"

enum { DIAG_LIST_SIZE = 64, DIAG_OPEN_GROUPS = 4 };

struct firmware_base;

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

void vfd_diag_report(struct firmware_base *base, struct diag_request request, const char *message);

/* A mistake in the command that takes up the bytes from `first` to `last`. */
void vfd_diag_mistake(struct firmware_base *base, const char *code, uint64_t first, uint64_t last,
                      const char *message);

/* Hints with the same key, or with none and the same message, are merged however far apart. */
void vfd_diag_hint(struct firmware_base *base, const char *code, uint64_t offset, const char *key,
                   const char *message);

vfd_diagnostics vfd_diag_get(const struct diag_list *list);

#endif
