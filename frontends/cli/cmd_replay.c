/* vfdemu replay */
#include <stdlib.h>

#include "app/run_to_end.h"
#include "frontends/cli/commands.h"
#include "frontends/cli/view/theatre.h"
#include "frontends/cli/view/view.h"

int command_replay(struct options *options, struct failure *failure)
{
    const char *path = options->arguments[0];
    if (view_choose(options) != VIEW_NONE)
        return theatre_play(path, options, failure) ? EXIT_SUCCESS : EXIT_TROUBLE;

    struct player *player = player_open(path, options, false, failure);
    bool played = player && play_headless(player, options, failure);
    player_close(player);
    return played ? EXIT_SUCCESS : EXIT_TROUBLE;
}
