#include "app/player.h"

#include <stdio.h>
#include <stdlib.h>

#include "app/spool.h"
#include "app/trace_setup.h"

/* Where playing has got to. With the module's state, this is all that a mark needs. */
struct place {
    uint64_t position, next_position; /* in the spool, of the current event and the next */
    bool begun;                       /* the current event is read, and not yet done */
    size_t sent;                      /* of its bytes */
    vfd_time due;                     /* when it starts */
    vfd_time held_back;               /* how far a pin capture has fallen behind its own times */
    bool wired;                       /* the pins have their first levels */
    bool ended;
};

struct player {
    struct capture capture;
    struct spool *spool; /* if it is seekable */
    struct trace_event event;
    struct place place;
    player_watcher *watcher;
    void *watcher_context;
};

struct player_mark {
    struct place place;
    size_t size;
    max_align_t snapshot[];
};

static struct player *new_player(struct error *error)
{
    struct player *player = calloc(1, sizeof *player);
    if (!player)
        error_set(error, "out of memory");
    return player;
}

struct player *player_open(const char *path, const struct options *options, bool seekable,
                           struct error *error)
{
    struct player *player = new_player(error);
    if (player && capture_open(&player->capture, path, options, error) &&
        (!seekable || (player->spool = spool_open(error))))
        return player;
    player_close(player);
    return NULL;
}

struct player *player_open_text(const char *text, vfd *module, struct error *error)
{
    struct player *player = new_player(error);
    if (player && capture_open_text(&player->capture, text, module, error))
        return player;
    player_close(player);
    return NULL;
}

void player_close(struct player *player)
{
    if (!player)
        return;
    spool_close(player->spool);
    capture_close(&player->capture);
    free(player);
}

vfd *player_module(const struct player *player)
{
    return player->capture.module;
}

const struct capture *player_capture(const struct player *player)
{
    return &player->capture;
}

uint64_t player_line(const struct player *player)
{
    return player->event.line;
}

vfd_time player_held_back(const struct player *player)
{
    return player->place.held_back;
}

void player_watch(struct player *player, player_watcher *watcher, void *context)
{
    player->watcher = watcher;
    player->watcher_context = context;
}

static bool read_event(struct player *player, struct error *error)
{
    struct place *place = &player->place;
    struct spool *spool = player->spool;
    place->position = place->next_position;
    if (spool && place->position < spool_end(spool))
        return spool_read(spool, &place->next_position, &player->event, error);
    if (!capture_read(&player->capture, &player->event, error) ||
        (spool && !spool_append(spool, &player->event, error)))
        return false;
    place->next_position = spool ? spool_end(spool) : 0;
    return true;
}

static vfd_time sum(vfd_time a, vfd_time b)
{
    return a > VFD_NEVER - b ? VFD_NEVER : a + b;
}

static vfd_time start_of_event(const struct player *player)
{
    const struct trace_event *event = &player->event;
    switch (event->kind) {
    case TRACE_MOMENT:
        return event->time;
    case TRACE_PINS:
        return sum(event->time, player->place.held_back);
    case TRACE_PAUSE:
    case TRACE_RESET_HOLD:
    case TRACE_RESET_RELEASE:
        return sum(event->time, vfd_get_status(player_module(player)).link_free);
    default:
        return 0;
    }
}

static bool begin_event(struct player *player, struct error *error)
{
    for (enum player_verdict verdict = PLAYER_SKIP; verdict != PLAYER_PLAY;) {
        if (!read_event(player, error))
            return false;
        verdict = player->watcher ? player->watcher(player->watcher_context, &player->event, error)
                                  : PLAYER_PLAY;
        if (verdict == PLAYER_FAIL)
            return false;
    }
    player->place.begun = true;
    player->place.sent = 0;
    player->place.due = start_of_event(player);
    return true;
}

static bool reach(vfd *module, vfd_time time, vfd_time until)
{
    vfd_time stop = time < until ? time : until;
    if (stop > vfd_now(module))
        vfd_advance(module, stop);
    return time <= until;
}

