#include "tests/support/suite.h"
#include "util/suggest.h"

static const char *const words[] = {"width", "memory_width", "buffer_size", "baud", NULL};

static const struct {
    const char *typed, *meant;
} guesses[] = {
    {"widht", "width"},
    {"WIDTH", "width"},
    {"memorywidth", "memory_width"},
    {"buffer", "buffer_size"},
    {"bad", "baud"},
    {"colour", NULL},
    {"", NULL},
    {"x", NULL},
};

START_TEST(suggests_only_what_is_near)
{
    struct suggestion suggestion = {.typed = guesses[_i].typed};
    for (size_t i = 0; words[i]; i++)
        suggest_offer(&suggestion, words[i]);
    ck_assert_pstr_eq(suggestion.nearest, guesses[_i].meant);
}

START_TEST(lists_choices_as_prose)
{
    char text[64];
    suggest_choices(words + 1, text, sizeof text);
    ck_assert_str_eq(text, "memory_width, buffer_size or baud");
    suggest_choices(words, text, 9);
    ck_assert_str_eq(text, "width, m");
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, suggests_only_what_is_near, 0, COUNT(guesses));
    tcase_add_test(tests, lists_choices_as_prose);
}
