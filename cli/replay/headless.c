#include "cli/replay/headless.h"

#include "cli/outputs.h"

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

bool play_headless(struct player *player, const struct options *options, struct failure *failure)
{
    struct outputs *outputs = outputs_open(options, player_module(player), failure);
    if (!outputs)
        return false;
    if (play(player, outputs, options->at, failure))
        return outputs_commit(outputs, failure);
    outputs_discard(outputs);
    return false;
}
