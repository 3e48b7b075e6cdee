/* Input that arrives in pieces. The captures are the fuzzers' seeds, which cover every format. */
#include <glob.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "formats/trace/reader.h"
#include "platform/file.h"
#include "tests/formats/trace/feeder.h"
#include "tests/support/suite.h"

#define FORMAT_NAME(name) #name,
static const char *const formats[] = {TRACE_FORMATS(FORMAT_NAME)};

static vfd *module_for(const struct trace *trace)
{
    const struct trace_header *header = trace_header(trace);
    vfd_config config = {.link = header->link, .bus = header->bus, .baud = header->baud};
    config.model = header->link == VFD_LINK_PARALLEL ? "gu128x32f-7806a"
                   : header->link == VFD_LINK_I2C    ? "gu140x32f-7003b"
                                                     : NULL;
    vfd *module = vfd_create(&config, NULL);
    ck_assert_ptr_nonnull(module);
    return module;
}

/* Leaves out how bytes are grouped, and levels that stay as they were: idling may change both. */
static void write_event(struct writer *out, const struct trace_event *event, vfd_pins *pins)
{
    for (size_t i = 0; i < event->count; i++)
        writer_printf(out, "%02X ", event->bytes[i]);
    if (!event->count && (event->kind != TRACE_PINS || event->pins != *pins))
        writer_printf(out, "(%d %d %d %" PRIu32 " %" PRIu64 ") ", event->kind, event->action,
                      event->value, event->pins, event->time);
    *pins = event->pins;
}

/* The events, notes and any error, for free(). */
static char *transcribe(struct feeder feeder, const char *format)
{
    struct writer out = {0};
    struct trace_options options = {.format = format, .notes = &out};
    struct trace_event event = {.kind = TRACE_BYTES};
    struct error error = {""};
    vfd_pins pins = ~(vfd_pins)0;
    vfd *module = feeder_open(&feeder, "t", &options, &error) ? module_for(feeder.trace) : NULL;
    bool read = module && trace_start(feeder.trace, vfd_get_info(module), &error);
    while (read && event.kind != TRACE_END && (read = feeder_read(&feeder, &event, &error)))
        write_event(&out, &event, &pins);
    writer_puts(&out, error.message);
    trace_free(feeder.trace);
    if (module)
        vfd_destroy(module);
    return writer_take(&out, NULL);
}

static void expect_same(struct feeder whole, struct feeder cut, const char *format)
{
    char *expected = transcribe(whole, format), *actual = transcribe(cut, format);
    ck_assert_msg(strcmp(expected, actual) == 0, "%.200s\nseed %" PRIu64 " gave %.700s\nnot %.700s",
                  (const char *)whole.data, cut.seed, actual, expected);
    free(expected);
    free(actual);
}

static void for_each_sample(const char *format, void (*check)(struct feeder, const char *))
{
    bool is_vcd = strcmp(format, "vcd") == 0; /* its seeds begin with a byte of options */
    char pattern[4096];
    snprintf(pattern, sizeof pattern, "%s/formats/trace/seeds/%s%s/*", TESTS_FOLDER,
             is_vcd ? "" : "trace-", strcmp(format, "raw") == 0 ? "hex" : format);
    glob_t paths;
    ck_assert_msg(glob(pattern, 0, NULL, &paths) == 0, "there is no %s", pattern);
    for (size_t i = 0; i < paths.gl_pathc; i++) {
        struct error error;
        size_t size;
        char *text = file_read(paths.gl_pathv[i], "the seed", INPUT_LOOKAHEAD, &size, &error);
        ck_assert_msg(text, "%s", error.message);
        check((struct feeder){.data = text + is_vcd, .size = size - is_vcd}, format);
        free(text);
    }
    globfree(&paths);
}

/* Repeats make the sample longer than a block. If that makes it faulty, the error must agree. */
static void check_cuts(struct feeder sample, const char *format)
{
    struct writer repeats = {0};
    while (repeats.size < 2 * INPUT_BLOCK)
        writer_put(&repeats, sample.data, sample.size);
    for (uint64_t seed = 1; seed <= 24; seed++) {
        struct feeder whole = sample;
        if (seed <= 4)
            whole = (struct feeder){.data = repeats.bytes, .size = repeats.size};
        struct feeder cut = whole;
        cut.seed = seed;
        expect_same(whole, cut, seed % 2 ? format : NULL);
    }
    free(repeats.bytes);
}

START_TEST(the_cuts_make_no_difference)
{
    for_each_sample(formats[_i], check_cuts);
}
END_TEST

