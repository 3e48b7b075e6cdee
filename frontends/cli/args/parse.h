/* From argv to a command and its options. */
#ifndef FRONTENDS_CLI_ARGS_PARSE_H
#define FRONTENDS_CLI_ARGS_PARSE_H

#include "frontends/cli/args/syntax.h"
#include "frontends/cli/options.h"

/* It may reorder argv, which must outlive the options. The command is left NULL only if the options
 * ask for the general help or the version. */
bool parse_command_line(int argc, char **argv, const struct command **command,
                        struct options *options, struct error *error);

#endif
