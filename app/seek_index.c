#include "app/seek_index.h"

#include <stdlib.h>

#include "app/run_to_end.h"

enum { MAX_CHECKPOINTS = 256, FIRST_SPACING = 4096, MAX_FLAGS = 65536 };

struct checkpoint {
    vfd_time time;
    struct journal journal;
    struct player_mark *mark;
};

struct reel {
    struct player *player;
    vfd *module;
    struct journal journal;
    vfd_listener journal_listener;
    vfd_time length;
    struct checkpoint *checkpoints[MAX_CHECKPOINTS];
    size_t checkpoint_count;
    uint64_t events, spacing, due; /* work is counted in events and bytes */
    struct flag flags[MAX_FLAGS];
    size_t flag_count;
};

/* ---- Reading it through ---- */

static void free_checkpoint(struct checkpoint *checkpoint)
{
    if (checkpoint)
        free(checkpoint->mark);
    free(checkpoint);
}

static bool add_checkpoint(struct reel *reel, struct failure *failure)
{
    struct checkpoint *checkpoint = malloc(sizeof *checkpoint);
    if (!checkpoint || !(checkpoint->mark = player_mark(reel->player))) {
        free(checkpoint);
        return error_set(failure, "out of memory");
    }
    checkpoint->time = vfd_now(reel->module);
    checkpoint->journal = reel->journal;
    reel->checkpoints[reel->checkpoint_count++] = checkpoint;
    return true;
}

static void drop_every_other_checkpoint(struct reel *reel)
{
    reel->checkpoint_count /= 2;
    for (size_t i = 0; i < reel->checkpoint_count; i++) {
        free_checkpoint(reel->checkpoints[2 * i + 1]);
        reel->checkpoints[i] = reel->checkpoints[2 * i];
    }
}

static bool keep_checkpoints(void *context, struct failure *failure)
{
    struct reel *reel = context;
    uint64_t work = reel->events++ + vfd_get_status(reel->module).received;
    if (work < reel->due)
        return true;
    if (reel->checkpoint_count == MAX_CHECKPOINTS) {
        drop_every_other_checkpoint(reel);
        reel->spacing *= 2;
    }
    reel->due = work + reel->spacing;
    return add_checkpoint(reel, failure);
}

static void plant_flag(void *context, const vfd_diagnostic *diagnostic)
{
    struct reel *reel = context;
    if (diagnostic->count == 1 && reel->flag_count < MAX_FLAGS)
        reel->flags[reel->flag_count++] =
            (struct flag){vfd_now(reel->module), diagnostic->severity};
}

static bool read_through(struct reel *reel, const struct options *options, struct failure *failure)
{
    vfd_listener flagger = {.context = reel, .diagnostic = plant_flag};
    reel->spacing = FIRST_SPACING;
    vfd_add_listener(reel->module, &flagger);
    bool played = play_headless_with(reel->player, options, keep_checkpoints, reel, failure);
    vfd_remove_listener(reel->module, &flagger);
    reel->length = vfd_now(reel->module);
    return played;
}

struct reel *reel_open(const char *path, const struct options *options, struct failure *failure)
{
    struct reel *reel = calloc(1, sizeof *reel);
    if (!reel) {
        error_set(failure, "out of memory");
        return NULL;
    }
    if ((reel->player = player_open(path, options, true, failure))) {
        reel->module = player_module(reel->player);
        reel->journal_listener = journal_listener(&reel->journal);
        vfd_add_listener(reel->module, &reel->journal_listener);
        if (read_through(reel, options, failure))
            return reel;
    }
    reel_close(reel);
    return NULL;
}

void reel_close(struct reel *reel)
{
    if (!reel)
        return;
    for (size_t i = 0; i < reel->checkpoint_count; i++)
        free_checkpoint(reel->checkpoints[i]);
    player_close(reel->player);
    free(reel);
}

/* ---- Winding ---- */

vfd *reel_module(const struct reel *reel)
{
    return reel->module;
}

const struct journal *reel_journal(const struct reel *reel)
{
    return &reel->journal;
}

vfd_time reel_length(const struct reel *reel)
{
    return reel->length;
}

const struct flag *reel_flags(const struct reel *reel, size_t *count)
{
    *count = reel->flag_count;
    return reel->flags;
}

bool reel_seek(struct reel *reel, vfd_time time, struct failure *failure)
{
    size_t index = reel->checkpoint_count - 1;
    while (index > 0 && reel->checkpoints[index]->time > time)
        index--;
    const struct checkpoint *checkpoint = reel->checkpoints[index];
    vfd_time now = vfd_now(reel->module);
    if (now > time || now < checkpoint->time) {
        if (!player_return(reel->player, checkpoint->mark, failure))
            return false;
        reel->journal = checkpoint->journal;
    }
    enum player_result result = player_run(reel->player, time, failure);
    if (result == PLAYER_ENDED)
        vfd_advance(reel->module, time);
    return result != PLAYER_FAILED;
}

struct search {
    vfd_time after, found;
};

static void look_for_step(void *context, const vfd_step *step)
{
    struct search *search = context;
    if (step_takes_effect(step) && step->time > search->after && step->time < search->found)
        search->found = step->time;
}

/* Only playing shows where the next command ends, so this overshoots and comes back. */
bool reel_step(struct reel *reel, struct failure *failure)
{
    struct search search = {vfd_now(reel->module), reel->length};
    vfd_listener listener = {.context = &search, .step = look_for_step};
    enum player_result result = PLAYER_PAUSED;
    vfd_add_listener(reel->module, &listener);
    while (result == PLAYER_PAUSED && vfd_now(reel->module) < search.found)
        result = player_step(reel->player, search.found, failure);
    vfd_remove_listener(reel->module, &listener);
    return result != PLAYER_FAILED && reel_seek(reel, search.found, failure);
}
