/* What --help prints. */
#ifndef CLI_SYNTAX_HELP_H
#define CLI_SYNTAX_HELP_H

#include "cli/syntax/syntax.h"

/* One command's help or, for NULL, the program's. */
void help_print(const struct command *command);

#endif
