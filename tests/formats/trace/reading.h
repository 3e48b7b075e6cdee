/* What the readers' tests share: a trace read from memory, and told back as text. */
#ifndef TESTS_TRACE_READING_H
#define TESTS_TRACE_READING_H

#include "tests/formats/trace/feeder.h"
#include "tests/support/suite.h"

struct reading {
    const char *text;
    const char *events; /* such as "@0.5s 1B 40 !reset"; NULL if the trace is to be refused */
    const char *says;   /* part of the failure, or of the notes; NULL if there are to be none */
    struct trace_options options;
};

/* Holds it to this as it is, with CRLF and a byte-order mark, and in UTF-16. */
void expect_reading(const struct reading *reading);

#endif
