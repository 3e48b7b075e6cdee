/* Reading a flag's value into its field. */
#ifndef FRONTENDS_CLI_ARGS_VALUE_H
#define FRONTENDS_CLI_ARGS_VALUE_H

#include "frontends/cli/args/syntax.h"
#include "frontends/cli/options.h"

/* `text` is NULL for a switch; otherwise it must outlive the options. */
bool value_store(const struct flag *flag, const char *text, struct options *options,
                 struct error *error);

#endif
