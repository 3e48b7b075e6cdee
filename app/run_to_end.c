#include "app/run_to_end.h"

#include "frontends/cli/outputs.h"

static bool play(struct player *player, struct outputs *outputs, vfd_time stop,
                 headless_hook *between, void *context, struct error *error)
{
    vfd *module = player_module(player);
    while (!between || between(context, error)) {
        vfd_time sample = outputs_next_sample(outputs);
        vfd_time until = sample < stop ? sample : stop;
        enum player_result result = player_step(player, until, error);
        if (result == PLAYER_FAILED || (result == PLAYER_ENDED && stop == VFD_NEVER))
            return result == PLAYER_ENDED;
        if (result == PLAYER_ENDED)
            vfd_advance(module, until);
        if (vfd_now(module) == stop) /* more may happen at that very time */
            return player_run(player, stop, error) != PLAYER_FAILED;
        if (vfd_now(module) == sample)
            outputs_sample(outputs);
    }
    return false;
}

bool play_headless_with(struct player *player, const struct options *options,
                        headless_hook *between, void *context, struct error *error)
{
    struct outputs *outputs = outputs_open(options, player_module(player), error);
    if (!outputs)
        return false;
    if (play(player, outputs, options->settings.at, between, context, error))
        return outputs_commit(outputs, error);
    outputs_discard(outputs);
    return false;
}

bool play_headless(struct player *player, const struct options *options, struct error *error)
{
    return play_headless_with(player, options, NULL, NULL, error);
}
