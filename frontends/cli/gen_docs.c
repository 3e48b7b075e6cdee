/* A build tool. It copies the template of the man page or of the completion script from standard
 * input, and replaces each line that has a marker with text made from the argument tables. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "app/live/control_commands.h"
#include "frontends/common/args/args.h"
#include "util/minmax.h"

static const struct args_command *const commands_end = args_commands + COMMAND_COUNT;

/* One line of text, with nothing in it that roff would take for a request or reshape. */
static void print_roff(const char *text)
{
    if (*text == '.' || *text == '\'')
        fputs("\\&", stdout);
    for (; *text; text++) {
        if (*text == '\'')
            fputs("\\(aq", stdout);
        else
            printf("%s%c", *text == '-' || *text == '\\' ? "\\" : "", *text);
    }
    putchar('\n');
}

static void man_synopsis(void)
{
    for (const struct args_command *command = args_commands; command < commands_end; command++) {
        printf("%s.B vfdemu %s\n", command > args_commands ? ".br\n" : "", command->name);
        print_roff(command->synopsis);
    }
}

static void man_introduction(void)
{
    print_roff(args_introduction);
}

static void man_commands(void)
{
    for (const struct args_command *command = args_commands; command < commands_end; command++) {
        printf(".TP\n.B %s\n", command->name);
        char *description = args_describe(command);
        if (!description)
            exit(EXIT_FAILURE);
        print_roff(description);
        free(description);
    }
}

static void man_flag(const struct args_flag *flag)
{
    fputs(".TP\n.B ", stdout);
    print_roff(args_flag_label(flag).text);
    print_roff(flag->help);
    const char *separator = ".br\n(";
    for (const struct args_command *command = args_commands; command < commands_end; command++) {
        if (args_flag_applies(flag, command)) {
            printf("%s%s", separator, command->name);
            separator = ", ";
        }
    }
    puts(")");
}

static void man_options(void)
{
    for (size_t i = 0; i < args_flag_count; i++) {
        if (i == 0 || args_flags[i].heading != args_flags[i - 1].heading)
            printf(".SS %s\n", args_flags[i].heading);
        man_flag(&args_flags[i]);
    }
}

static void man_examples(void)
{
    for (const struct args_command *command = args_commands; command < commands_end; command++) {
        for (const struct args_example *example = command->examples; example->line; example++) {
            printf(".PP\n%s:\n.RS 2\n.EX\n", example->purpose);
            print_roff(example->line);
            puts(".EE\n.RE");
        }
    }
}

static void man_exit_status(void)
{
    print_roff(args_exit_status);
}

static void print_words(const char *const *words)
{
    for (; *words; words++)
        printf(" %s", *words);
}

static void bash_commands(void)
{
    for (const struct args_command *command = args_commands; command < commands_end; command++) {
        printf("    flags[%s]='", command->name);
        for (size_t i = 0; i < args_flag_count; i++)
            if (args_flag_applies(&args_flags[i], command))
                printf(" --%s", args_flags[i].name);
        printf("'\n    takes[%s]='", command->name);
        for (size_t i = 0; command->operands == OPERANDS_VERB && control_verb_at(i); i++)
            printf(" %s", control_verb_at(i)->name);
        if (command->words)
            print_words(command->words);
        else if (command->operands == OPERANDS_MODEL)
            fputs("MODEL", stdout);
        else if (command->operands == OPERANDS_TRACE || command->operands == OPERANDS_FIRMWARE ||
                 command->operands == OPERANDS_SKETCH)
            fputs("FILE", stdout);
        puts("'");
    }
}

static void bash_flags(void)
{
    for (const struct args_flag *flag = args_flags; flag < args_flags + args_flag_count; flag++) {
        struct setting setting = args_flag_setting(flag);
        struct setting_words words = setting_words(&setting);
        if (setting.kind == SETTING_SWITCH)
            continue;
        printf("    takes[--%s]='%s", flag->name, words.items[0] ? "" : flag->value);
        print_words(words.items);
        puts("'");
        if (flag->letter)
            printf("    takes[-%c]=${takes[--%s]}\n", flag->letter, flag->name);
    }
}

static void man_title(void)
{
    puts(".TH VFDEMU 1 \"\" \"vfdemu " VFDEMU_VERSION "\" \"User Commands\"");
}

static const struct marker {
    const char *text;
    void (*print)(void);
} markers[] = {
    {"@TITLE@", man_title},
    {"@SYNOPSIS@", man_synopsis},
    {"@INTRODUCTION@", man_introduction},
    {"@COMMANDS@", man_commands},
    {"@OPTIONS@", man_options},
    {"@EXAMPLES@", man_examples},
    {"@EXIT_STATUS@", man_exit_status},
    {"@COMMAND_TABLES@", bash_commands},
    {"@FLAG_TABLES@", bash_flags},
};

static void expand(const char *line)
{
    for (size_t i = 0; i < COUNT(markers); i++) {
        if (strstr(line, markers[i].text)) {
            markers[i].print();
            return;
        }
    }
    fputs(line, stdout);
}

int main(void)
{
    char line[256];
    while (fgets(line, sizeof line, stdin))
        expand(line);
    return fflush(stdout) == 0 && !ferror(stdin) ? EXIT_SUCCESS : EXIT_FAILURE;
}
