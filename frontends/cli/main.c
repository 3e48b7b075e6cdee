#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "frontends/cli/args/args.h"
#include "frontends/cli/commands.h"
#include "platform/file.h"
#include "platform/log.h"
#include "platform/signals.h"

/* A closed standard descriptor would go to the next file that is opened, and messages with it.
 * /dev/null takes its number, opened in the wrong direction so that using it still fails. */
static void occupy_standard_descriptors(void)
{
    for (int descriptor = STDIN_FILENO; descriptor <= STDERR_FILENO; descriptor++)
        if (fcntl(descriptor, F_GETFD) < 0)
            open("/dev/null", descriptor == STDIN_FILENO ? O_WRONLY : O_RDONLY);
}

static int dispatch(int argc, char **argv, struct error *error)
{
    const struct args_command *command;
    struct options options;
    if (!args_parse(argc, argv, &command, &options, error))
        return EXIT_TROUBLE;
    if (options.version) {
        puts("vfdemu " VFDEMU_VERSION);
        return EXIT_SUCCESS;
    }
    if (options.help) {
        args_print_help(command);
        return EXIT_SUCCESS;
    }
    if (!args_check_outputs(command, &options, error))
        return EXIT_TROUBLE;
    return command->run(&options, error);
}

int main(int argc, char **argv)
{
    signals_survive_failed_writes();
    occupy_standard_descriptors();
    struct error error = {""};
    int status = dispatch(argc, argv, &error);
    bool failed = status != EXIT_SUCCESS && error.message[0];
    if (!failed && !file_flush(stdout, "standard output", &error)) {
        failed = true;
        status = EXIT_TROUBLE;
    }
    if (failed)
        log_message("%s", error.message);
    return status;
}
