#include "formats/model_file.h"
#include "tests/app/fixture.h"

#define WAIT_HALF_A_SECOND "1F 28 61 01 01 "

static const char busy_text[] =
    "\"one\" " WAIT_HALF_A_SECOND "+20ms \"two\" !reset-hold +2ms !reset-release "
    "\"three\" @0.7s 1F 28 61 10 04 00 08 00 01 \"four\" +50ms";

/* 0Ch, "A" and "A" back to back at 38400 baud, so that the letters are held back by the clear. */
static const char busy_pins[] =
    "$timescale 1us $end $var wire 1 a SIN $end $enddefinitions $end #0 1a "
    "#100 0a #178 1a #230 0a #334 1a #361 0a #387 1a #413 0a #543 1a #569 0a #595 1a "
    "#622 0a #648 1a #674 0a #804 1a #830 0a #856 1a #900";

static struct writer output;

static void set(const char *name, const char *value)
{
    ck_assert_msg(settings_set(&settings, name, value, &error), "%s", error.message);
}

static void assert_error(const char *part)
{
    ck_assert_msg(strstr(error.message, part), "%s", error.message);
}

static int count_in_output(const char *part)
{
    int count = 0;
    for (const char *at = output.bytes; at && (at = strstr(at, part)); at++)
        count++;
    return count;
}

/* ---- Settings and the module ---- */

START_TEST(settings_override_the_header_which_fills_in_the_rest)
{
    set("baud", "19.2k");
    set("cold", "false");
    ck_assert_int_eq(play("model gp1209a04a\nbaud 9600\n\"Hi\""), SESSION_DONE);
    ck_assert_str_eq(vfd_get_info(session_module(session))->name, "gp1209a04a");
    ck_assert_uint_eq(vfd_get_info(session_module(session))->baud, 19200);
    assert_shown("Hi");
}

