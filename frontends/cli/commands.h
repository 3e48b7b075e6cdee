/* The commands. Each returns the exit status; main() prints the error if it has a message. */
#ifndef FRONTENDS_CLI_COMMANDS_H
#define FRONTENDS_CLI_COMMANDS_H

#include "app/environment.h"
#include "frontends/cli/options.h"

enum { EXIT_UNMET = 1, EXIT_TROUBLE = 2 };

int command_run(struct options *options, struct error *error);
int command_replay(struct options *options, struct error *error);
int command_decode(struct options *options, struct error *error);
int command_check(struct options *options, struct error *error);
int command_convert(struct options *options, struct error *error);
int command_ctl(struct options *options, struct error *error);
int command_demo(struct options *options, struct error *error);
int command_models(struct options *options, struct error *error);
int command_font(struct options *options, struct error *error);

/* What a session or module_create() needs of the file system. */
extern const struct environment cli_environment;

/* Reads dots text, a PBM or a PNG, told apart by content. Returns a frame for free(). */
struct frame *check_read_picture(const char *path, struct error *error);

struct live_host;

/* All that `vfdemu run` does, for a module that stays the caller's: ports, control socket, view,
 * outputs and recording. `host` may be NULL. Returns the exit status. */
int live_run(const struct options *options, vfd *module, const struct live_host *host,
             struct error *error);

#endif
