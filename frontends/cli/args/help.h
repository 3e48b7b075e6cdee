/* What --help prints. */
#ifndef FRONTENDS_CLI_ARGS_HELP_H
#define FRONTENDS_CLI_ARGS_HELP_H

#include "frontends/cli/args/syntax.h"

/* One command's help or, for NULL, the program's. */
void help_print(const struct command *command);

#endif
