/* A build tool. It copies the template of the man page or of the completion script from standard
 * input, and puts what the syntax tables say in the place of each line that has a marker. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "frontends/cli/args/syntax.h"
#include "util/minmax.h"

static const struct command *const commands_end = syntax_commands + COMMAND_COUNT;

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
    for (const struct command *command = syntax_commands; command < commands_end; command++) {
        printf("%s.B vfdemu %s\n", command > syntax_commands ? ".br\n" : "", command->name);
        print_roff(command->synopsis);
    }
}

static void man_introduction(void)
{
    print_roff(syntax_introduction);
}

static void man_commands(void)
{
    for (const struct command *command = syntax_commands; command < commands_end; command++) {
        printf(".TP\n.B %s\n", command->name);
        print_roff(command->description);
    }
}

static void man_flag(const struct flag *flag)
{
    fputs(".TP\n.B ", stdout);
    print_roff(flag_label(flag).text);
    print_roff(flag->help);
    const char *joint = ".br\n(";
    for (const struct command *command = syntax_commands; command < commands_end; command++) {
        if (flag_applies(flag, command)) {
            printf("%s%s", joint, command->name);
            joint = ", ";
        }
    }
    puts(")");
}

static void man_options(void)
{
    for (size_t i = 0; i < syntax_flag_count; i++) {
        if (i == 0 || syntax_flags[i].heading != syntax_flags[i - 1].heading)
            printf(".SS %s\n", syntax_flags[i].heading);
        man_flag(&syntax_flags[i]);
    }
}

static void man_examples(void)
{
    for (const struct command *command = syntax_commands; command < commands_end; command++) {
        for (const struct example *example = command->examples; example->line; example++) {
            printf(".PP\n%s:\n.RS 2\n.EX\n", example->purpose);
            print_roff(example->line);
            puts(".EE\n.RE");
        }
    }
}

static void man_exit_status(void)
{
    print_roff(syntax_exit_status);
}

static void print_words(const char *const *words)
{
    for (; *words; words++)
        printf(" %s", *words);
}

static void bash_commands(void)
{
    for (const struct command *command = syntax_commands; command < commands_end; command++) {
        printf("    flags[%s]='", command->name);
        for (size_t i = 0; i < syntax_flag_count; i++)
            if (flag_applies(&syntax_flags[i], command))
                printf(" --%s", syntax_flags[i].name);
        printf("'\n    takes[%s]='", command->name);
        if (command->words)
            print_words(command->words);
        else if (command->operands == OPERANDS_TRACE || command->operands == OPERANDS_MODEL)
            fputs(command->operands == OPERANDS_TRACE ? "FILE" : "MODEL", stdout);
        puts("'");
    }
}

static void bash_flags(void)
{
    for (const struct flag *flag = syntax_flags; flag < syntax_flags + syntax_flag_count; flag++) {
        if (flag_setting(flag).kind == SETTING_SWITCH)
            continue;
        const char *const *words = flag_setting(flag).words;
        printf("    takes[--%s]='%s", flag->name, words ? "" : flag->value);
        if (words)
            print_words(words);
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
