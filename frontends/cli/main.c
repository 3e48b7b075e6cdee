#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "frontends/cli/commands.h"
#include "frontends/common/args/args.h"
#include "frontends/common/program.h"
#include "platform/file.h"
#include "platform/process.h"

static command_function *const commands[COMMAND_COUNT] = {
    [COMMAND_RUN] = command_run,       [COMMAND_AVR] = program_lacks_avr,
    [COMMAND_REPLAY] = command_replay, [COMMAND_DECODE] = command_decode,
    [COMMAND_CHECK] = command_check,   [COMMAND_CONVERT] = command_convert,
    [COMMAND_CTL] = command_ctl,       [COMMAND_DEMO] = command_demo,
    [COMMAND_MODELS] = command_models, [COMMAND_FONT] = command_font,
    [COMMAND_SKETCH] = program_sketch,
};

static int run_command(int argc, char **argv)
{
    if (argc > 1 && strcmp(argv[1], args_commands[COMMAND_AVR].name) == 0)
        program_become_avr("vfdemu-avr", argv + 1);

    const struct args_command *command;
    struct options options;
    struct error error = {""};
    int status = args_parse(argc, argv, &command, &options, &error)
                     ? program_run(command, command ? commands[command - args_commands] : NULL,
                                   &options, &error)
                     : EXIT_TROUBLE;
    return program_end(status, &error);
}

/* A double click plays the demo, and a file that was dropped on the program is replayed. */
static int run_from_desktop(char *program, char *dropped)
{
    char *argv[] = {program, dropped ? "replay" : "demo", dropped, NULL};
    int status = run_command(dropped ? 3 : 2, argv);
    if (status != EXIT_SUCCESS) { /* the message would go with the console */
        fputs("Press Enter to close this window.\n", stderr);
        (void)getchar();
    }
    return status;
}

int main(int argc, char **argv)
{
    program_start();
    argv = process_arguments(&argc, argv);
    if (process_has_own_console() &&
        (argc == 1 || (argc == 2 && file_info(argv[1]).kind != FILE_MISSING)))
        return run_from_desktop(argv[0], argv[1]);
    return run_command(argc, argv);
}
