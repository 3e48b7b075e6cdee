/* The command line as two tables of plain data. The parser, --help, the man page and the bash
 * completion all read them. */
#ifndef FRONTENDS_CLI_ARGS_SYNTAX_H
#define FRONTENDS_CLI_ARGS_SYNTAX_H

#include "app/settings.h"

enum command_id {
    COMMAND_RUN,
    COMMAND_REPLAY,
    COMMAND_DECODE,
    COMMAND_CHECK,
    COMMAND_CONVERT,
    COMMAND_CTL,
    COMMAND_DEMO,
    COMMAND_MODELS,
    COMMAND_FONT,
    COMMAND_COUNT
};

enum operands {
    OPERANDS_NONE,
    OPERANDS_PROGRAM, /* anything, but only after -- */
    OPERANDS_TRACE,   /* exactly one */
    OPERANDS_VERB,    /* a word, and what it takes */
    OPERANDS_MODEL,   /* at most one */
    OPERANDS_WORD     /* at most one */
};

struct example {
    const char *purpose, *line;
};

struct command {
    const char *name, *synopsis, *summary, *description;
    enum operands operands;
    const char *const *words;   /* the first operand's choices, ending in NULL */
    struct example examples[4]; /* ending in an empty one; the first is for the general help */
};

struct flag {
    const char *heading; /* the same pointer for all the flags of a group */
    const char *name;
    const char *value; /* what to call it; FILE and PATH complete as paths, MODEL as models */
    unsigned commands; /* a bit for each command_id */
    const char *help;
    char letter;
    struct setting own; /* its field of struct options, unless it is one of the settings */
};

enum { FLAG_LIMIT = 64 };

extern const struct command syntax_commands[COMMAND_COUNT];
extern const struct flag syntax_flags[];
extern const size_t syntax_flag_count;
extern const char syntax_introduction[], syntax_exit_status[];

/* NULL if there is none of that name. */
const struct command *command_named(const char *name);

struct options;
struct setting flag_setting(const struct flag *flag);
bool flag_store(const struct flag *flag, const char *text, struct options *options,
                struct error *error);
bool flag_applies(const struct flag *flag, const struct command *command);

struct flag_label {
    char text[96];
};

/* As a reader sees it: "-m, --model MODEL" or "--flow wait|none". */
struct flag_label flag_label(const struct flag *flag);

#endif
