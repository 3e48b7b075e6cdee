#include <string.h>

#include "tests/support/suite.h"
#include "util/utf8.h"

static const char *const malformed[] = {
    "",         "\x80",         "\xC2",         "\xC2\x41",         "\xC0\x80",
    "\xE2\x82", "\xE0\x9F\xBF", "\xED\xA0\x80", "\xF4\x90\x80\x80", "\xFF",
};

static const struct {
    const char *text;
    size_t size;
    const char *shown;
} printable[] = {
    {"21\u00B0C", 32, "21\u00B0C"},
    {"\x1B[2J\n", 32, "\\x1B[2J\\x0A"},
    {"\xC2\x9B\x7F", 32, "\\xC2\\x9B\\x7F"},
    {"a\xFFz", 32, "a\\xFFz"},
    {"a\u20AC", 4, "a"},
    {"a\u20AC", 5, "a\u20AC"},
    {"a\t", 5, "a"},
    {"a", 1, ""},
};

START_TEST(encodes_each_length)
{
    char text[16] = {0}, *end = text;
    end += utf8_encode('$', end);
    end += utf8_encode(0xA3, end);
    end += utf8_encode(0x20AC, end);
    end += utf8_encode(0x10348, end);
    utf8_encode(0xD800, end);
    ck_assert_str_eq(text, "$\u00A3\u20AC\U00010348\uFFFD");
}

START_TEST(every_character_reads_back)
{
    size_t wrong = 0;
    for (uint32_t character = 0; character <= 0x10FFFF; character++) {
        char text[4];
        uint32_t back = 0;
        size_t length = utf8_encode(character, text);
        wrong += utf8_decode(text, length, &back) != length || back != character;
    }
    ck_assert_uint_eq(wrong, 0x800); /* the surrogates */
}

START_TEST(refuses_malformed_text)
{
    uint32_t character;
    ck_assert_uint_eq(utf8_decode(malformed[_i], strlen(malformed[_i]), &character), 0);
}

START_TEST(escapes_controls_and_cuts_between_characters)
{
    char out[32];
    utf8_printable(printable[_i].text, strlen(printable[_i].text), out, printable[_i].size);
    ck_assert_str_eq(out, printable[_i].shown);
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, encodes_each_length);
    tcase_add_test(tests, every_character_reads_back);
    tcase_add_loop_test(tests, refuses_malformed_text, 0, COUNT(malformed));
    tcase_add_loop_test(tests, escapes_controls_and_cuts_between_characters, 0, COUNT(printable));
}
