#include <stdlib.h>

#include "render/ui/window_input.h"
#include "tests/support/suite.h"
#include "util/utf8.h"

static struct history history;
static struct history_recorder recorder;

static vfd *module;

static void start_module(const char *name, const char *bytes, size_t count)
{
    vfd_destroy(module);
    module = vfd_create(&(vfd_config){.model = name}, NULL);
    history = (struct history){0};
    history_attach(&recorder, module, &history);
    vfd_send(module, bytes, count, VFD_FLOW_WAIT, VFD_TIME_LIMIT);
    vfd_finish(module, VFD_TIME_LIMIT);
}

START_TEST(the_history_has_text_runs_commands_and_their_mistakes)
{
    static const char bytes[] = "Hi\x80\x1FX\x09\0\0ok";
    start_module(NULL, bytes, sizeof bytes - 1);
    ck_assert_uint_eq(history.count, 4);
    ck_assert_str_eq(history_get(&history, 3)->detail, "HiÇ");
    ck_assert_int_eq(history_get(&history, 2)->kind, HISTORY_COMMAND);
    ck_assert_uint_eq(history_get(&history, 2)->offset, 3);
    ck_assert_str_eq(history_get(&history, 1)->name, "bad-parameter");
    ck_assert_str_eq(history_get(&history, 0)->detail, "ok");
    ck_assert_ptr_null(history_get(&history, 4));
}

static const struct {
    const char *model, *bytes, *text;
} texts[] = {
    {"nagp1250ab", "\x9B\xC4", "¢─"},          /* PC437 */
    {"nagp1250ab", "\x1Bt\x11\x8F\xE0", "Пр"}, /* PC866 */
    {"nagp1250ab", "\x1BR\x02[\\]", "ÄÖÜ"},    /* Germany */
    {"nagp1250ab",
     "\x1B%\x01\x1B&\x01"
     "AA\x05uuuuuAB",
     "\\x41B"}, /* a user's glyph */
    {"gu128x32f-7806a", "\xB1", "ｱ"},
};

