/* vfdemu replay */
#include <stdlib.h>

#include "cli/commands.h"
#include "cli/outputs.h"
#include "cli/replay/player.h"
#include "cli/view/theatre.h"
#include "cli/view/view.h"

static bool play(struct player *player, struct outputs *outputs, vfd_time stop,
                 struct failure *failure)
{
    vfd *module = player_module(player);
    for (;;) {
        vfd_time sample = outputs_next_sample(outputs);
        vfd_time until = sample < stop ? sample : stop;
        enum player_result result = player_run(player, until, failure);
        if (result == PLAYER_FAILED || (result == PLAYER_ENDED && stop == VFD_NEVER))
            return result == PLAYER_ENDED;
        vfd_advance(module, until);
        if (until == stop)
            return true;
        outputs_sample(outputs);
    }
}

static bool play_to_outputs(struct player *player, const struct options *options,
                            struct failure *failure)
{
    struct outputs *outputs = outputs_open(options, player_module(player), failure);
    if (!outputs)
        return false;
    if (play(player, outputs, options->at, failure))
        return outputs_commit(outputs, failure);
    outputs_discard(outputs);
    return false;
}

int command_replay(struct options *options, struct failure *failure)
{
    const char *path = options->arguments[0];
    if (view_choose(options) != VIEW_NONE)
        return theatre_play(path, options, failure) ? EXIT_SUCCESS : EXIT_TROUBLE;

    struct player *player = player_open(path, options, false, failure);
    bool played = player && play_to_outputs(player, options, failure);
    player_close(player);
    return played ? EXIT_SUCCESS : EXIT_TROUBLE;
}
