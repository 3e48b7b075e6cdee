#include <stdlib.h>

#include "render/terminal_art.h"
#include "tests/support/suite.h"

static const struct {
    int width, height, columns, rows;
    struct art art;
} fits[] = {
    {140, 32, 200, 50, {142, 18, false, 1, true}}, {140, 32, 140, 50, {140, 16, false, 1, false}},
    {140, 32, 80, 17, {72, 10, true, 1, true}},    {140, 32, 200, 12, {72, 10, true, 1, true}},
    {256, 64, 80, 17, {66, 10, true, 2, true}},    {140, 32, 24, 17, {24, 3, true, 3, false}},
};

START_TEST(the_finest_art_that_fits_is_chosen)
{
    struct art art = art_to_fit(fits[_i].width, fits[_i].height, fits[_i].columns, fits[_i].rows);
    const struct art *wanted = &fits[_i].art;
    ck_assert_int_eq(art.columns, wanted->columns);
    ck_assert_int_eq(art.rows, wanted->rows);
    ck_assert(art.braille == wanted->braille && art.merged == wanted->merged &&
              art.border == wanted->border);
}

static const struct {
    int columns;
    enum art_colours colours;
    const char *start;
} rows[] = {
    {4, ART_NO_COLOUR, "█▀ ▄"},
    {2, ART_NO_COLOUR, "⠋⡐"},
    {1, ART_NO_COLOUR, "⠙"},
    {4, ART_256_COLOURS, "\033[48;5;16m"},
    {4, ART_TRUE_COLOUR, "\033[48;2;"},
};

START_TEST(dots_become_characters)
{
    struct frame *frame = frame_new(4, 4);
    memcpy(frame->dots,
           "\1\1\0\0"
           "\1\0\0\1"
           "\0\0\0\0"
           "\0\0\1\0",
           16);
    struct art art = art_to_fit(4, 4, rows[_i].columns, 2);
    struct writer *stream = &(struct writer){0};
    art_write_row(&art, frame, &(struct style){0}, rows[_i].colours, 0, stream);
    char *text = writer_take(stream, NULL);
    ck_assert_mem_eq(text, rows[_i].start, strlen(rows[_i].start));
    ck_assert_int_eq(strstr(text, "\033[m") != NULL, rows[_i].colours != ART_NO_COLOUR);
    free(text);
    free(frame);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, the_finest_art_that_fits_is_chosen, 0, COUNT(fits));
    tcase_add_loop_test(tests, dots_become_characters, 0, COUNT(rows));
}
