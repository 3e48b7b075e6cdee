/* The commands. Each returns the exit status; main() prints the error if it has a message. */
#ifndef FRONTENDS_CLI_COMMANDS_H
#define FRONTENDS_CLI_COMMANDS_H

#include "app/environment.h"
#include "app/live/live_clock.h"
#include "frontends/cli/options.h"

enum { EXIT_UNMET = 1, EXIT_TROUBLE = 2 };

int command_run(struct options *options, struct error *error);
int command_avr(struct options *options, struct error *error);
int command_replay(struct options *options, struct error *error);
int command_decode(struct options *options, struct error *error);
int command_check(struct options *options, struct error *error);
int command_convert(struct options *options, struct error *error);
int command_ctl(struct options *options, struct error *error);
int command_demo(struct options *options, struct error *error);
int command_models(struct options *options, struct error *error);
int command_font(struct options *options, struct error *error);

/* What each program's main() does before it parses, with the parsed command, and last. The end
 * prints the error, and returns the exit status. */
struct args_command;
void program_start(void);
int program_run(const struct args_command *command, int (*run)(struct options *, struct error *),
                struct options *options, struct error *error);
int program_end(int status, struct error *error);

/* Becomes vfdemu-avr, which is at that path from this program's directory. It returns only if that
 * fails. */
void program_become_avr(const char *path, char **argv);

/* What a session or module_create() needs of the file system. */
extern const struct environment cli_environment;

/* Reads dots text, a PBM or a PNG, told apart by content. Returns a frame for free(). */
struct frame *check_read_picture(const char *path, struct error *error);

/* All that `vfdemu run` does, for a module that stays the caller's: ports, control socket, view,
 * outputs and recording. `host` may be NULL. Returns the exit status. */
int live_run(const struct options *options, vfd *module, const struct live_host *host,
             struct error *error);

/* A host that drives the module's pins. */
struct simulator {
    struct live_host host;
    void (*finish)(void *context); /* the run is over, and the results are about to be written */
    const struct error *failure;   /* set by the host, to end the run */
};

/* As live_run(), with no ports, and at full speed if there is no view and no control socket. */
int live_simulate(const struct options *options, vfd *module, const struct simulator *simulator,
                  struct error *error);

#endif
