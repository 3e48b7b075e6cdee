/* Random bytes, logged in random layouts, come back exactly or are refused. */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "tests/formats/trace/feeder.h"
#include "tests/support/suite.h"

enum { LAYOUTS = 600, LONGEST_WRITE = 20 };

struct affixes {
    const char *before, *after;
};

struct layout {
    struct affixes stamp, count, text, list;
    const char *label, *sent, *received, *separator;
    int spelling;
};

static unsigned pick(uint64_t *seed, size_t count)
{
    *seed = *seed * 6364136223846793005U + 1442695040888963407U;
    return (unsigned)((*seed >> 33) % count);
}

#define PICK(seed, choices) (choices)[pick(seed, COUNT(choices))]

static struct layout pick_layout(uint64_t *seed)
{
    static const struct affixes stamps[] = {
        {NULL, NULL}, {"I (", ") "}, {"[", ".250000] "}, {"", " ms "}, {"08:15:02.", " -> "}};
    static const struct affixes counts[] = {{NULL, NULL},      {NULL, NULL}, {"len=", " "},
                                            {"(", " bytes) "}, {"[", "]: "}, {"", " "}};
    static const struct affixes texts[] = {{NULL, NULL}, {NULL, NULL}, {"  |", "|"}, {"   ", ""}};
    static const struct affixes lists[] = {{"", ""}, {"", " "}, {"[", "]"}, {"<Buffer ", ">"}};
    static const struct affixes marks[] = {
        {"", NULL}, {"TX ", "RX "}, {">> ", "<< "}, {"wrote: ", "read: "}};
    static const char *const labels[] = {"", "vfd: ", "<dbg> uart1: ", "DEBUG panel.c:88 "};
    static const char *const separators[] = {" ", ", ", ":", "-"};
    struct layout layout = {0};
    struct affixes mark = PICK(seed, marks);
    layout.stamp = PICK(seed, stamps);
    layout.count = PICK(seed, counts);
    layout.text = PICK(seed, texts);
    layout.list = PICK(seed, lists);
    layout.label = PICK(seed, labels);
    layout.separator = PICK(seed, separators);
    layout.sent = mark.before;
    layout.received = mark.after;
    layout.spelling = (int)pick(seed, 4);
    return layout;
}

static void put_number(struct writer *log, struct affixes affixes, size_t number)
{
    if (affixes.before)
        writer_printf(log, "%s%zu%s", affixes.before, number, affixes.after);
}

static void put_row(struct writer *log, const struct layout *layout, const char *mark,
                    const uint8_t *bytes, size_t count)
{
    put_number(log, layout->stamp, 100 + log->size / 4 % 900);
    writer_printf(log, "%s%s", layout->label, mark);
    put_number(log, layout->count, count);
    writer_puts(log, layout->list.before);
    for (size_t i = 0; i < count; i++)
        writer_printf(log,
                      layout->spelling == 0   ? "%s%02X"
                      : layout->spelling == 1 ? "%s0x%x"
                      : layout->spelling == 2 ? "%s%u"
                                              : "%.0s%02x",
                      i ? layout->separator : "", bytes[i]);
    writer_puts(log, layout->list.after);
    for (size_t i = 0; layout->text.before && i < count; i++)
        writer_printf(log, "%s%c%s", i ? "" : layout->text.before,
                      isprint(bytes[i]) ? bytes[i] : '.', i + 1 < count ? "" : layout->text.after);
    writer_putc(log, '\n');
}

static void make_log(uint64_t seed, struct writer *log, struct writer *sent)
{
    struct layout layout = pick_layout(&seed);
    for (unsigned rows = 6 + pick(&seed, 10); rows; rows--) {
        uint8_t bytes[LONGEST_WRITE];
        size_t count = 1 + pick(&seed, LONGEST_WRITE);
        for (size_t i = 0; i < count; i++)
            bytes[i] = (uint8_t)pick(&seed, 256);
        put_row(log, &layout, layout.sent, bytes, count);
        writer_put(sent, bytes, count);
        if (layout.received && pick(&seed, 4) == 0)
            put_row(log, &layout, layout.received, bytes, 1 + count / 8);
        if (pick(&seed, 8) == 0)
            writer_puts(log, "wifi: connected, channel 11\n");
    }
}

static bool read_back(const struct writer *log, struct writer *bytes)
{
    static const vfd_info module = {.link = VFD_LINK_ASYNC, .baud = 38400};
    struct feeder feeder = {.data = log->bytes, .size = log->size};
    struct trace_event event = {.kind = TRACE_BYTES};
    struct error error;
    bool read = feeder_open(&feeder, "t", &(struct trace_options){0}, &error) &&
                trace_start(feeder.trace, &module, &error);
    while (read && event.kind != TRACE_END && (read = feeder_read(&feeder, &event, &error)))
        if (event.count)
            writer_put(bytes, event.bytes, event.count);
    trace_free(feeder.trace);
    return read;
}

START_TEST(bytes_come_back_or_are_refused)
{
    int refused = 0;
    for (uint64_t seed = 0; seed < LAYOUTS; seed++) {
        struct writer log = {0}, sent = {0}, back = {0};
        make_log(seed, &log, &sent);
        if (read_back(&log, &back))
            ck_assert_msg(back.bytes && sent.bytes && back.size == sent.size &&
                              memcmp(back.bytes, sent.bytes, sent.size) == 0,
                          "seed %d is misread:\n%.900s", (int)seed, log.bytes);
        else
            refused++;
        free(log.bytes);
        free(sent.bytes);
        free(back.bytes);
    }
    ck_assert_int_lt(refused, LAYOUTS / 10);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, bytes_come_back_or_are_refused);
}
