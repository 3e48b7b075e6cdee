/* A trace played in a view, at its own pace and under the user's hand. */
#ifndef FRONTENDS_CLI_VIEW_THEATRE_H
#define FRONTENDS_CLI_VIEW_THEATRE_H

#include "frontends/cli/options.h"

/* All of `replay` when there is a view. It reads the trace through once, which writes the outputs,
 * and then shows it until the user leaves. */
bool view_replay(const char *path, const struct options *options, struct error *error);

#endif
