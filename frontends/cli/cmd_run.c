/* vfdemu run: a live module behind a pseudo-terminal. */
#include "app/module_factory.h"
#include "frontends/cli/commands.h"
#include "frontends/cli/live/live.h"

int command_run(struct options *options, struct error *error)
{
    vfd *module = module_create(options, error);
    if (!module)
        return EXIT_TROUBLE;
    int status = live_run(options, module, NULL, error);
    vfd_destroy(module);
    return status;
}