/* While the host itself holds /RESET, waiting for BUSY would be waiting for ever. */
static vfd_flow flow_now(const struct player *player)
{
    const vfd *module = player_module(player);
    bool held = vfd_get_info(module)->inputs & ~vfd_get_inputs(module) & VFD_PIN_RESET_N;
    return held ? VFD_FLOW_NONE : player->capture.settings.flow;
}

static bool play_bytes(struct player *player, vfd_time until)
{
    const struct trace_event *event = &player->event;
    size_t *sent = &player->place.sent;
    *sent += vfd_send(player_module(player), event->bytes + *sent, event->count - *sent,
                      flow_now(player), until);
    return *sent == event->count;
}

static bool play_pins(struct player *player, vfd_time until)
{
    vfd *module = player_module(player);
    struct place *place = &player->place;
    if (place->wired && flow_now(player) == VFD_FLOW_WAIT &&
        vfd_starts_byte(module, player->event.pins)) {
        if (!vfd_await_ready(module, until))
            return false;
        place->held_back = vfd_now(module) - player->event.time;
    }
    place->wired = true;
    vfd_set_pins(module, vfd_now(module), player->event.pins);
    return true;
}

/* Returns false if `until` came before the event was done. */
static bool play_event(struct player *player, vfd_time until)
{
    vfd *module = player_module(player);
    const struct trace_event *event = &player->event;
    if (!reach(module, player->place.due, until))
        return false;
    switch (event->kind) {
    case TRACE_BYTES:
        return play_bytes(player, until);
    case TRACE_ACTION:
        return vfd_act(module, event->action, event->value, flow_now(player), until);
    case TRACE_PINS:
        return play_pins(player, until);
    case TRACE_RESET_HOLD:
        vfd_set_pins(module, vfd_now(module), vfd_get_inputs(module) & ~(vfd_pins)VFD_PIN_RESET_N);
        return true;
    case TRACE_RESET_RELEASE:
        vfd_set_pins(module, vfd_now(module), vfd_get_inputs(module) | VFD_PIN_RESET_N);
        return true;
    case TRACE_END:
        return player->place.ended = vfd_finish(module, until);
    default:
        return true;
    }
}

static enum player_result fail_overflow(const struct player *player, struct error *error)
{
    char line[24] = "";
    if (player->event.line)
        snprintf(line, sizeof line, ":%ju", (uintmax_t)player->event.line);
    error_set(error,
              "%s%s: emulated time would overflow its limit of 250 years; --at TIME stops "
              "sooner",
              capture_name(&player->capture), line);
    return PLAYER_FAILED;
}

enum player_result player_step(struct player *player, vfd_time until, struct error *error)
{
    struct place *place = &player->place;
    if (place->ended)
        return PLAYER_ENDED;
    if (!place->begun && !begin_event(player, error))
        return PLAYER_FAILED;

    bool unbounded = until > VFD_TIME_LIMIT;
    if (unbounded && place->due > VFD_TIME_LIMIT)
        return fail_overflow(player, error);
    place->begun = !play_event(player, unbounded ? VFD_TIME_LIMIT : until);
    if (unbounded && (place->begun || vfd_now(player_module(player)) >= VFD_TIME_LIMIT))
        return fail_overflow(player, error);
    return place->ended ? PLAYER_ENDED : PLAYER_PAUSED;
}

enum player_result player_run(struct player *player, vfd_time until, struct error *error)
{
    enum player_result result;
    do
        result = player_step(player, until, error);
    while (result == PLAYER_PAUSED && !player->place.begun);
    return result;
}

struct player_mark *player_mark(const struct player *player)
{
    size_t size = vfd_snapshot_size(player_module(player));
    struct player_mark *mark = player->spool ? malloc(sizeof *mark + size) : NULL;
    if (!mark)
        return NULL;
    mark->place = player->place;
    mark->size = size;
    vfd_save(player_module(player), mark->snapshot);
    return mark;
}

bool player_return(struct player *player, const struct player_mark *mark, struct error *error)
{
    if (!vfd_restore(player_module(player), mark->snapshot, mark->size))
        return error_set(error, "the mark belongs to another module");
    player->place = mark->place;
    uint64_t position = mark->place.position;
    return !mark->place.begun || spool_read(player->spool, &position, &player->event, error);
}
