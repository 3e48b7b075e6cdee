#include <string.h>

#include "tests/support/suite.h"
#include "util/duration.h"

struct example {
    const char *text;
    uint64_t time;
};

static const struct example readable[] = {
    {"0s", 0},
    {"1.5s", 1500000000},
    {"20ms", 20000000},
    {"300us", 300000},
    {"300\u00B5s", 300000},
    {"7ns", 7},
    {".5ms", 500000},
    {"2.s", 2000000000},
    {"1.5min", 90000000000},
    {"65h", 234000000000000},
    {"0.0000000014s", 1},
    {"0.0000000015s", 2},
    {"0.333333333333333333333333333333h", 1200000000000},
    {"000000000000000000000000000001ns", 1},
    {"7883999999.999999999s", DURATION_LIMIT - 1},
    {"2190000h", DURATION_LIMIT},
};

static const struct example rounded[] = {
    {"0s", 0},        {"999ns", 999},    {"781.25us", 781250},  {"1.001ms", 1000500},
    {"1ms", 1000499}, {"1s", 999999500}, {"2.05s", 2050000000}, {"234000s", 234000000000000},
};

static const struct {
    const char *text, *reason;
} unreadable[] = {
    {"", "number"},
    {"s", "number"},
    {".s", "number"},
    {"-1s", "number"},
    {"5", "unit"},
    {"5 ms", "unit"},
    {"1e3s", "unit"},
    {"1.2.3s", "unit"},
    {"5sec", "unit"},
    {"7884000000.000000001s", "250 years"},
    {"18446744073709551617ns", "250 years"},
    {"99999999999999999999999999h", "250 years"},
};

START_TEST(reads_to_the_nanosecond)
{
    struct error error;
    uint64_t time = DURATION_NEVER;
    ck_assert(duration_parse(readable[_i].text, &time, &error));
    ck_assert_uint_eq(time, readable[_i].time);
}

START_TEST(says_why_it_cannot_read)
{
    struct error error;
    uint64_t time;
    ck_assert(!duration_parse(unreadable[_i].text, &time, &error));
    ck_assert_ptr_nonnull(strstr(error.message, unreadable[_i].reason));
}

START_TEST(rounds_in_a_fitting_unit)
{
    struct duration_text written = duration_format(rounded[_i].time);
    ck_assert_str_eq(written.text, rounded[_i].text);
}

START_TEST(exact_times_read_back)
{
    uint64_t seed = 1;
    for (int i = 0; i < 2000; i++) {
        random_below(&seed, 1);
        uint64_t time = seed % DURATION_LIMIT >> i % 63, back = DURATION_NEVER;
        struct error error;
        ck_assert(duration_parse(duration_format_exact(time).text, &back, &error));
        ck_assert_uint_eq(back, time);
    }
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, reads_to_the_nanosecond, 0, COUNT(readable));
    tcase_add_loop_test(tests, says_why_it_cannot_read, 0, COUNT(unreadable));
    tcase_add_loop_test(tests, rounds_in_a_fitting_unit, 0, COUNT(rounded));
    tcase_add_test(tests, exact_times_read_back);
}
