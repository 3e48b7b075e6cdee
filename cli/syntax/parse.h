/* From argv to a command and its options. */
#ifndef CLI_SYNTAX_PARSE_H
#define CLI_SYNTAX_PARSE_H

#include "cli/options.h"
#include "cli/syntax/syntax.h"

/* It may reorder argv, which must outlive the options. The command is left NULL only if the options
 * ask for the general help or the version. */
bool parse_command_line(int argc, char **argv, const struct command **command,
                        struct options *options, struct failure *failure);

#endif
