/* A module's diagnostics, printed on standard error as they happen, without flooding it. */
#ifndef FRONTENDS_CLI_DIAGNOSTIC_PRINTER_H
#define FRONTENDS_CLI_DIAGNOSTIC_PRINTER_H

#include "vfdemu.h"

struct diagnostic_printer {
    vfd *module;
    vfd_listener listener;
    uint64_t allowance; /* how many more may be printed now */
    vfd_time refilled_at;
    uint64_t withheld;
};

/* It must not move between the two. Ending one that is all zeros does nothing. */
void diagnostic_printer_begin(struct diagnostic_printer *printer, vfd *module);
void diagnostic_printer_end(struct diagnostic_printer *printer);

#endif