START_TEST(a_bad_setting_is_refused_and_changes_nothing)
{
    static const char *const cases[][3] = {
        {"modle", "x", "did you mean --model?"},
        {"flow", "some", "choose wait or none"},
        {"at", "5", "--at 5: a time must end in its unit"},
        {"speed", "0", "give a number"},
        {"font", NULL, "--font needs a value"},
        {"loop", "maybe", "true or false"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        ck_assert(!settings_set(&settings, cases[i][0], cases[i][1], &error));
        assert_error(cases[i][2]);
    }
    ck_assert(!settings.flow_given && settings.at == VFD_NEVER && !settings.fonts.count);
}

static char *read_model(const char *path, const char *what, size_t limit, size_t *size,
                        struct error *why)
{
    (void)what, (void)limit, (void)why;
    ck_assert_str_eq(path, "captures/narrow.json");
    writer_puts(&output, "{\"base\": \"gp1209a04a\", \"width\": 96}");
    return writer_take(&output, size);
}

START_TEST(a_model_file_is_asked_of_the_caller_beside_the_trace)
{
    options.name = "captures/a.vfd";
    if (_i)
        options.environment =
            (struct environment){.read_file = read_model, .parse_model = model_file_parse};
    ck_assert_int_eq(play("model narrow.json\n"), _i ? SESSION_DONE : SESSION_FAILED);
    if (_i)
        ck_assert_int_eq(vfd_get_info(session_module(session))->width, 96);
    else
        assert_error("model files cannot be used here");
}

START_TEST(a_trace_plays_into_the_callers_module_from_its_present_time)
{
    options.module = vfd_create(NULL, NULL);
    vfd_send(options.module, "A", 1, VFD_FLOW_WAIT, VFD_NEVER);
    vfd_advance(options.module, 5 * VFD_SECOND);
    ck_assert_int_eq(play("@1s \"B\""), SESSION_DONE);
    assert_shown("AB");
    ck_assert_uint_eq(vfd_now(options.module) / VFD_MS, 6000);
    tear_down();
    vfd_destroy(options.module);
}

/* ---- Playing ---- */

START_TEST(long_work_comes_in_slices_and_the_first_plays_nothing)
{
    enum { SIZE = 1 << 20 };
    static char text[SIZE];
    memset(text, 'x', SIZE);
    set("format", "raw");
    session = session_open(&settings, &options, &error);
    session_feed(session, text, SIZE);
    session_end_input(session);
    ck_assert_int_eq(session_run(session, VFD_NEVER, &error), SESSION_RUNNING);
    ck_assert_uint_eq(vfd_get_status(session_module(session)).received, 0);
    ck_assert_int_eq(session_run(session, VFD_NEVER, &error), SESSION_RUNNING);
    ck_assert_uint_le(vfd_get_status(session_module(session)).received, SIZE / 8);
    ck_assert_int_eq(run(VFD_NEVER), SESSION_DONE);
    ck_assert_uint_eq(vfd_get_status(session_module(session)).received, SIZE);
}

START_TEST(a_pause_counts_from_the_last_stop_bit)
{
    ck_assert_int_eq(play("baud 9600\n00 00 00 +1s"), SESSION_DONE);
    ck_assert_uint_eq((vfd_now(session_module(session)) + 500) / VFD_US,
                      1000000 + 30 * 1000000 / 9600);
}

START_TEST(bytes_sent_under_a_held_reset_do_not_wait_for_ever)
{
    ck_assert_int_eq(play("!reset-hold +1ms \"AB\" +1ms !reset-release"), SESSION_DONE);
    ck_assert_uint_eq(vfd_get_status(session_module(session)).lost, 2);
}

START_TEST(time_that_would_overflow_is_refused_for_good)
{
    ck_assert_int_eq(play("+2000000h\n+2000000h\n"), SESSION_FAILED);
    error.message[0] = '\0';
    ck_assert_int_eq(run(VFD_NEVER), SESSION_FAILED);
    assert_error(":2: emulated time would overflow");
    ck_assert(!session_passes(session));
}

/* ---- Results ---- */

START_TEST(a_mistake_fails_the_check_and_has_its_line)
{
    options.check = true;
    ck_assert_int_eq(play("\"A\"\n\n1F 58 09\n\"B\"\n"), SESSION_DONE);
    vfd_diagnostics mistakes = vfd_get_diagnostics(session_module(session), VFD_MISTAKE);
    ck_assert_uint_eq(mistakes.count, 1);
    ck_assert_uint_eq(session_line(session, mistakes.items), 3);
    ck_assert(!session_passes(session));
    session_report(session, &output);
    ck_assert_int_eq(count_in_output("<input>:3: bad-parameter"), 1);
}

static char *read_blank_picture(const char *path, const char *what, size_t limit, size_t *size,
                                struct error *why)
{
    (void)path, (void)what, (void)limit, (void)why;
    struct writer out = {0};
    writer_puts(&out, "P4 140 32\n");
    writer_put(&out, (char[18 * 32]){0}, sizeof(char[18 * 32]));
    return writer_take(&out, size);
}

START_TEST(the_glass_must_be_as_expected)
{
    static const char *const traces[] = {"0C", "\"A\""};
    options.expect = "blank.pbm";
    options.environment.read_file = read_blank_picture;
    ck_assert_int_eq(play(traces[_i]), SESSION_DONE);
    ck_assert_int_eq(session_passes(session), _i == 0);
}

static int lit_dots(void)
{
    uint8_t dots[140 * 32];
    vfd_read_glass(session_timeline(session).module, dots);
    int count = 0;
    for (size_t i = 0; i < sizeof dots; i++)
        count += dots[i];
    return count;
}

START_TEST(the_picture_follows_a_seek)
{
    options.seekable = true;
    ck_assert_int_eq(play("1F 28 66 11 02 00 01 00 01 FF 01"), SESSION_DONE);
    ck_assert_int_eq(lit_dots(), 0);
    ck_assert(session_step(session, &error));
    ck_assert_int_eq(lit_dots(), 9);
    ck_assert(session_seek(session, session_timeline(session).history->previous_end, &error));
    ck_assert_int_eq(lit_dots(), 0);
}

START_TEST(a_trace_is_converted_to_its_bytes)
{
    options.convert[CONVERT_BIN] = &output;
    ck_assert_int_eq(play("1B 40 +1s \"Hi\""), SESSION_DONE);
    ck_assert_str_eq(output.bytes, "\x1B@Hi");
}

START_TEST(each_command_is_listed_once_as_soon_as_it_is_whole)
{
    options.print_entry = listing_print_text;
    options.listing = &output;
    feed("1F 58 09\n");
    ck_assert_int_eq(count_in_output("bad-parameter"), 1);
    feed("1F 24 0A\n");
    ck_assert_int_eq(count_in_output("1F 24"), 0);
    feed("00 02 00\n");
    ck_assert_int_eq(count_in_output("1F 24 0A 00 02 00"), 1);
    ck_assert_int_eq(play(""), SESSION_DONE);
    char *piecemeal = writer_take(&output, NULL);

    tear_down();
    ck_assert_int_eq(play("1F 58 09\n1F 24 0A\n00 02 00\n"), SESSION_DONE);
    ck_assert_str_eq(piecemeal, output.bytes);
    free(piecemeal);
}

/* ---- Seeking ---- */

static void assert_same_state(const vfd *module, const vfd *expected)
{
    struct frame *a = frame_of_memory(module), *b = frame_of_memory(expected);
    ck_assert(frame_equal(a, b));
    ck_assert_uint_eq(vfd_now(module), vfd_now(expected));
    ck_assert_uint_eq(vfd_get_status(module).received, vfd_get_status(expected).received);
    free(a);
    free(b);
}

static void assert_same_text(struct writer pair[2])
{
    char *a = writer_take(&pair[0], NULL), *b = writer_take(&pair[1], NULL);
    ck_assert_msg(strcmp(a, b) == 0, "%.900s\ndiffers from\n%.900s", a, b);
    free(a);
    free(b);
}

/* The diagnostics go to a second writer, since a pause may split a run and so move them. */
static void print_items_and_diagnostics(const struct listing_entry *entry, struct writer *out)
{
    for (size_t i = 0; i < entry->item_count; i++)
        writer_printf(out, "%02X %d\n", entry->items[i].value, entry->items[i].role);
    for (size_t i = 0; i < entry->diagnostic_count; i++)
        if (entry->diagnostics[i].count == 1)
            writer_printf(out->context, "%s %ju\n", entry->diagnostics[i].code,
                          (uintmax_t)entry->diagnostics[i].offset);
}

START_TEST(pauses_in_the_input_change_neither_the_listing_nor_the_seeks)
{
    static const char *const models[] = {"nagp1250ab", "gp1209a04a", "gu128x32f-7806a"};
    static const char *const lines[] = {"1F 58 09\n", "1F 24\n", "00\n",   "0C\n",
                                        "41 42\n",    "1B\n",    "+3ms\n", "1F 28 61 01 01\n",
                                        "0F 01\n",    "C3 A9\n"};
    set("model", models[(size_t)_i % COUNT(models)]);
    set("flow", _i % 2 ? "none" : "wait");
    struct writer found[2] = {0}, listings[2] = {{.context = &found[0]}, {.context = &found[1]}};
    options = (struct session_options){
        .seekable = true, .print_entry = print_items_and_diagnostics, .listing = &listings[0]};

    uint64_t seed = 1 + (uint64_t)_i;
    for (int i = 0; i < 60; i++) {
        const char *line = lines[random_below(&seed, COUNT(lines))];
        writer_puts(&output, line);
        ck_assert_int_eq(feed(line), SESSION_NEEDS_INPUT);
        ck_assert(session_seek(session, session_timeline(session).length + VFD_SECOND, &error));
    }
    ck_assert_int_eq(play(""), SESSION_DONE);
    struct session *paused = session;
    session = NULL;
    options.listing = &listings[1];
    ck_assert_int_eq(play(output.bytes), SESSION_DONE);

    ck_assert(session_seek(paused, 100 * VFD_SECOND, &error) &&
              session_seek(session, 100 * VFD_SECOND, &error));
    assert_same_state(session_timeline(paused).module, session_timeline(session).module);
    session_close(paused);
    assert_same_text(listings);
    assert_same_text(found);
}

/* Each seek to a later time is compared with a session that plays straight on. */
static void compare_seeks(const char *trace, vfd_time count)
{
    options.seekable = true;
    ck_assert_int_eq(play(trace), SESSION_DONE);
    struct session *seekable = session;
    vfd_time length = session_timeline(seekable).length;

    session = session_open(&settings, &(struct session_options){0}, &error);
    session_feed(session, trace, strlen(trace));
    session_end_input(session);
    for (vfd_time i = 0; i < count; i++) {
        ck_assert(session_seek(seekable, length, &error));
        ck_assert(session_seek(seekable, length / count * i, &error));
        ck_assert_int_eq(run(length / count * i), SESSION_REACHED);
        assert_same_state(session_timeline(seekable).module, session_module(session));
    }
    session_close(seekable);
}

START_TEST(a_seek_into_a_wait_or_a_reset_shows_what_playing_shows)
{
    set("model", "nagp1250aa1");
    set("format", _i ? "vcd" : "vfd");
    compare_seeks(_i ? busy_pins : busy_text, 40);
}

START_TEST(seeks_stay_right_after_the_checkpoints_are_thinned)
{
    uint64_t seed = 1;
    for (int line = 0; line < 30000; line++)
        writer_printf(&output, "\"%40u\" +%ums\n", random_below(&seed, 1U << 30),
                      random_below(&seed, 200));
    compare_seeks(output.bytes, 12);
}

static void free_output(void)
{
    free(writer_take(&output, NULL));
}

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, set_up, tear_down);
    tcase_add_checked_fixture(tests, NULL, free_output);
    tcase_add_test(tests, settings_override_the_header_which_fills_in_the_rest);
    tcase_add_test(tests, a_bad_setting_is_refused_and_changes_nothing);
    tcase_add_loop_test(tests, a_model_file_is_asked_of_the_caller_beside_the_trace, 0, 2);
    tcase_add_test(tests, a_trace_plays_into_the_callers_module_from_its_present_time);
    tcase_add_test(tests, long_work_comes_in_slices_and_the_first_plays_nothing);
    tcase_add_test(tests, a_pause_counts_from_the_last_stop_bit);
    tcase_add_test(tests, bytes_sent_under_a_held_reset_do_not_wait_for_ever);
    tcase_add_test(tests, time_that_would_overflow_is_refused_for_good);
    tcase_add_test(tests, a_mistake_fails_the_check_and_has_its_line);
    tcase_add_loop_test(tests, the_glass_must_be_as_expected, 0, 2);
    tcase_add_test(tests, the_picture_follows_a_seek);
    tcase_add_test(tests, a_trace_is_converted_to_its_bytes);
    tcase_add_test(tests, each_command_is_listed_once_as_soon_as_it_is_whole);
    tcase_add_loop_test(tests, a_seek_into_a_wait_or_a_reset_shows_what_playing_shows, 0, 2);
    tcase_add_loop_test(tests, pauses_in_the_input_change_neither_the_listing_nor_the_seeks, 0, 30);
    tcase_add_test(tests, seeks_stay_right_after_the_checkpoints_are_thinned);
}
