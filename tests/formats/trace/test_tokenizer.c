#include "formats/trace/tokenizer.h"
#include "tests/support/suite.h"

static const struct {
    const char *text;
    vfd_time unit;
    int64_t time;
    const char *rest;
} decimals[] = {
    {"1.5", VFD_SECOND, 1500000000, ""},
    {"-0,25;", VFD_SECOND, -250000000, ";"},
    {".5s", VFD_MS, 500000, "s"},
    {"7,x", 1, 7, ",x"},
    {"2.6e-4", VFD_SECOND, 260000, ""},
    {"1E+08", 1, 100000000, ""},
    {"1e-30", VFD_SECOND, 0, ""},
    {"0.100260416666667", VFD_SECOND, 100260417, ""},
    {"1797822680.880698", VFD_SECOND, 1797822680880698000, ""},
    {"9e99", VFD_SECOND, INT64_MAX, ""},
};

START_TEST(decimals_are_exact)
{
    const char *at = decimals[_i].text;
    int64_t time;
    ck_assert(scan_decimal(&at, decimals[_i].unit, &time));
    ck_assert_int_eq(time, decimals[_i].time);
    ck_assert_str_eq(at, decimals[_i].rest);
}
END_TEST

START_TEST(what_does_not_match_is_left)
{
    const char *const text = "modelled", *at = text;
    ck_assert(!scan_keyword(&at, "model"));
    ck_assert(!scan_text(&at, "modem"));
    ck_assert(!scan_decimal(&at, 1, &(int64_t){0}));
    ck_assert_ptr_eq(at, text);
    ck_assert(scan_text(&at, "MODEL"));
    ck_assert_str_eq(at, "led");
}
END_TEST

START_TEST(a_huge_number_does_not_wrap)
{
    const char *at = "18446744073709551617";
    uint64_t value;
    ck_assert(scan_number(&at, 10, &value));
    ck_assert_uint_eq(value, UINT64_MAX);
}
END_TEST

START_TEST(dates_and_clocks_count_from_1970)
{
    const char *at = "1970/01/03 01:02:03.5";
    int64_t date, clock;
    ck_assert(scan_date(&at, &date) && scan_blanks(&at) && scan_clock(&at, &clock));
    ck_assert_int_eq(date, 2 * 86400 * (int64_t)VFD_SECOND);
    ck_assert_int_eq(clock, 3723500 * (int64_t)VFD_MS);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, decimals_are_exact, 0, COUNT(decimals));
    tcase_add_test(tests, what_does_not_match_is_left);
    tcase_add_test(tests, a_huge_number_does_not_wrap);
    tcase_add_test(tests, dates_and_clocks_count_from_1970);
}
