#include <stdlib.h>

#include "render/ui/window_input.h"
#include "tests/support/suite.h"

static struct history history;
static vfd_listener listener;

static vfd *module;

static void start_module(const char *name, const char *bytes, size_t count)
{
    vfd_destroy(module);
    module = vfd_create(&(vfd_config){.model = name}, NULL);
    history = (struct history){0};
    listener = history_listener(&history);
    vfd_add_listener(module, &listener);
    vfd_send(module, bytes, count, VFD_FLOW_WAIT, VFD_TIME_LIMIT);
    vfd_finish(module, VFD_TIME_LIMIT);
}

START_TEST(the_history_has_text_runs_commands_and_their_mistakes)
{
    static const char bytes[] = "Hi\x80\x1FX\x09\0\0ok";
    start_module(NULL, bytes, sizeof bytes - 1);
    ck_assert_uint_eq(history.count, 4);
    ck_assert_str_eq(history_get(&history, 3)->detail, "Hi\\x80");
    ck_assert_int_eq(history_get(&history, 2)->kind, HISTORY_COMMAND);
    ck_assert_uint_eq(history_get(&history, 2)->offset, 3);
    ck_assert_str_eq(history_get(&history, 1)->name, "bad-parameter");
    ck_assert_str_eq(history_get(&history, 0)->detail, "ok");
    ck_assert_ptr_null(history_get(&history, 4));
}

START_TEST(the_history_keeps_only_the_latest)
{
    char bytes[100];
    memset(bytes, '\r', sizeof bytes);
    start_module(NULL, bytes, sizeof bytes);
    ck_assert_uint_eq(history_get(&history, 0)->offset, 99);
    ck_assert_uint_eq(history_get(&history, HISTORY_LENGTH - 1)->offset, 100 - HISTORY_LENGTH);
    ck_assert_ptr_null(history_get(&history, HISTORY_LENGTH));
}

START_TEST(text_breaks_between_words_and_characters)
{
    ck_assert_int_eq(text_grid_wrap("one two three", 20), 13);
    ck_assert_int_eq(text_grid_wrap("one two three", 7), 8);
    ck_assert_int_eq(text_grid_wrap("one two three", 6), 4);
    ck_assert_int_eq(text_grid_wrap("one\ntwo", 20), 4);
    ck_assert_int_eq(text_grid_wrap("°°°°", 3), 6);
    ck_assert_int_eq(text_grid_wrap("word", -5), 1);
}

/* ---- What is drawn ---- */

enum { WIDTH = 1100, HEIGHT = 700 }; /* at which a dot of a letter is one pixel */

static const struct timeline_marker markers[] = {{VFD_SECOND, VFD_MISTAKE}};
static const struct playback_state playback = {.position = VFD_SECOND / 2,
                                               .length = 2 * VFD_SECOND,
                                               .speed = 1,
                                               .markers = markers,
                                               .marker_count = 1};
static struct view_model model;
static struct window_layout *layout;
static struct ui_font *font;
static const struct canvas *canvas;

static void draw(struct overlays overlays, int width, int height)
{
    struct error error;
    struct frame *glass = frame_of_glass(module);
    window_layout_free(layout);
    free(font);
    model = (struct view_model){module, &history, &playback, "trace", {0}};
    layout = window_layout_new(module, &error);
    font = ui_font_of(module);
    canvas = window_layout_draw(layout, &model, glass, &overlays, width, height);
    ck_assert(canvas && canvas->width == width && canvas->height == height);
    free(glass);
}

static uint32_t pixel(int x, int y)
{
    return canvas->pixels[y * canvas->width + x];
}

static bool has_text_at(const char *text, uint32_t colour, int left, int top)
{
    for (; *text; text++, left += CELL_WIDTH) {
        const vfd_glyph *glyph = font->glyphs;
        while (glyph->character != (uint32_t)*text)
            glyph++;
        for (int i = 0; i < 5 * 7; i++)
            if ((pixel(left + i / 7, top + i % 7) == colour) !=
                (glyph->columns[i / 7] >> (15 - i % 7) & 1))
                return false;
    }
    return true;
}

/* The text must not begin with a blank. */
static bool has_text(const char *text, uint32_t colour)
{
    for (int y = 0; y + 7 <= canvas->height; y++)
        for (int x = 0; x + CELL_WIDTH * (int)strlen(text) <= canvas->width; x++)
            if (has_text_at(text, colour, x, y))
                return true;
    return false;
}

static int count_pixels(uint32_t colour)
{
    int count = 0;
    for (int i = 0; i < canvas->width * canvas->height; i++)
        count += canvas->pixels[i] == colour;
    return count;
}

