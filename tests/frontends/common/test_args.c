#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "frontends/common/args/args.h"
#include "tests/support/suite.h"

static const struct args_command *command;
static struct options options;
static struct error error;

/* Splits the line at its spaces. */
static bool parse(const char *line)
{
    static char text[1024], *words[128];
    snprintf(text, sizeof text, "%s", line);
    int count = 0;
    for (char *rest = text; (words[count] = strsep(&rest, " "));)
        count++;
    return args_parse(count, words, &command, &options, &error);
}

static const struct {
    const char *line, *message;
} refusals[] = {
    {"vfdemu", "give a command"},
    {"vfdemu repaly x", "did you mean replay?"},
    {"vfdemu xyzzy", "choose run, sketch, avr, replay, "},
    {"vfdemu -m gp1209a04a run", "the command comes before -m"},
    {"vfdemu replay", "replay needs a trace"},
    {"vfdemu replay a b", "unexpected argument \"b\""},
    {"vfdemu demo now", "unexpected argument \"now\""},
    {"vfdemu run python3 -u", "put -- before the program"},
    {"vfdemu ctl --control c", "ctl needs a verb"},
    {"vfdemu replay --modle=x t", "unknown option --modle; did you mean --model?"},
    {"vfdemu replay -qz t", "unknown option -z"},
    {"vfdemu replay --port p t", "--port does not apply to replay; use it with run or demo"},
    {"vfdemu decode -o x.png t", "--output does not apply to decode"},
    {"vfdemu replay t --link", "--link needs a value: --link async|sync|parallel"},
    {"vfdemu replay t -m", "--model needs a value"},
    {"vfdemu replay t --model=", "--model needs a value"},
    {"vfdemu replay --cold=yes t", "--cold takes no value"},
    {"vfdemu replay --link usb t", "--link usb: choose async, sync, parallel, spi or i2c"},
    {"vfdemu replay --print png t", "choose dots, memory, text or state"},
    {"vfdemu replay --at 5 t", "--at 5: a time must end in its unit"},
    {"vfdemu replay --at 9999999h t", "250 years"},
    {"vfdemu replay --gif-limit 0 t", "at least 10ms"},
    {"vfdemu replay --baud 0 t", "a whole number from 1"},
    {"vfdemu replay --baud -9600 t", "a whole number"},
    {"vfdemu replay --baud 9600.5 t", "a whole number"},
    {"vfdemu replay --baud 0x2580 t", "a whole number"},
    {"vfdemu replay --baud 4294976896 t", "a whole number"},
    {"vfdemu replay --scale 33 t", "from 1 to 32"},
    {"vfdemu replay --speed 0 t", "give a number from"},
    {"vfdemu replay --speed nan t", "give a number from"},
    {"vfdemu replay --speed 1e999 t", "give a number from"},
};

START_TEST(refuses_with_the_cure)
{
    ck_assert(!parse(refusals[_i].line));
    ck_assert_msg(strstr(error.message, refusals[_i].message), "%s", error.message);
}

START_TEST(what_is_not_given_has_its_default)
{
    ck_assert(parse("vfdemu replay -"));
    ck_assert_ptr_eq(command, &args_commands[COMMAND_REPLAY]);
    ck_assert_str_eq(options.arguments[0], "-");
    ck_assert(options.settings.at == VFD_NEVER && options.timeout == VFD_NEVER);
    ck_assert(options.settings.flow == VFD_FLOW_WAIT && !options.settings.flow_given);
    ck_assert(!options.settings.model && options.view == VIEW_DEFAULT);
}

START_TEST(values_reach_their_fields)
{
    ck_assert(parse("vfdemu replay -m x --link Parallel t --level=rs232 --bus i80 --flow none "
                    "--baud 115.2k --sample-rate 24MHz --at 1.5s --view none --speed 0.25 "
                    "--scale 3 --cold -qo a.png -o b.gif --print TEXT"));
    ck_assert_str_eq(options.settings.model, "x");
    ck_assert(options.settings.link == VFD_LINK_PARALLEL &&
              options.settings.level == VFD_LEVEL_RS232);
    ck_assert(options.settings.bus == VFD_BUS_I80 && options.view == VIEW_NONE);
    ck_assert(options.settings.flow == VFD_FLOW_NONE && options.settings.flow_given);
    ck_assert(options.settings.baud == 115200 && options.settings.sample_rate == 24000000);
    ck_assert(options.settings.at == 1500 * VFD_MS && options.settings.speed == 0.25 &&
              options.settings.scale == 3);
    ck_assert(options.settings.cold && options.quiet && !options.settings.loop);
    ck_assert_uint_eq(options.outputs.count, 2);
    ck_assert_str_eq(options.outputs.items[1], "b.gif");
    ck_assert_str_eq(options.prints.items[0], "text");
    ck_assert_uint_eq(options.argument_count, 1);
    ck_assert_str_eq(options.arguments[0], "t");
}

START_TEST(a_program_keeps_its_own_flags)
{
    ck_assert(parse("vfdemu run --reset-on dtr -- python3 -m clock --help"));
    ck_assert(options.reset_on == RESET_ON_DTR && !options.settings.model && !options.help);
    ck_assert_uint_eq(options.argument_count, 4);
    ck_assert_str_eq(options.arguments[1], "-m");
    ck_assert_ptr_null(options.arguments[4]);
}

START_TEST(repeats_are_bounded)
{
    char line[512], *end = stpcpy(line, "vfdemu replay t");
    for (int i = 0; i < STRING_LIST_CAPACITY; i++)
        end = stpcpy(end, " -o x");
    ck_assert(parse(line));
    stpcpy(end, " -o x");
    ck_assert(!parse(line));
    ck_assert_ptr_nonnull(strstr(error.message, "at most 32 times"));
}

START_TEST(every_example_parses)
{
    for (const struct args_example *example = args_commands[_i].examples; example->line;
         example++) {
        char line[256];
        const char *start = strstr(example->line, "vfdemu ");
        int length = (int)strcspn(start, ">");
        snprintf(line, sizeof line, "%.*s", start[length] ? length - 1 : length, start);
        ck_assert_msg(parse(line), "%s: %s", line, error.message);
        ck_assert_ptr_eq(command, &args_commands[_i]);
    }
}

START_TEST(the_help_of_ctl_lists_the_verbs)
{
    char *text = args_describe(&args_commands[COMMAND_CTL]);
    ck_assert_ptr_nonnull(strstr(text, "are dots, memory, text, state, screenshot FILE, "));
    ck_assert_ptr_nonnull(strstr(text, "resume and quit. A PROGRAM"));
    free(text);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, refuses_with_the_cure, 0, COUNT(refusals));
    tcase_add_test(tests, what_is_not_given_has_its_default);
    tcase_add_test(tests, values_reach_their_fields);
    tcase_add_test(tests, a_program_keeps_its_own_flags);
    tcase_add_test(tests, repeats_are_bounded);
    tcase_add_test(tests, the_help_of_ctl_lists_the_verbs);
    tcase_add_loop_test(tests, every_example_parses, 0, COMMAND_COUNT);
}
