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
    uint64_t facts;  /* unless 0, all that the message depends on; a repeat has the same */
    bool may_follow; /* it would come of reading data as text and commands */
};

#define MISTAKE(code, offset, ...) ((struct diag_request){code, VFD_MISTAKE, offset, __VA_ARGS__})

/* A hint joins an earlier one of its kind, however far apart they are. */
#define HINT(code, offset, kind)                                                                   \
    ((struct diag_request){code, VFD_HINT, offset, .continues = true, .key = (kind)})

/* A diagnostic whose count may still grow. Several stay open, as faults often alternate. */
struct diag_group {
    vfd_diagnostic diagnostic;
    const char *key;
    uint64_t facts, end;
    uint64_t index; /* in `kept`; past its end if the list was full */
};

/* A kept diagnostic, as 1 + its index + DIAG_LIST_SIZE * its severity. */
typedef uint8_t diag_id;
enum { NO_DIAGNOSTIC, CAUSE_UNDECIDED = 0xFF };

struct diag_list {
    uint64_t total;
    uint64_t undecided, undecided_from; /* how many may be consequences, and from which index */
    diag_id causes[DIAG_LIST_SIZE];
    uint64_t consequences[DIAG_LIST_SIZE];
    struct diag_group groups[DIAG_OPEN_GROUPS];
    vfd_diagnostic kept[DIAG_LIST_SIZE];
};

PRINTF_LIKE(3)
void vfd_diag_report(struct firmware_base *base, struct diag_request request, const char *format,
                     ...);

/* Wording is slow, and garbage has a fault every few bytes. This reports a fault that has a key if
 * it needs no new message: it is a repeat, or has the facts of a recent one, or nobody would read
 * it. vfd_diag_report() does this too; call it first where the message is built in pieces. */
bool vfd_diag_report_unworded(struct firmware_base *base, const struct diag_request *request);

/* Adds a number to a request's facts, which are a hash. The result is never 0. */
static inline uint64_t with_fact(uint64_t facts, int number)
{
    return ((facts ^ facts >> 29) + 2 * (uint64_t)number + 1) * UINT64_C(0x9E3779B97F4A7C15) | 1;
}

/* Makes one diagnostic the cause of all that have come since the first call, and `may_follow`. */
void vfd_diag_begin_consequences(struct firmware_base *base);
void vfd_diag_blame(struct firmware_base *base, diag_id cause);

/* If there are no diagnostics yet, those that follow are provisional: listeners get them only once
 * they are confirmed. Confirming and withdrawing do nothing at other times. */
void vfd_diag_begin_provisional(struct firmware_base *base);
void vfd_diag_confirm(struct firmware_base *base);
void vfd_diag_withdraw(struct firmware_base *base);

/* A mistake in the command that takes up the bytes from `first` to `last`. */
#define vfd_diag_mistake(base, code, first, last, ...)                                             \
    vfd_diag_report(base, MISTAKE(code, first, .length = (last) - (first) + 1), __VA_ARGS__)

/* A mistake in the command that a firmware is parsing. */
#define COMMAND_ERROR(self, code, ...)                                                             \
    MISTAKE(code, (self)->parser.start, (self)->parser.offset - (self)->parser.start + 1,          \
            .may_follow = true, __VA_ARGS__)

/* Reports one, with a message as for printf. */
#define report_command_error(self, code, ...)                                                      \
    vfd_diag_report(&(self)->base, COMMAND_ERROR(self, code, .key = NULL), __VA_ARGS__)

#define vfd_diag_hint(base, code, offset, kind, ...)                                               \
    vfd_diag_report(base, HINT(code, offset, kind), __VA_ARGS__)

#endif
