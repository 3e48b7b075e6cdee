#include "app/line_map.h"

#include <stdlib.h>

/* A diagnostic comes within a command and a bufferful of its byte. The few that speak of the whole
 * stream may come later, and get its first line. */
enum { RECENT_LINES = 32768, KEPT_LINES = 256 };

struct location {
    uint64_t offset, line;
};

struct locator {
    const struct player *player;
    vfd_listener listener;
    struct location first;
    struct location recent[RECENT_LINES]; /* where each line's bytes begin */
    uint64_t recent_count;
    struct location kept[KEPT_LINES];
    size_t kept_count;
};

static void on_transfer(void *context, const vfd_transfer *transfer)
{
    struct locator *locator = context;
    struct location here = {transfer->offset, player_line(locator->player)};
    if (locator->recent_count == 0)
        locator->first = here;
    else if (locator->recent[(locator->recent_count - 1) % RECENT_LINES].line == here.line)
        return;
    locator->recent[locator->recent_count++ % RECENT_LINES] = here;
}

static uint64_t line_of(const struct locator *locator, uint64_t offset)
{
    if (offset >= vfd_get_status(player_module(locator->player)).received)
        return player_line(locator->player);
    for (uint64_t age = 1; age <= locator->recent_count && age <= RECENT_LINES; age++) {
        struct location location = locator->recent[(locator->recent_count - age) % RECENT_LINES];
        if (location.offset <= offset)
            return location.line;
    }
    return locator->first.line;
}

static void on_diagnostic(void *context, const vfd_diagnostic *diagnostic)
{
    struct locator *locator = context;
    const vfd *module = player_module(locator->player);
    if (diagnostic->count == 1 && locator->kept_count < KEPT_LINES &&
        !vfd_get_diagnostics(module, diagnostic->severity).omitted)
        locator->kept[locator->kept_count++] =
            (struct location){diagnostic->offset, line_of(locator, diagnostic->offset)};
}

struct locator *locator_open(const struct player *player)
{
    struct locator *locator = calloc(1, sizeof *locator);
    if (!locator)
        return NULL;
    locator->player = player;
    locator->listener =
        (vfd_listener){.context = locator, .transfer = on_transfer, .diagnostic = on_diagnostic};
    vfd_add_listener(player_module(player), &locator->listener);
    return locator;
}

void locator_close(struct locator *locator)
{
    if (locator)
        vfd_remove_listener(player_module(locator->player), &locator->listener);
    free(locator);
}

uint64_t locator_line(const struct locator *locator, const vfd_diagnostic *diagnostic)
{
    for (size_t i = 0; i < locator->kept_count; i++)
        if (locator->kept[i].offset == diagnostic->offset)
            return locator->kept[i].line;
    return locator->first.line;
}