static void check_pauses(struct feeder sample, const char *format)
{
    struct feeder cut = sample;
    cut.idles = true;
    for (cut.seed = 1; cut.seed <= 100; cut.seed++)
        expect_same(sample, cut, format);
}

/* The other formats infer a radix, a layout or a direction from the lines that have come. */
static const char *const formats_that_infer_nothing[] = {"raw", "vfd", "vcd", "strace"};

START_TEST(pauses_make_no_difference)
{
    for_each_sample(formats_that_infer_nothing[_i], check_pauses);
}
END_TEST

/* Each piece is followed by a pause, and the input never ends. */
static const struct {
    const char *pieces[3], *bytes[3];
} pipes[] = {
    {{"\x1B@", "A"}, {"1B 40 ", "41 "}},
    {{"Hello", "\n"}, {"48 65 6C 6C 6F ", "0A "}},
    {{"1B 4", "0\n0C 4", "1\n"}, {"", "1B 40 ", "0C 41 "}},
    {{"# a comment\n", "1B 40\n"}, {"", "1B 40 "}},
    {{"/* a\n", "b */\n", "x = {12, 65};\n"}, {"", "", "0C 41 "}},
    {{"2026-12-21 03:11:19.970359:\n", "1B 40\n"}, {"", "1B 40 "}},
    {{"1B 40 /* 41\n", "42 *", "/ 43\n"}, {"1B 40 ", "", "43 "}},
    {{"baud 9600\n", "0C \"A\"\r", "\n0D\n"}, {"", "0C 41 ", "0D "}},
    {{"b'\\x0c'\n", "b'A'\n"}, {"0C ", "41 "}},
    {{"write(3, \"A\", 1) = 1\nwrite(3, \"B\", 1", ") = 1\n"}, {"41 ", "42 "}},
    {{"Time [s],Value\n", "0.1,65\n", "0.2,12\n"}, {"", "41 ", "0C "}},
    {{"uart-1: 1B\n", "uart-1: 40\n"}, {"1B ", "40 "}},
};

START_TEST(a_pipe_is_read_as_it_comes)
{
    static const vfd_info module = {.link = VFD_LINK_ASYNC, .baud = 38400};
    struct trace *trace = trace_new("t", &(struct trace_options){0});
    struct trace_event event;
    struct error error = {""};
    enum trace_status header = TRACE_NEEDS_INPUT;
    for (size_t i = 0; i < COUNT(pipes[_i].pieces) && pipes[_i].pieces[i]; i++) {
        struct writer out = {0};
        trace_push(trace, pipes[_i].pieces[i], strlen(pipes[_i].pieces[i]));
        trace_push_idle(trace);
        if (header != TRACE_READY && (header = trace_read_header(trace, &error)) == TRACE_READY)
            ck_assert(trace_start(trace, &module, &error));
        while (header == TRACE_READY && trace_read(trace, &event, &error) == TRACE_READY) {
            ck_assert_int_ne(event.kind, TRACE_END);
            if (event.kind == TRACE_BYTES)
                write_event(&out, &event, &(vfd_pins){0});
        }
        char *bytes = writer_take(&out, NULL);
        ck_assert_str_eq(error.message, "");
        ck_assert_str_eq(bytes, pipes[_i].bytes[i]);
        free(bytes);
    }
    trace_free(trace);
}
END_TEST

START_TEST(a_paused_waveform_runs_up_to_its_latest_time)
{
    static const char text[] = "$var wire 1 ! SIN $end $enddefinitions $end\n#0 0!\n#5 1!\n#9 0!\n";
    struct trace *trace = trace_new("t", &(struct trace_options){0});
    struct trace_event event, last = {0};
    struct error error;
    trace_push(trace, text, strlen(text));
    trace_push_idle(trace);
    ck_assert_int_eq(trace_read_header(trace, &error), TRACE_READY);
    vfd *module = module_for(trace);
    ck_assert(trace_start(trace, vfd_get_info(module), &error));
    while (trace_read(trace, &event, &error) == TRACE_READY)
        last = event;
    ck_assert_uint_eq(last.time, 9);
    ck_assert(last.pins & VFD_PIN_SIN); /* more changes may follow at that time */
    trace_free(trace);
    vfd_destroy(module);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, the_cuts_make_no_difference, 0, COUNT(formats));
    tcase_add_loop_test(tests, pauses_make_no_difference, 0, COUNT(formats_that_infer_nothing));
    tcase_add_loop_test(tests, a_pipe_is_read_as_it_comes, 0, COUNT(pipes));
    tcase_add_test(tests, a_paused_waveform_runs_up_to_its_latest_time);
}
