#include "app/seek_index.h"

#include <stdlib.h>

#include "app/run_to_end.h"

enum { MAX_CHECKPOINTS = 256, FIRST_SPACING = 4096, MAX_FLAGS = 65536 };

struct checkpoint {
    vfd_time time;
    struct history history;
    struct player_mark *mark;
};

struct seek_index {
    struct player *player;
    vfd *module;
    struct history history;
    vfd_listener history_listener;
    vfd_time length;
    struct checkpoint *checkpoints[MAX_CHECKPOINTS];
    size_t checkpoint_count;
    uint64_t events, spacing, due; /* work is counted in events and bytes */
    struct timeline_marker markers[MAX_FLAGS];
    size_t marker_count;
};

/* ---- Reading it through ---- */

static void free_checkpoint(struct checkpoint *checkpoint)
{
    if (checkpoint)
        free(checkpoint->mark);
    free(checkpoint);
}

static bool add_checkpoint(struct seek_index *index, struct error *error)
{
    struct checkpoint *checkpoint = malloc(sizeof *checkpoint);
    if (!checkpoint || !(checkpoint->mark = player_mark(index->player))) {
        free(checkpoint);
        return error_set(error, "out of memory");
    }
    checkpoint->time = vfd_now(index->module);
    checkpoint->history = index->history;
    index->checkpoints[index->checkpoint_count++] = checkpoint;
    return true;
}

static void drop_every_other_checkpoint(struct seek_index *index)
{
    index->checkpoint_count /= 2;
    for (size_t i = 0; i < index->checkpoint_count; i++) {
        free_checkpoint(index->checkpoints[2 * i + 1]);
        index->checkpoints[i] = index->checkpoints[2 * i];
    }
}

static bool keep_checkpoints(void *context, struct error *error)
{
    struct seek_index *index = context;
    uint64_t work = index->events++ + vfd_get_status(index->module).received;
    if (work < index->due)
        return true;
    if (index->checkpoint_count == MAX_CHECKPOINTS) {
        drop_every_other_checkpoint(index);
        index->spacing *= 2;
    }
    index->due = work + index->spacing;
    return add_checkpoint(index, error);
}

static void plant_flag(void *context, const vfd_diagnostic *diagnostic)
{
    struct seek_index *index = context;
    if (diagnostic->count == 1 && index->marker_count < MAX_FLAGS)
        index->markers[index->marker_count++] =
            (struct timeline_marker){vfd_now(index->module), diagnostic->severity};
}

static bool read_through(struct seek_index *index, const struct options *options,
                         struct error *error)
{
    vfd_listener flagger = {.context = index, .diagnostic = plant_flag};
    index->spacing = FIRST_SPACING;
    vfd_add_listener(index->module, &flagger);
    bool played = play_headless_with(index->player, options, keep_checkpoints, index, error);
    vfd_remove_listener(index->module, &flagger);
    index->length = vfd_now(index->module);
    return played;
}

struct seek_index *seek_index_open(const char *path, const struct options *options,
                                   struct error *error)
{
    struct seek_index *index = calloc(1, sizeof *index);
    if (!index) {
        error_set(error, "out of memory");
        return NULL;
    }
    if ((index->player = player_open(path, options, true, error))) {
        index->module = player_module(index->player);
        index->history_listener = history_listener(&index->history);
        vfd_add_listener(index->module, &index->history_listener);
        if (read_through(index, options, error))
            return index;
    }
    seek_index_close(index);
    return NULL;
}

void seek_index_close(struct seek_index *index)
{
    if (!index)
        return;
    for (size_t i = 0; i < index->checkpoint_count; i++)
        free_checkpoint(index->checkpoints[i]);
    player_close(index->player);
    free(index);
}

/* ---- Winding ---- */

vfd *seek_index_module(const struct seek_index *index)
{
    return index->module;
}

const struct history *seek_index_history(const struct seek_index *index)
{
    return &index->history;
}

vfd_time seek_index_length(const struct seek_index *index)
{
    return index->length;
}

const struct timeline_marker *seek_index_markers(const struct seek_index *index, size_t *count)
{
    *count = index->marker_count;
    return index->markers;
}

bool seek_index_seek(struct seek_index *index, vfd_time time, struct error *error)
{
    size_t nearest = index->checkpoint_count - 1;
    while (nearest > 0 && index->checkpoints[nearest]->time > time)
        nearest--;
    const struct checkpoint *checkpoint = index->checkpoints[nearest];
    vfd_time now = vfd_now(index->module);
    if (now > time || now < checkpoint->time) {
        if (!player_return(index->player, checkpoint->mark, error))
            return false;
        index->history = checkpoint->history;
    }
    enum player_result result = player_run(index->player, time, error);
    if (result == PLAYER_ENDED)
        vfd_advance(index->module, time);
    return result != PLAYER_FAILED;
}

struct search {
    vfd_time after, found;
};

static void look_for_step(void *context, const vfd_step *step)
{
    struct search *search = context;
    if (history_step_takes_effect(step) && step->time > search->after && step->time < search->found)
        search->found = step->time;
}

/* Only playing shows where the next command ends, so this overshoots and comes back. */
bool seek_index_step(struct seek_index *index, struct error *error)
{
    struct search search = {vfd_now(index->module), index->length};
    vfd_listener listener = {.context = &search, .step = look_for_step};
    enum player_result result = PLAYER_PAUSED;
    vfd_add_listener(index->module, &listener);
    while (result == PLAYER_PAUSED && vfd_now(index->module) < search.found)
        result = player_step(index->player, search.found, error);
    vfd_remove_listener(index->module, &listener);
    return result != PLAYER_FAILED && seek_index_seek(index, search.found, error);
}
