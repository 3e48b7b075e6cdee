/* vfdemu replay */
#include <stdlib.h>

#include "app/run_to_end.h"
#include "frontends/cli/commands.h"
#include "frontends/cli/view/theatre.h"
#include "frontends/cli/view/view.h"

int command_replay(struct options *options, struct error *error)
{
    const char *path = options->arguments[0];
    if (view_choose(options) != VIEW_NONE)
        return view_replay(path, options, error) ? EXIT_SUCCESS : EXIT_TROUBLE;

    struct player *player = player_open(path, options, false, error);
    bool played = player && play_headless(player, options, error);
    player_close(player);
    return played ? EXIT_SUCCESS : EXIT_TROUBLE;
}
