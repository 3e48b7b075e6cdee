#include <stdlib.h>

#include "render/terminal_art.h"
#include "tests/support/suite.h"

static const struct {
    int width, height, columns, rows;
    struct terminal_art art;
} fits[] = {
    {140, 32, 200, 50, {142, 18, false, 1, true}}, {140, 32, 140, 50, {140, 16, false, 1, false}},
    {140, 32, 80, 17, {72, 10, true, 1, true}},    {140, 32, 200, 12, {72, 10, true, 1, true}},
    {256, 64, 80, 17, {66, 10, true, 2, true}},    {140, 32, 24, 17, {24, 3, true, 3, false}},
};

START_TEST(the_finest_art_that_fits_is_chosen)
{
    struct terminal_art art =
        terminal_art_fit(fits[_i].width, fits[_i].height, fits[_i].columns, fits[_i].rows);
    const struct terminal_art *wanted = &fits[_i].art;
    ck_assert_int_eq(art.columns, wanted->columns);
    ck_assert_int_eq(art.rows, wanted->rows);
    ck_assert(art.braille == wanted->braille && art.merged == wanted->merged &&
              art.border == wanted->border);
}

static const struct {
    int columns;
    enum terminal_art_colours colours;
    const char *text;
} rows[] = {
    {4, ART_NO_COLOUR, "█▀ ▄"},
    {2, ART_NO_COLOUR, "⠋⡐"},
    {1, ART_NO_COLOUR, "⠙"},
    /* The glass, the border, a dot at 100 % (62F5D6h), and the border again. */
    {4, ART_256_COLOURS, "\033[48;5;16m\033[38;5;59m\033[38;5;86m█▀ ▄\033[38;5;59m\033[m"},
    {4, ART_TRUE_COLOUR,
     "\033[48;2;8;13;14m\033[38;2;76;80;86m\033[38;2;98;245;214m█▀ ▄"
     "\033[38;2;76;80;86m\033[m"},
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
    struct terminal_art art = terminal_art_fit(4, 4, rows[_i].columns, 2);
    struct writer *stream = &(struct writer){0};
    terminal_art_write_row(&art, frame, &(struct style){0}, rows[_i].colours, 0, stream);
    char *text = writer_take(stream, NULL);
    ck_assert_str_eq(text, rows[_i].text);
    free(text);
    free(frame);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, the_finest_art_that_fits_is_chosen, 0, COUNT(fits));
    tcase_add_loop_test(tests, dots_become_characters, 0, COUNT(rows));
}
