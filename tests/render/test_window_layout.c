#include <stdlib.h>

#include "render/ui/window_layout.h"
#include "tests/support/suite.h"

static struct history history;
static vfd_listener listener;

static vfd *module_sent(const char *model, const char *bytes, size_t count)
{
    vfd *module = vfd_create(&(vfd_config){.model = model}, NULL);
    history = (struct history){0};
    listener = history_listener(&history);
    vfd_add_listener(module, &listener);
    vfd_send(module, bytes, count, VFD_FLOW_WAIT, VFD_TIME_LIMIT);
    vfd_finish(module, VFD_TIME_LIMIT);
    return module;
}

START_TEST(the_journal_has_text_runs_commands_and_their_mistakes)
{
    static const char bytes[] = "Hi\x80\x1FX\x09\0\0ok";
    vfd *module = module_sent(NULL, bytes, sizeof bytes - 1);
    ck_assert_uint_eq(history.count, 4);
    ck_assert_str_eq(history_get(&history, 3)->detail, "Hi\\x80");
    ck_assert_int_eq(history_get(&history, 2)->kind, HISTORY_COMMAND);
    ck_assert_uint_eq(history_get(&history, 2)->offset, 3);
    ck_assert_str_eq(history_get(&history, 1)->name, "bad-parameter");
    ck_assert_str_eq(history_get(&history, 0)->detail, "ok");
    ck_assert_ptr_null(history_get(&history, 4));
    vfd_destroy(module);
}

START_TEST(the_journal_keeps_only_the_latest)
{
    char bytes[100];
    memset(bytes, '\r', sizeof bytes);
    vfd *module = module_sent(NULL, bytes, sizeof bytes);
    ck_assert_uint_eq(history_get(&history, 0)->offset, 99);
    ck_assert_uint_eq(history_get(&history, HISTORY_LENGTH - 1)->offset, 100 - HISTORY_LENGTH);
    ck_assert_ptr_null(history_get(&history, HISTORY_LENGTH));
    vfd_destroy(module);
}

START_TEST(text_breaks_between_words_and_characters)
{
    ck_assert_int_eq(text_that_fits("one two three", 20), 13);
    ck_assert_int_eq(text_that_fits("one two three", 7), 8);
    ck_assert_int_eq(text_that_fits("one two three", 6), 4);
    ck_assert_int_eq(text_that_fits("one\ntwo", 20), 4);
    ck_assert_int_eq(text_that_fits("°°°°", 3), 6);
    ck_assert_int_eq(text_that_fits("word", -5), 1);
}

static void draw_at_random_sizes(const vfd *module, uint64_t *seed)
{
    struct error error;
    struct timeline_marker markers[] = {{0, VFD_HINT}, {5, VFD_MISTAKE}};
    struct playback_state playback = {
        .length = 5, .speed = 1, .markers = markers, .marker_count = 2};
    struct view_model model = {module, &history, &playback, "trace", {0}};
    struct window_layout *ui = window_layout_new(module, &error);
    struct frame *glass = frame_of_glass(module);
    for (uint32_t most = 2; most <= 2048; most *= 4) {
        int width = 1 + (int)random_below(seed, most);
        int height = 1 + (int)random_below(seed, most);
        struct overlays overlays = {true, true, "k\tkey\n", "a notice", {width / 2, height / 3}};
        const struct canvas *canvas =
            window_layout_draw(ui, &model, glass, &overlays, width, height);
        ck_assert(canvas && canvas->width == width && canvas->height == height);
    }
    free(glass);
    window_layout_free(ui);
}

/* The sanitizers are the sharper judge here. */
START_TEST(any_state_of_any_model_is_drawn_at_any_size)
{
    uint64_t seed = 1;
    for (size_t model = 0; vfd_model_name(model); model++) {
        char noise[2000];
        for (size_t i = 0; i < sizeof noise; i++)
            noise[i] = (char)random_below(&seed, i % 2 ? 256 : 40);
        vfd *module = module_sent(vfd_model_name(model), noise, sizeof noise);
        draw_at_random_sizes(module, &seed);
        vfd_destroy(module);
    }
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, the_journal_has_text_runs_commands_and_their_mistakes);
    tcase_add_test(tests, the_journal_keeps_only_the_latest);
    tcase_add_test(tests, text_breaks_between_words_and_characters);
    tcase_add_test(tests, any_state_of_any_model_is_drawn_at_any_size);
}
