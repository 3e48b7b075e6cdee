/* The command line as two tables of plain data. The parser, --help, the man page and the bash
 * completion all read them. */
#ifndef FRONTENDS_COMMON_ARGS_ARGS_H
#define FRONTENDS_COMMON_ARGS_ARGS_H

#include "frontends/common/options.h"

enum command_id {
    COMMAND_RUN,
    COMMAND_SKETCH,
    COMMAND_AVR,
    COMMAND_REPLAY,
    COMMAND_DECODE,
    COMMAND_CHECK,
    COMMAND_CONVERT,
    COMMAND_CTL,
    COMMAND_DEMO,
    COMMAND_MODELS,
    COMMAND_FONT,
    COMMAND_COUNT,
    COMMAND_PYTHON = COMMAND_COUNT /* not the program's, but it shares the flags */
};

enum args_operands {
    OPERANDS_NONE,
    OPERANDS_PROGRAM,  /* anything, but only after -- */
    OPERANDS_SCRIPT,   /* a path, which ends the options, and its arguments */
    OPERANDS_TRACE,    /* exactly one */
    OPERANDS_FIRMWARE, /* exactly one */
    OPERANDS_SKETCH,   /* exactly one */
    OPERANDS_VERB,     /* a control verb, and its argument */
    OPERANDS_MODEL,    /* at most one */
    OPERANDS_WORD      /* at most one */
};

struct args_example {
    const char *purpose, *line;
};

struct args_command {
    const char *name, *synopsis, *summary, *description;
    enum args_operands operands;
    const char *const *words;        /* the first operand's choices, ending in NULL */
    struct args_example examples[4]; /* ending in an empty one; the first is for the general help */
};

struct args_flag {
    const char *heading; /* the same pointer for all the flags of a group */
    const char *name;
    const char *value; /* what to call it; FILE and PATH complete as paths, MODEL as models */
    unsigned commands; /* a bit for each command_id */
    const char *help;
    char letter;
    struct setting own; /* its field of struct options, unless it is one of the settings */
};

enum { FLAG_LIMIT = 96 };

extern const struct args_command args_commands[COMMAND_PYTHON + 1];
extern const struct args_flag args_flags[];
extern const size_t args_flag_count;
extern const char args_introduction[], args_exit_status[];

/* It may reorder argv, which must outlive the options. The command is left NULL only if the options
 * ask for the general help or the version. */
bool args_parse(int argc, char **argv, const struct args_command **command, struct options *options,
                struct error *error);

/* The same for a known command, whose word is argv[0]. */
bool args_parse_command(int argc, char **argv, const struct args_command *command,
                        struct options *options, struct error *error);

/* Refuses an output that would replace one of the inputs, or the recording. */
bool args_check_outputs(const struct args_command *command, const struct options *options,
                        struct error *error);

/* After that, the same for a file that is found later, as a model in a trace's header is. Give
 * it every file that a run is made from, since these are what --watch watches. */
bool args_check_input(const char *path, struct error *error);

/* For --watch, on every turn of the loop. It tells the user which one. */
struct file_watch;
bool args_input_has_changed(struct file_watch *watch);

/* What is typed before the command's name. */
static inline const char *args_prefix(const struct args_command *command)
{
    return command == &args_commands[COMMAND_PYTHON] ? "" : "vfdemu ";
}

/* One command's help or, for NULL, the program's. */
void args_print_help(const struct args_command *command);

/* Its description with the control verbs filled in, for free(); NULL if memory has run out. */
char *args_describe(const struct args_command *command);

/* How its value is read, and where it is stored. */
struct setting args_flag_setting(const struct args_flag *flag);
bool args_flag_store(const struct args_flag *flag, const char *text, struct options *options,
                     struct error *error);
bool args_flag_applies(const struct args_flag *flag, const struct args_command *command);

struct args_flag_label {
    char text[96];
};

/* As a reader sees it: "-m, --model MODEL" or "--flow wait|none". */
struct args_flag_label args_flag_label(const struct args_flag *flag);

#endif
