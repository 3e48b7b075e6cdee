#include <string.h>

#include "frontends/cli/commands.h"
#include "frontends/common/args/args.h"
#include "frontends/common/program.h"

static command_function *const commands[COMMAND_COUNT] = {
    [COMMAND_RUN] = command_run,       [COMMAND_AVR] = program_lacks_avr,
    [COMMAND_REPLAY] = command_replay, [COMMAND_DECODE] = command_decode,
    [COMMAND_CHECK] = command_check,   [COMMAND_CONVERT] = command_convert,
    [COMMAND_CTL] = command_ctl,       [COMMAND_DEMO] = command_demo,
    [COMMAND_MODELS] = command_models, [COMMAND_FONT] = command_font,
};

int main(int argc, char **argv)
{
    if (argc > 1 && strcmp(argv[1], args_commands[COMMAND_AVR].name) == 0)
        program_become_avr("vfdemu-avr", argv + 1);

    const struct args_command *command;
    struct options options;
    struct error error = {""};
    program_start();
    int status = args_parse(argc, argv, &command, &options, &error)
                     ? program_run(command, command ? commands[command - args_commands] : NULL,
                                   &options, &error)
                     : EXIT_TROUBLE;
    return program_end(status, &error);
}
