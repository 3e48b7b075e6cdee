#include <stdlib.h>
#include <string.h>

#include "formats/trace/input.h"
#include "tests/support/suite.h"

#define BYTES(text) text, sizeof(text) - 1

static struct trace_input input;

static void push_all(const char *data, size_t size)
{
    input = (struct trace_input){.ended = true};
    input_rewind(&input);
    input_push(&input, data, size);
}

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
    push_all(encodings[_i].data, encodings[_i].size);
    ck_assert(input_peek(&input));
    ck_assert_str_eq(input.text, encodings[_i].text);
    input_rewind(&input);
    struct span raw = input_take_raw(&input);
    ck_assert_uint_eq(raw.length, encodings[_i].size);
    ck_assert_mem_eq(raw.start, encodings[_i].data, raw.length);
    ck_assert_uint_eq(input_take_raw(&input).length, 0);
    free(input.pushed.bytes);
}
END_TEST

START_TEST(nothing_is_split_between_blocks)
{
    static char data[3 * INPUT_BLOCK];
    static const char mark[] = "*/\r\n\xC2\xB0x";
    memset(data, ' ', sizeof data);
    memcpy(data + INPUT_BLOCK - _i, mark, sizeof mark - 1);
    push_all(data, sizeof data);
    input_skip_past(&input, "*/");
    ck_assert(input_fill(&input));
    const char *at = input_skip_space(&input);
    ck_assert_uint_ge(strlen(at), INPUT_LOOKAHEAD);
    struct text_position position = input_position_of(&input, strchr(at, 'x'));
    ck_assert(position.line == 2 && position.column == 2);
    input_skip_past(&input, "*/");
    ck_assert(input_fill(&input) && input_ended_before(&input, "*/"));
    ck_assert_str_eq(input.text, "");
    free(input.pushed.bytes);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, text_is_utf8_with_newlines, 0, COUNT(encodings));
    tcase_add_loop_test(tests, nothing_is_split_between_blocks, 0, 8);
}
