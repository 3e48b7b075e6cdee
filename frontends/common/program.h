/* What every program of ours does around its command: starting, help, and ending. */
#ifndef FRONTENDS_COMMON_PROGRAM_H
#define FRONTENDS_COMMON_PROGRAM_H

#include "frontends/common/args/args.h"

enum { EXIT_UNMET = 1, EXIT_TROUBLE = 2 };

/* Returns the exit status. */
typedef int command_function(struct options *options, struct error *error);

/* What main() does before it parses, with the parsed command, and last. The end prints the error,
 * and returns the exit status. */
void program_start(void);
int program_run(const struct args_command *command, command_function *run, struct options *options,
                struct error *error);
int program_end(int status, struct error *error);

/* Becomes vfdemu-avr, which is at that path from this program's directory. It returns only if that
 * fails, and the second function then says how to get the program. */
void program_become_avr(const char *path, char **argv);
command_function program_lacks_avr;

/* frontends/sketch/ defines it, and is linked into vfdemu. */
command_function program_sketch;

#endif
