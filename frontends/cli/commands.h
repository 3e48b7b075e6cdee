/* The commands. Each returns the exit status; main() prints the error if it has a message. */
#ifndef FRONTENDS_CLI_COMMANDS_H
#define FRONTENDS_CLI_COMMANDS_H

#include "frontends/common/program.h"

command_function command_run, command_replay, command_decode, command_check, command_convert,
    command_ctl, command_demo, command_models, command_font;

#endif
