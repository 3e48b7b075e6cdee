/* Reading a flag's value into its field. */
#ifndef CLI_SYNTAX_VALUE_H
#define CLI_SYNTAX_VALUE_H

#include "cli/options.h"
#include "cli/syntax/syntax.h"

/* `text` is NULL for a switch; otherwise it must outlive the options. */
bool value_store(const struct flag *flag, const char *text, struct options *options,
                 struct failure *failure);

#endif
