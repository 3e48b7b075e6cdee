#include <string.h>

#include "frontends/cli/args/args.h"
#include "frontends/cli/commands.h"

int main(int argc, char **argv)
{
    if (argc > 1 && strcmp(argv[1], args_commands[COMMAND_AVR].name) == 0)
        program_become_avr("vfdemu-avr", argv + 1);

    const struct args_command *command;
    struct options options;
    struct error error = {""};
    program_start();
    int status = args_parse(argc, argv, &command, &options, &error)
                     ? program_run(command, command ? command->run : NULL, &options, &error)
                     : EXIT_TROUBLE;
    return program_end(status, &error);
}