static const struct {
    const char *model, *bytes, *text;
    enum ui_colour colour;
} inspected[] = {
    {"nagp1250ab", "Hello", "\"Hello\"", COLOUR_LIT},
    {"nagp1250ab", "Hello", "received", COLOUR_FAINT},
    {"nagp1250ab", "", "280x32", COLOUR_FAINT},
    {"nagp1250ab", "\x1FX\x03", "37.5%", COLOUR_TEXT},
    {"nagp1250ab", "\r\n", "0, 1", COLOUR_TEXT},
    {"nagp1250ab", "\x1FX\x09", "bad-parameter", COLOUR_MISTAKE},
    {"nagp1250ab", "", "0.500000 / 2.000000 x1", COLOUR_TEXT},
    {"gu128x32f-7806a", "Hi", "48 69", COLOUR_LIT},
    {"gu128x32f-7806a", "", "CG RAM", COLOUR_FAINT},
};

START_TEST(the_inspector_shows_the_state)
{
    start_module(inspected[_i].model, inspected[_i].bytes, strlen(inspected[_i].bytes));
    draw((struct overlays){0}, WIDTH, HEIGHT);
    ck_assert(!has_text(inspected[_i].text, inspected[_i].colour));
    draw((struct overlays){.inspector = true}, WIDTH, HEIGHT);
    ck_assert_msg(has_text(inspected[_i].text, inspected[_i].colour), "no %s", inspected[_i].text);
}

START_TEST(the_memory_map_shows_dots_beyond_the_glass)
{
    /* In the base window, extended to all of memory: a column of 4 dots at x = 200. */
    static const char bytes[] = "\x1F(w\x10\x01\x1F$\xC8\0\0\0\x1F(f\x11\1\0\1\0\1\x3C";
    start_module(NULL, bytes, sizeof bytes - 1);
    draw((struct overlays){.inspector = true}, WIDTH, HEIGHT);
    ck_assert_int_eq(count_pixels(COLOUR_LIT_HIDDEN), 4 * 2 * 2);

    int first = 0;
    while (canvas->pixels[first] != COLOUR_LIT_HIDDEN)
        first++;
    draw((struct overlays){.inspector = true, .pointer = {first % WIDTH, first / WIDTH}}, WIDTH,
         HEIGHT);
    ck_assert(has_text("x 200  y 2  row 0  lit", COLOUR_WHITE) && has_text("hidden", COLOUR_FAINT));
}

START_TEST(help_and_notices_come_and_go)
{
    start_module(NULL, "", 0);
    struct window_input input = {0};
    draw(input.overlays, WIDTH, HEIGHT);
    window_input_attach(&input, &model);
    window_input_key(&input, '?', true, 0);
    window_input_notify(&input, "saved", 0);
    vfd_time expiry = window_input_update(&input, 0);
    draw(input.overlays, WIDTH, HEIGHT);
    ck_assert(has_text("pause or play", COLOUR_TEXT) && has_text("saved", COLOUR_TEXT));

    ck_assert_int_eq(window_input_key(&input, KEY_ESCAPE, true, 0), ACTION_NONE);
    ck_assert_int_eq(window_input_key(&input, KEY_ESCAPE, true, 0), ACTION_FULL_SCREEN);
    window_input_update(&input, expiry);
    draw(input.overlays, WIDTH, HEIGHT);
    ck_assert_int_eq(count_pixels(COLOUR_TEXT), 0);
}

/* Under the sanitizers, this finds drawing that is not clipped. */
START_TEST(any_state_of_any_model_is_drawn_at_any_size)
{
    uint64_t seed = 1;
    for (size_t index = 0; vfd_model_name(index); index++) {
        char noise[2000];
        for (size_t i = 0; i < sizeof noise; i++)
            noise[i] = (char)random_below(&seed, i % 2 ? 256 : 40);
        start_module(vfd_model_name(index), noise, sizeof noise);
        for (uint32_t most = 2; most <= 2048; most *= 4) {
            int width = 1 + (int)random_below(&seed, most);
            int height = 1 + (int)random_below(&seed, most);
            draw((struct overlays){true, true, "k\tkey\n", "a notice", {width / 2, height / 3}},
                 width, height);
            ck_assert_int_lt(count_pixels(0), width * height);
        }
    }
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, the_history_has_text_runs_commands_and_their_mistakes);
    tcase_add_test(tests, the_history_keeps_only_the_latest);
    tcase_add_test(tests, text_breaks_between_words_and_characters);
    tcase_add_loop_test(tests, the_inspector_shows_the_state, 0, COUNT(inspected));
    tcase_add_test(tests, the_memory_map_shows_dots_beyond_the_glass);
    tcase_add_test(tests, help_and_notices_come_and_go);
    tcase_add_test(tests, any_state_of_any_model_is_drawn_at_any_size);
}
