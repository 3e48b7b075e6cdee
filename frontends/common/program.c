/* What the programs vfdemu and vfdemu-avr share: starting, ending, and the way from one to the
 * other. */
#include <fcntl.h>
#include <libgen.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "frontends/common/args/args.h"
#include "frontends/common/program.h"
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

void program_start(void)
{
    signals_survive_failed_writes();
    occupy_standard_descriptors();
}

int program_run(const struct args_command *command, command_function *run, struct options *options,
                struct error *error)
{
    if (options->version) {
        puts("vfdemu " VFDEMU_VERSION);
        return EXIT_SUCCESS;
    }
    if (options->help) {
        args_print_help(command);
        return EXIT_SUCCESS;
    }
    return args_check_outputs(command, options, error) ? run(options, error) : EXIT_TROUBLE;
}

int program_end(int status, struct error *error)
{
    bool failed = status != EXIT_SUCCESS && error->message[0];
    if (!failed && !file_flush(stdout, "standard output", error)) {
        failed = true;
        status = EXIT_TROUBLE;
    }
    if (failed)
        log_message("%s", error->message);
    return status;
}

void program_become_avr(const char *path, char **argv)
{
    char self[PATH_MAX], program[2 * PATH_MAX];
    if (!realpath("/proc/self/exe", self))
        return;
    snprintf(program, sizeof program, "%s/%s", dirname(self), path);
    char *name = argv[0];
    argv[0] = program;
    execv(program, argv);
    argv[0] = name;
}

int program_lacks_avr(struct options *options, struct error *error)
{
    (void)options;
    error_set(error,
              "avr needs the program vfdemu-avr beside vfdemu, and that is built only with "
              "simavr.\nInstall it with `sudo apt-get install libsimavr-dev libelf-dev`, and "
              "then run `meson setup --reconfigure build && ninja -C build`.");
    return EXIT_TROUBLE;
}
