#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "frontends/common/args/args.h"

enum { PAGE_WIDTH = 80, HELP_COLUMN = 26 };

/* Fills lines from the column that the cursor is in, and starts each new one there. */
static void print_wrapped(const char *text, int indent)
{
    for (int column = indent; *text; text += strspn(text, " ")) {
        int length = (int)strcspn(text, " ");
        if (column > indent && column + 1 + length >= PAGE_WIDTH)
            column = printf("\n%*s", indent, "") - 1;
        column += printf("%s%.*s", column > indent ? " " : "", length, text);
        text += length;
    }
    putchar('\n');
}

static void print_flag(const struct args_flag *flag)
{
    int column = printf("  %s", args_flag_label(flag).text);
    if (column + 2 > HELP_COLUMN) {
        putchar('\n');
        column = 0;
    }
    printf("%*s", HELP_COLUMN - column, "");
    print_wrapped(flag->help, HELP_COLUMN);
}

static void print_flags(const struct args_command *command)
{
    const char *heading = NULL;
    for (const struct args_flag *flag = args_flags; flag < args_flags + args_flag_count; flag++) {
        if (!args_flag_applies(flag, command))
            continue;
        if (flag->heading != heading)
            printf("\n%s:\n", heading = flag->heading);
        print_flag(flag);
    }
}

static void print_example(const struct args_example *example)
{
    printf("  # %s\n  %s\n", example->purpose, example->line);
}

static void print_command_help(const struct args_command *command)
{
    printf("Usage: %s%s %s\n\n", args_prefix(command), command->name, command->synopsis);
    char *description = args_describe(command);
    print_wrapped(description ? description : command->summary, 0);
    free(description);
    print_flags(command);
    puts("\nExamples:");
    for (const struct args_example *example = command->examples; example->line; example++)
        print_example(example);
}

static void print_general_help(void)
{
    puts("Usage: vfdemu COMMAND [options] ...\n");
    print_wrapped(args_introduction, 0);
    puts("\nCommands:");
    for (size_t i = 0; i < COMMAND_COUNT; i++)
        printf("  %-9s %s\n", args_commands[i].name, args_commands[i].summary);
    puts("\nExamples:");
    for (size_t i = 0; i < COMMAND_COUNT; i++)
        print_example(args_commands[i].examples);
    putchar('\n');
    print_wrapped(args_exit_status, 0);
    puts("\n`vfdemu COMMAND --help` lists the options; `vfdemu --version` gives the version.");
}

void args_print_help(const struct args_command *command)
{
    if (command)
        print_command_help(command);
    else
        print_general_help();
}
