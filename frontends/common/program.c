/* What the programs vfdemu and vfdemu-avr share: starting, ending, and the way from one to the
 * other. */
#include <stdio.h>
#include <stdlib.h>

#include "frontends/common/args/args.h"
#include "frontends/common/program.h"
#include "platform/file.h"
#include "platform/log.h"
#include "platform/process.h"

void program_start(void)
{
    process_prepare();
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
    char *program = process_path_beside(path);
    if (program)
        process_become(program, argv);
    free(program);
}

int program_lacks_avr(struct options *options, struct error *error)
{
    (void)options;
    if (!process_can_host_firmware) {
        error_set(error,
                  "avr is not available on this system; the browser page runs an Uno's .hex");
        return EXIT_TROUBLE;
    }
    error_set(error,
              "avr needs the program vfdemu-avr beside vfdemu, and that is built only with "
              "simavr.\nInstall it with `sudo apt-get install libsimavr-dev libelf-dev`, and "
              "then run `meson setup --reconfigure build && ninja -C build`.");
    return EXIT_TROUBLE;
}
