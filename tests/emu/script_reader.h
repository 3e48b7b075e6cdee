/* Reads a test script. Besides blank lines and # comments, it holds only cases:
 *
 *     == title
 *     on NAME...
 *     VERB ARGUMENTS
 *     ...
 *
 * A NAME is a built-in model, or a command set (gu7000, gu7806) for every model that has it. It may
 * have a * for any characters, and -NAME takes those models out again. A further `on` line
 * starts afresh under the same title. */
#ifndef TESTS_EMU_SCRIPT_READER_H
#define TESTS_EMU_SCRIPT_READER_H

#include "tests/emu/fixture.h"

struct run;

struct verb {
    const char *name;
    /* An action must be followed by an assertion, before a restart or the end of its case. */
    enum { ACTION, ASSERTION, RESTART } kind;
    const char *pattern; /* a POSIX extended regular expression for all of its arguments */
    const char *(*run)(struct run *run, const char *arguments);
};

struct script_case {
    bool runs_on[MAX_MODELS]; /* by the index of vfd_model_name() */
    size_t step_count;
    struct step {
        const struct verb *verb;
        const char *arguments;
        int line;
    } steps[128];
};

struct script {
    size_t case_count;
    struct script_case cases[256];
    int line; /* the last that was read */
};

/* Returns NULL, or what is wrong at script->line. The script points into the text, which is cut
 * into lines. The verbs end with one that has no name. */
const char *script_read(struct script *script, char *text, const struct verb *verbs);

#endif
