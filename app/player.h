/* Plays a trace into a module. */
#ifndef APP_PLAYER_H
#define APP_PLAYER_H

#include "frontends/cli/options.h"

struct capture;
struct player;
struct player_mark;
struct trace_event;

enum player_result { PLAYER_FAILED, PLAYER_PAUSED, PLAYER_ENDED };

/* Opens the trace ("-" is standard input) and creates the module. What the trace says of the model
 * and the link applies where the options are silent. Only a seekable player has marks. */
struct player *player_open(const char *path, const struct options *options, bool seekable,
                           struct error *error);

/* The same for text in the .vfd notation, which must outlive the player, and a module that
 * stays the caller's. */
struct player *player_open_text(const char *text, vfd *module, struct error *error);

void player_close(struct player *player);
vfd *player_module(const struct player *player);
const struct capture *player_capture(const struct player *player);

/* The line of the trace that is being played; 0 for raw bytes. */
uint64_t player_line(const struct player *player);

/* Plays up to `until`. Once the trace is over and executed it gives PLAYER_ENDED, leaving time at
 * that end, from where the caller may advance the module itself. */
enum player_result player_run(struct player *player, vfd_time until, struct error *error);

/* Plays one event of the trace, or as much of it as comes by `until`. Gives PLAYER_PAUSED if there
 * is more. */
enum player_result player_step(struct player *player, vfd_time until, struct error *error);

/* How far a pin capture has fallen behind its own times, by waiting for BUSY. */
vfd_time player_held_back(const struct player *player);

/* Shows each event to a function before it is played, which says what is to become of it. The end
 * must not be skipped. */
enum player_verdict { PLAYER_PLAY, PLAYER_SKIP, PLAYER_FAIL };
typedef enum player_verdict player_watcher(void *context, const struct trace_event *event,
                                           struct error *error);
void player_watch(struct player *player, player_watcher *watcher, void *context);

/* A place to come back to: the module's state and the position in the trace. Marks are for
 * free(). */
struct player_mark *player_mark(const struct player *player);
bool player_return(struct player *player, const struct player_mark *mark, struct error *error);

#endif
