/* vfdemu decode */
#include <stdlib.h>

#include "app/listing.h"
#include "app/player.h"
#include "app/trace_setup.h"
#include "formats/trace/vfd_writer.h"
#include "frontends/cli/commands.h"
#include "platform/atomic_file.h"
#include "platform/file.h"

/* With nobody left to read the listing, there is no need to go through the rest of a long trace. */
static enum player_verdict watch_output(void *context, const struct trace_event *event,
                                        struct error *error)
{
    (void)event;
    const struct writer *out = context;
    return out->failed && !file_flush(stdout, "standard output", error) ? PLAYER_FAIL : PLAYER_PLAY;
}

static bool decode(struct player *player, const struct options *options, struct error *error)
{
    if (!options->json) {
        struct trace_header header = capture_header(player_capture(player));
        vfd_writer_put_header(&(struct vfd_writer){.stream = file_stdout()}, &header);
    }
    struct listing *listing = listing_open(
        player_module(player), options->json ? entry_print_json : entry_print_text, file_stdout());
    if (!listing)
        return error_set(error, "out of memory");
    player_watch(player, watch_output, file_stdout());
    bool played = player_run(player, options->settings.at, error) != PLAYER_FAILED;
    return listing_close(listing) ? played : error_set(error, "out of memory");
}

int command_decode(struct options *options, struct error *error)
{
    struct player *player = player_open(options->arguments[0], options, false, error);
    bool decoded = player && decode(player, options, error);
    player_close(player);
    return decoded ? EXIT_SUCCESS : EXIT_TROUBLE;
}
