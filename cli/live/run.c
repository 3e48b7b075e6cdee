/* vfdemu run: a live module behind a pseudo-terminal. */
#include "cli/commands.h"
#include "cli/live/live.h"
#include "cli/module.h"

int command_run(struct options *options, struct failure *failure)
{
    vfd *module = module_create(options, failure);
    if (!module)
        return EXIT_TROUBLE;
    int status = live_run(options, module, NULL, failure);
    vfd_destroy(module);
    return status;
}
