#include <getopt.h>
#include <stdio.h>
#include <string.h>

#include "frontends/common/args/args.h"
#include "util/suggest.h"

/* What getopt_long() returns for an operand, and for the table's first flag in its long form. */
enum { CODE_OPERAND = 1, CODE_FIRST_FLAG = 256 };

struct parser {
    const struct args_command *command;
    struct options *options;
    struct error *error;
    char letters[2 * FLAG_LIMIT + 3];
    struct option names[FLAG_LIMIT];
};

/* getopt_long() is given every flag, so that another command's flag gets a better error than
 * "unknown". A "-" keeps operands in order, a "+" stops at the first, and the ":" leaves the
 * messages to us. */
static void describe_flags(struct parser *parser)
{
    char *letter =
        stpcpy(parser->letters, parser->command->operands == OPERANDS_SCRIPT ? "+:" : "-:");
    for (size_t i = 0; i < args_flag_count; i++) {
        const struct args_flag *flag = &args_flags[i];
        int argument =
            args_flag_setting(flag).kind == SETTING_SWITCH ? no_argument : required_argument;
        parser->names[i] = (struct option){flag->name, argument, NULL, CODE_FIRST_FLAG + (int)i};
        if (flag->letter)
            *letter++ = flag->letter;
        if (flag->letter && argument)
            *letter++ = ':';
    }
}

static const struct args_flag *flag_of_code(int code)
{
    for (size_t i = 0; code && i < args_flag_count; i++)
        if (code == CODE_FIRST_FLAG + (int)i || code == args_flags[i].letter)
            return &args_flags[i];
    return NULL;
}

static bool refuse_unknown_flag(const struct parser *parser, const char *word)
{
    char typed[64];
    if (optopt)
        snprintf(typed, sizeof typed, "-%c", optopt);
    else
        snprintf(typed, sizeof typed, "%.*s", (int)strcspn(word, "="), word);

    struct suggestion suggestion = {.typed = typed + strspn(typed, "-")};
    for (size_t i = 0; i < args_flag_count; i++)
        if (args_flag_applies(&args_flags[i], parser->command))
            suggest_offer(&suggestion, args_flags[i].name);
    if (suggestion.nearest)
        return error_set(parser->error, "unknown option %s; did you mean --%s?", typed,
                         suggestion.nearest);
    return error_set(parser->error, "unknown option %s; see `%s%s --help`%s", typed,
                     args_prefix(parser->command), parser->command->name,
                     parser->command->operands == OPERANDS_PROGRAM ? ", and put -- before a program"
                                                                   : "");
}

static bool refuse_misplaced_flag(const struct parser *parser, const struct args_flag *flag)
{
    const char *commands[COMMAND_COUNT + 1] = {0};
    char choices[128];
    for (size_t i = 0, count = 0; i < COMMAND_COUNT; i++)
        if (args_flag_applies(flag, &args_commands[i]))
            commands[count++] = args_commands[i].name;
    return error_set(parser->error, "--%s does not apply to %s; use it with %s", flag->name,
                     parser->command->name, suggest_choices(commands, choices, sizeof choices));
}

static bool take_flag(const struct parser *parser, int code, const char *word)
{
    bool malformed = code == '?' || code == ':';
    const struct args_flag *flag = flag_of_code(malformed ? optopt : code);
    if (!flag)
        return refuse_unknown_flag(parser, word);
    if (!args_flag_applies(flag, parser->command))
        return refuse_misplaced_flag(parser, flag);
    if (malformed && args_flag_setting(flag).kind == SETTING_SWITCH)
        return error_set(parser->error, "--%s takes no value", flag->name);
    if (malformed || (optarg && !optarg[0]))
        return error_set(parser->error, "--%s needs a value: %s", flag->name,
                         args_flag_label(flag).text);

    return args_flag_store(flag, optarg, parser->options, parser->error);
}

