#include <string.h>

#include "formats/trace/input.h"
#include "tests/support/suite.h"

#define BYTES(text) text, sizeof(text) - 1

static struct error error;

static const struct {
    const char *data;
    size_t size;
    const char *text;
} encodings[] = {
    {BYTES("a\r\nb\rc\n\r\n"), "a\nb\nc\n\n"},
    {BYTES("\xEF\xBB\xBF\xC2\xB0"), "\xC2\xB0"},
    {BYTES("\xFF\xFE\xB0\0\r\0\n\0\x3D\xD8\x00\xDE"), "\xC2\xB0\n\xF0\x9F\x98\x80"},
    {BYTES("\xFE\xFF\0a\xDC\x00"), "a\xEF\xBF\xBD"},
    {BYTES("h\0e\0l\0l\0o\0"), "hello"},
    {BYTES("h\0i\0"), "h\x1Ai\x1A"},
    {BYTES(""), ""},
};

START_TEST(text_is_utf8_with_newlines)
{
    struct source *source = source_of_memory("t", encodings[_i].data, encodings[_i].size, &error);
    ck_assert_str_eq(source_text(source), encodings[_i].text);
    struct span raw = source_take_raw(source);
    ck_assert_uint_eq(raw.length, encodings[_i].size);
    ck_assert_mem_eq(raw.start, encodings[_i].data, raw.length);
    ck_assert_uint_eq(source_take_raw(source).length, 0);
    source_close(source);
}
END_TEST

START_TEST(nothing_is_torn_between_blocks)
{
    static char data[3 * SOURCE_BLOCK];
    static const char mark[] = "*/\r\n\xC2\xB0x";
    memset(data, ' ', sizeof data);
    memcpy(data + SOURCE_BLOCK - _i, mark, sizeof mark - 1);
    struct source *source = source_of_memory("t", data, sizeof data, &error);
    ck_assert_ptr_nonnull(source_skip_past(source, "*/"));
    const char *at = source_skip_space(source);
    ck_assert_uint_ge(strlen(at), SOURCE_LOOKAHEAD);
    source_fail(source, strchr(at, 'x'), &error, "here");
    ck_assert_str_eq(error.message, "t:2:2: here");
    ck_assert_ptr_null(source_skip_past(source, "*/"));
    ck_assert_str_eq(source_text(source), "");
    source_close(source);
}
END_TEST

START_TEST(a_folder_is_refused_by_name)
{
    ck_assert_ptr_null(source_open("/", &error));
    ck_assert_str_eq(error.message, "cannot read /: Is a directory");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, text_is_utf8_with_newlines, 0, COUNT(encodings));
    tcase_add_loop_test(tests, nothing_is_torn_between_blocks, 0, 8);
    tcase_add_test(tests, a_folder_is_refused_by_name);
}
