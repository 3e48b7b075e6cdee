#include "emu/diagnostics.h"

#include <stdio.h>
#include <string.h>

static bool joins(const struct fault_run *run, const struct fault *fault, const char *message)
{
    return run->diagnostic.count && run->key == fault->key &&
           (fault->continues || fault->offset <= run->end) &&
           (fault->key || strcmp(run->diagnostic.message, message) == 0);
}

static struct fault_run *find_run(struct journal *journal, const struct fault *fault,
                                  const char *message)
{
    for (uint64_t age = 1; age <= JOURNAL_RUNS; age++) {
        struct fault_run *run = &journal->runs[(journal->total - age) % JOURNAL_RUNS];
        if (joins(run, fault, message))
            return run;
    }
    return NULL;
}

static struct fault_run *start_run(struct journal *journal, const struct fault *fault,
                                   vfd_time time, const char *message)
{
    struct fault_run *run = &journal->runs[journal->total % JOURNAL_RUNS];
    *run = (struct fault_run){
        .diagnostic = {.severity = fault->severity, .offset = fault->offset, .time = time},
        .key = fault->key,
        .place = journal->total++,
    };
    snprintf(run->diagnostic.code, sizeof run->diagnostic.code, "%s", fault->code);
    snprintf(run->diagnostic.message, sizeof run->diagnostic.message, "%s", message);
    return run;
}

const vfd_diagnostic *journal_add(struct journal *journal, const struct fault *fault, vfd_time time,
                                  const char *message)
{
    struct fault_run *run = find_run(journal, fault, message);
    if (!run)
        run = start_run(journal, fault, time, message);
    run->diagnostic.count++;
    run->end = fault->offset + fault->length;
    if (run->place < JOURNAL_SIZE)
        journal->kept[run->place] = run->diagnostic;
    return &run->diagnostic;
}

vfd_diagnostics journal_list(const struct journal *journal)
{
    size_t count = journal->total < JOURNAL_SIZE ? (size_t)journal->total : JOURNAL_SIZE;
    return (vfd_diagnostics){journal->kept, count, journal->total - count};
}
