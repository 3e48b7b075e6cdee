/* Mistakes and hints, in bounded lists. Repeats of one fault are grouped into one entry. */
#ifndef EMU_DIAGNOSTICS_H
#define EMU_DIAGNOSTICS_H

#include "emu/strbuf.h"

enum { DIAG_LIST_SIZE = 64, DIAG_OPEN_GROUPS = 4 };

struct firmware_base;

struct diag_request {
    const char *code;
    vfd_severity severity;
    uint64_t offset;
    uint64_t length; /* a repeat that starts within so many bytes joins this group */
    bool continues;  /* it joins an earlier group, however far back that is */
    const char *key; /* the same pointer marks a repeat; if NULL, the same message does */
};

#define MISTAKE(code, offset, ...) ((struct diag_request){code, VFD_MISTAKE, offset, __VA_ARGS__})

/* A hint joins an earlier one of its kind, however far apart they are. */
#define HINT(code, offset, kind)                                                                   \
    ((struct diag_request){code, VFD_HINT, offset, .continues = true, .key = (kind)})

/* A diagnostic whose count may still grow. Several stay open, as faults often alternate. */
struct diag_group {
    vfd_diagnostic diagnostic;
    const char *key;
    uint64_t end;
    uint64_t index; /* in `kept`; past its end if the list was full */
};

struct diag_list {
    uint64_t total;
    struct diag_group groups[DIAG_OPEN_GROUPS];
    vfd_diagnostic kept[DIAG_LIST_SIZE];
};

PRINTF_LIKE(3)
void vfd_diag_report(struct firmware_base *base, struct diag_request request, const char *format,
                     ...);

/* Counts the fault if its key shows it to be a repeat, which needs no message. vfd_diag_report()
 * does this too; call it first only where the message's arguments are costly. */
bool vfd_diag_repeat(struct firmware_base *base, const struct diag_request *request);

/* If there are no diagnostics yet, those that follow are provisional: listeners get them only once
 * they are confirmed. Confirming and withdrawing do nothing at other times. */
void vfd_diag_begin_provisional(struct firmware_base *base);
void vfd_diag_confirm(struct firmware_base *base);
void vfd_diag_withdraw(struct firmware_base *base);

/* A mistake in the command that takes up the bytes from `first` to `last`. */
#define vfd_diag_mistake(base, code, first, last, ...)                                             \
    vfd_diag_report(base, MISTAKE(code, first, .length = (last) - (first) + 1), __VA_ARGS__)

/* A mistake in the command that a firmware is parsing, with a message as for printf. */
#define report_command_error(self, code, ...)                                                      \
    vfd_diag_mistake(&(self)->base, code, (self)->parser.start, (self)->parser.offset, __VA_ARGS__)

#define vfd_diag_hint(base, code, offset, kind, ...)                                               \
    vfd_diag_report(base, HINT(code, offset, kind), __VA_ARGS__)

#endif
