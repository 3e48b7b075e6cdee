/* vfdemu run: a module whose host is whatever writes to its ports. */
#include "app/module_factory.h"
#include "frontends/cli/commands.h"
#include "frontends/common/environment.h"
#include "frontends/common/live/live.h"

int command_run(struct options *options, struct error *error)
{
    vfd *module = module_create(&options->settings, &system_environment, error);
    if (!module)
        return EXIT_TROUBLE;
    int status = live_run(options, module, NULL, error);
    vfd_destroy(module);
    return status;
}
