/* The command line as two tables of plain data. The parser, --help, the man page and the bash
 * completion all read them. */
#ifndef FRONTENDS_CLI_ARGS_SYNTAX_H
#define FRONTENDS_CLI_ARGS_SYNTAX_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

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

/* What a flag takes, and so the type of its field in struct options. */
enum flag_kind {
    FLAG_SWITCH, /* bool */
    FLAG_TEXT,   /* a string; one of `words`, if there are any */
    FLAG_LIST,   /* struct option_list, of the same */
    FLAG_ENUM,   /* an enum, in which the first of `words` is `least` */
    FLAG_NUMBER, /* 32 bits, from `least` to `most` */
    FLAG_TIME,   /* vfd_time, from `least` */
    FLAG_FACTOR  /* double, from 1 / `most` to `most` */
};

struct flag {
    const char *heading; /* the same pointer for all the flags of a group */
    const char *name;
    const char *value; /* what to call it; FILE and PATH complete as paths, MODEL as models */
    unsigned commands; /* a bit for each command_id */
    enum flag_kind kind;
    size_t field;
    const char *help;
    char letter;
    const char *const *words; /* ending in NULL */
    uint32_t least, most;
};

enum { FLAG_LIMIT = 64 };

extern const struct command syntax_commands[COMMAND_COUNT];
extern const struct flag syntax_flags[];
extern const size_t syntax_flag_count;
extern const char syntax_introduction[], syntax_exit_status[];

/* NULL if there is none of that name. */
const struct command *command_named(const char *name);

bool flag_applies(const struct flag *flag, const struct command *command);

struct flag_label {
    char text[96];
};

/* As a reader sees it: "-m, --model MODEL" or "--flow wait|none". */
struct flag_label flag_label(const struct flag *flag);

#endif