START_TEST(the_history_has_the_characters_that_the_glass_showed)
{
    start_module(texts[_i].model, texts[_i].bytes, strlen(texts[_i].bytes));
    vfd_act(module, VFD_RESET, 0, VFD_FLOW_WAIT, VFD_TIME_LIMIT); /* to the default tables */
    vfd_finish(module, VFD_TIME_LIMIT);
    size_t age = 0;
    while (history_get(&history, age)->kind != HISTORY_TEXT)
        age++;
    ck_assert_str_eq(history_get(&history, age)->detail, texts[_i].text);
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

enum { WIDTH = 1300, HEIGHT = 700 }; /* at which a dot of a letter is one pixel */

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
static int unit; /* the pixels to a dot of a letter that has_text() looks for */

static void draw(struct overlays overlays, int width, int height)
{
    struct error error;
    struct frame *glass = frame_of_glass(module);
    window_layout_free(layout);
    free(font);
    model = (struct view_model){module, &history, &playback, "trace", .whole_run = module};
    layout = window_layout_new(module, &error);
    font = ui_font_new();
    unit = 1;
    canvas = window_layout_draw(layout, &model, glass, &overlays, width, height);
    ck_assert(canvas && canvas->width == width && canvas->height == height);
    free(glass);
}

static uint32_t pixel(int x, int y)
{
    return canvas->pixels[y * canvas->width + x];
}

static const vfd_glyph *glyph_of(uint32_t character)
{
    for (size_t i = 0; i < font->count; i++)
        if (font->glyphs[i].character == character)
            return &font->glyphs[i];
    return NULL;
}

static bool has_text_at(const vfd_glyph **glyphs, size_t count, uint32_t colour, struct point at)
{
    for (size_t i = 0; i < count; i++, at.x += CELL_WIDTH * unit)
        for (int x = 0; x < FACE_WIDTH; x++)
            for (int y = 0; y < FACE_HEIGHT; y++)
                if ((pixel(at.x + x * unit, at.y + y * unit) == colour) !=
                    (glyphs[i]->columns[x] >> (15 - y) & 1))
                    return false;
    return true;
}

/* The text must not begin with a blank. */
static bool has_text(const char *text, uint32_t colour)
{
    const vfd_glyph *glyphs[64];
    size_t count = 0;
    for (uint32_t character = 0; *text; glyphs[count++] = glyph_of(character))
        text += utf8_decode(text, strlen(text), &character);
    for (int y = 0; y + FACE_HEIGHT * unit <= canvas->height; y++)
        for (int x = 0; x + CELL_WIDTH * unit * (int)count <= canvas->width; x++)
            if (has_text_at(glyphs, count, colour, (struct point){x, y}))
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
    {"nagp1250ab", "21\xF8\xC4", "\"21°─\"", COLOUR_LIT},
    {"nagp1250ab", "Hello", "received", COLOUR_FAINT},
    {"nagp1250ab", "", "async", COLOUR_TEXT},
    {"nagp1250ab", "", "38400", COLOUR_TEXT},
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

START_TEST(the_link_panel_has_the_i2c_address)
{
    start_module(NULL, "", 0);
    vfd_destroy(module);
    module = vfd_create(&(vfd_config){.model = "gu140x32f-7003b",
                                      .link = VFD_LINK_I2C,
                                      .overrides = &(vfd_override){"i2c_address", 0x71},
                                      .override_count = 1},
                        NULL);
    draw((struct overlays){.inspector = true}, WIDTH, HEIGHT);
    ck_assert(has_text("i2c", COLOUR_TEXT) && has_text("71h", COLOUR_TEXT));
}

START_TEST(the_font_has_descenders_and_whatever_a_module_can_show)
{
    font = ui_font_new();
    ck_assert_uint_ne(glyph_of('p')->columns[0] & 0xFFFF >> FACE_BASELINE, 0);
    ck_assert_uint_eq(glyph_of('P')->columns[0] & 0xFFFF >> FACE_BASELINE, 0);
    ck_assert_uint_eq(glyph_of(0x2502)->columns[FACE_WIDTH / 2], 0xFFFE); /* a vertical line */

    static vfd_glyph glyphs[1024];
    start_module(NULL, "", 0);
    size_t count = vfd_get_glyphs(module, glyphs, COUNT(glyphs));
    ck_assert_uint_le(count, COUNT(glyphs));
    for (size_t i = 0; i < count; i++)
        ck_assert_int_eq(glyph_of(glyphs[i].character)->height, FACE_HEIGHT);
}

/* Half of a 1920x1080 screen, two small screens and a high-DPI one, less their title bars. */
static const struct {
    int width, height, unit;
} screens[] = {{960, 1040, 1}, {1024, 728, 1}, {1366, 728, 1}, {2560, 1520, 2}};

START_TEST(the_whole_inspector_fits_each_screen)
{
    static const struct {
        const char *name, *lowest_mode;
    } models[] = {
        {"nagp1250ab", "saver"}, {"gu256x64d-7000bx", "saver"}, {"gu128x32f-7806a", "entry shift"}};
    for (size_t i = 0; i < COUNT(models); i++) {
        start_module(models[i].name, "Hello", 5);
        draw((struct overlays){.inspector = true}, screens[_i].width, screens[_i].height);
        unit = screens[_i].unit;
        ck_assert(has_text("lost", COLOUR_FAINT) && has_text("\"Hello\"", COLOUR_LIT));
        ck_assert_msg(has_text(models[i].lowest_mode, COLOUR_FAINT), "%s is cut", models[i].name);
    }
}

START_TEST(the_memory_map_shows_dots_beyond_the_glass)
{
    /* In the base window, extended to all of memory: a column of 4 dots at x = 200. */
    static const char bytes[] = "\x1F(w\x10\x01\x1F$\xC8\0\0\0\x1F(f\x11\1\0\1\0\1\x3C";
    start_module(NULL, bytes, sizeof bytes - 1);
    draw((struct overlays){.inspector = true}, WIDTH, HEIGHT);
    ck_assert_int_eq(count_pixels(COLOUR_LIT_HIDDEN), 4 * 3 * 3);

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
    window_input_key(&input, layout, '?', true, 0);
    window_input_notify(&input, "saved", 0);
    vfd_time expiry = window_input_update(&input, 0);
    draw(input.overlays, WIDTH, HEIGHT);
    ck_assert(has_text("pause or play", COLOUR_TEXT) && has_text("saved", COLOUR_TEXT));

    ck_assert_int_eq(window_input_key(&input, layout, KEY_ESCAPE, true, 0), ACTION_NONE);
    ck_assert_int_eq(window_input_key(&input, layout, KEY_ESCAPE, true, 0), ACTION_FULL_SCREEN);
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
            draw(
                (struct overlays){
                    true, true, most % 64, 3, "k\tkey\n", "a notice", {width / 2, height / 3}},
                width, height);
            ck_assert_int_lt(count_pixels(0), width * height);
        }
    }
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, the_history_has_text_runs_commands_and_their_mistakes);
    tcase_add_loop_test(tests, the_history_has_the_characters_that_the_glass_showed, 0,
                        COUNT(texts));
    tcase_add_test(tests, the_history_keeps_only_the_latest);
    tcase_add_test(tests, text_breaks_between_words_and_characters);
    tcase_add_loop_test(tests, the_inspector_shows_the_state, 0, COUNT(inspected));
    tcase_add_test(tests, the_link_panel_has_the_i2c_address);
    tcase_add_test(tests, the_font_has_descenders_and_whatever_a_module_can_show);
    tcase_add_loop_test(tests, the_whole_inspector_fits_each_screen, 0, COUNT(screens));
    tcase_add_test(tests, the_memory_map_shows_dots_beyond_the_glass);
    tcase_add_test(tests, help_and_notices_come_and_go);
    tcase_add_test(tests, any_state_of_any_model_is_drawn_at_any_size);
}