/* argv[0] is the command. Operands are moved up to follow it, overwriting words already parsed. */
static bool take_words(struct parser *parser, int argc, char **argv)
{
    char **operands = argv + 1;
    size_t count = 0;
    optind = 0;
    for (int code; (code = getopt_long(argc, argv, parser->letters, parser->names, NULL)) != -1;) {
        if (code == CODE_OPERAND && parser->command->operands == OPERANDS_PROGRAM)
            return error_set(parser->error,
                             "put -- before the program: vfdemu %s [options] -- %.200s",
                             parser->command->name, optarg);
        if (code == CODE_OPERAND)
            operands[count++] = optarg;
        else if (!take_flag(parser, code, argv[optind - 1]))
            return false;
    }
    while (optind < argc)
        operands[count++] = argv[optind++];
    operands[count] = NULL;
    parser->options->arguments = operands;
    parser->options->argument_count = count;
    return true;
}

static bool count_operands(const struct parser *parser)
{
    static const struct {
        size_t least, most;
        const char *missing;
    } counts[] = {
        [OPERANDS_NONE] = {0, 0, NULL},
        [OPERANDS_PROGRAM] = {0, SIZE_MAX, NULL},
        [OPERANDS_SCRIPT] = {1, SIZE_MAX, "a script"},
        [OPERANDS_TRACE] = {1, 1, "a trace: a path, or - for standard input"},
        [OPERANDS_FIRMWARE] = {1, 1, "firmware: a .hex or .elf file"},
        [OPERANDS_SKETCH] = {1, 1, "a .ino file, its directory, or a PlatformIO project"},
        [OPERANDS_VERB] = {1, SIZE_MAX, "a verb"},
        [OPERANDS_MODEL] = {0, 1, NULL},
        [OPERANDS_WORD] = {0, 1, NULL},
    };
    const struct args_command *command = parser->command;
    size_t count = parser->options->argument_count, most = counts[command->operands].most;
    if (count < counts[command->operands].least)
        return error_set(parser->error, "%s needs %s; see `%s%s --help`", command->name,
                         counts[command->operands].missing, args_prefix(command), command->name);
    if (count > most)
        return error_set(parser->error, "unexpected argument \"%.200s\"; the form is: vfdemu %s %s",
                         parser->options->arguments[most], command->name, command->synopsis);
    return true;
}

static bool find_command(const char *name, const struct args_command **command, struct error *error)
{
    for (size_t i = 0; i < COMMAND_COUNT; i++) {
        if (strcmp(args_commands[i].name, name) == 0) {
            *command = &args_commands[i];
            return true;
        }
    }
    if (name[0] == '-')
        return error_set(error, "the command comes before %.200s; see `vfdemu --help`", name);

    const char *names[COMMAND_COUNT + 1] = {0};
    struct suggestion suggestion = {.typed = name};
    for (size_t i = 0; i < COMMAND_COUNT; i++)
        suggest_offer(&suggestion, names[i] = args_commands[i].name);
    if (suggestion.nearest)
        return error_set(error, "unknown command \"%.200s\"; did you mean %s?", name,
                         suggestion.nearest);
    char choices[128];
    return error_set(error, "unknown command \"%.200s\"; choose %s", name,
                     suggest_choices(names, choices, sizeof choices));
}

#define OPTIONS_DEFAULT ((struct options){.settings = SETTINGS_DEFAULT, .timeout = VFD_NEVER})

bool args_parse_command(int argc, char **argv, const struct args_command *command,
                        struct options *options, struct error *error)
{
    struct parser parser = {.command = command, .options = options, .error = error};
    *options = OPTIONS_DEFAULT;
    describe_flags(&parser);
    return take_words(&parser, argc, argv) &&
           (options->help || options->version || count_operands(&parser));
}

bool args_parse(int argc, char **argv, const struct args_command **command, struct options *options,
                struct error *error)
{
    static const char *const help_words[] = {"--help", "-h", "help", NULL};
    *command = NULL;
    *options = OPTIONS_DEFAULT;
    if (argc < 2)
        return error_set(error, "give a command: try `vfdemu demo`, or see `vfdemu --help`");
    if ((options->version = strcmp(argv[1], "--version") == 0))
        return true;
    if ((options->help = suggest_find(help_words, argv[1]) >= 0))
        return argc == 2 || find_command(argv[2], command, error);
    return find_command(argv[1], command, error) &&
           args_parse_command(argc - 1, argv + 1, *command, options, error);
}
