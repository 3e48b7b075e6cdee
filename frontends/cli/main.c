#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "frontends/cli/args/help.h"
#include "frontends/cli/args/parse.h"
#include "frontends/cli/commands.h"
#include "platform/atomic_file.h"
#include "platform/file.h"
#include "platform/log.h"

static int (*const actions[COMMAND_COUNT])(struct options *, struct error *) = {
    [COMMAND_RUN] = command_run,         [COMMAND_REPLAY] = command_replay,
    [COMMAND_DECODE] = command_decode,   [COMMAND_CHECK] = command_check,
    [COMMAND_CONVERT] = command_convert, [COMMAND_CTL] = command_ctl,
    [COMMAND_DEMO] = command_demo,       [COMMAND_MODELS] = command_models,
    [COMMAND_FONT] = command_font,
};

static void do_nothing(int number)
{
    (void)number;
}

/* A closed pipe or a file size limit should fail the write, so that it can be reported. A handler
 * does that as SIG_IGN would, but is not handed down to the programs that we start. */
static void survive_failed_writes(void)
{
    struct sigaction action = {.sa_handler = do_nothing, .sa_flags = SA_RESTART};
    sigaction(SIGPIPE, &action, NULL);
    sigaction(SIGXFSZ, &action, NULL);
}

/* A closed standard descriptor would go to the next file that is opened, and messages with it.
 * Opened the wrong way round, its stand-in fails just as it would have. */
static void occupy_standard_descriptors(void)
{
    for (int descriptor = STDIN_FILENO; descriptor <= STDERR_FILENO; descriptor++)
        if (fcntl(descriptor, F_GETFD) < 0)
            open("/dev/null", descriptor == STDIN_FILENO ? O_WRONLY : O_RDONLY);
}

static bool spares(const char *output, const char *input, struct error *error)
{
    if (!input || !file_is_same(output, input))
        return true;
    return error_set(
        error, "%s is an input too, and would be replaced; give the output another name", output);
}

static bool spares_inputs(const char *output, const struct command *command,
                          const struct options *options, struct error *error)
{
    for (size_t i = 0; i < options->settings.fonts.count; i++)
        if (!spares(output, options->settings.fonts.items[i], error))
            return false;
    const char *trace = command->operands == OPERANDS_TRACE ? options->arguments[0] : NULL;
    return spares(output, trace, error) && spares(output, options->settings.model, error) &&
           spares(output, options->expect, error);
}

static bool inputs_are_safe(const struct command *command, const struct options *options,
                            struct error *error)
{
    for (size_t i = 0; i < options->outputs.count; i++)
        if (!spares_inputs(options->outputs.items[i], command, options, error))
            return false;
    return !options->record || spares_inputs(options->record, command, options, error);
}

static int obey(int argc, char **argv, struct error *error)
{
    const struct command *command;
    struct options options;
    if (!parse_command_line(argc, argv, &command, &options, error))
        return EXIT_TROUBLE;
    if (options.version) {
        puts("vfdemu " VFDEMU_VERSION);
        return EXIT_SUCCESS;
    }
    if (options.help) {
        help_print(command);
        return EXIT_SUCCESS;
    }
    if (!inputs_are_safe(command, &options, error))
        return EXIT_TROUBLE;
    return actions[command - syntax_commands](&options, error);
}

int main(int argc, char **argv)
{
    survive_failed_writes();
    occupy_standard_descriptors();
    struct error error = {""};
    int status = obey(argc, argv, &error);
    bool failed = status != EXIT_SUCCESS && error.message[0];
    if (!failed && !file_flush(stdout, "standard output", &error)) {
        failed = true;
        status = EXIT_TROUBLE;
    }
    if (failed) {
        fflush(stdout);
        log_message("%s", error.message);
    }
    return status;
}
