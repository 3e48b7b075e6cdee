/* The .vfd notation, read and written. */
#include <stdlib.h>
#include <string.h>

#include "formats/trace/vfd_writer.h"
#include "tests/formats/trace/reading.h"

#define RECORDING "# vfdemu recording\nmodel nagp1250ab\n"

static const struct reading readings[] = {
    {"1B 40 \"a # \\\"\\x411\\r\\0\\e\\\\\" # 44\n",
     .events = "1B 40 61 20 23 20 22 41 31 0D 00 1B 5C"},
    {"# only\n\n+250ms @1.5S 0c,0x0A", .events = "+0.25s @1.5s 0C 0A"},
    {"!reset !cmd 01 !DATA 0f !read !reset-hold !reset-release",
     .events = "!reset !cmd 01 !data 0F !read !reset-hold !reset-release"},
    {"model gp1209a04a # mine\nlink sync\ncold\n\"A\"", .events = "41"},
    {RECORDING "@1s 41\n@2s 42 4", .events = "@1s 41", .says = "middle of line 4"},
    {RECORDING "@1s \"ab", .events = "", .says = "middle of line 3"},
    {RECORDING "link as", .events = "", .says = "middle of line 3"},
    {"\"A\"\n0C\n1F 5G 04\n", .says = "t:3:4: '5G' is not hex"},
    {"\"A\" 1F 5 04", .says = "t:1:8: '5' has an odd number"},
    {"\"A\" Dad", .says = "text goes in double quotes"},
    {"# a comment\n\n#\n", .events = ""},
    {"\"A\" Hello", .says = "text goes in double quotes"},
    {"\"A\n41\"", .says = "t:1:3: the string has no closing quote"},
    {"41 \"", .says = "no closing quote"},
    {"\"\\q\"", .says = "t:1:2: unknown escape"},
    {"\"\\400\"", .says = "unknown escape"},
    {"\"A\" +5", .says = "t:1:5: a time must end in its unit"},
    {"\"A\" +9999999h", .says = "250 years"},
    {"@2s 41 @1s", .says = "t:1:8: time runs backwards"},
    {"\"A\" !rest", .says = "unknown directive"},
    {"!cmd \"A\"", .says = "takes one byte"},
    {"link usb\n", .says = "t:1:6: 'link' takes async, sync, parallel, spi or i2c"},
    {"baud 99999999999\n", .says = "'baud' takes a number"},
    {"\"A\"\nbaud 9600\n", .says = "t:2:1: header lines must come before"},
};

START_TEST(reads)
{
    expect_reading(&readings[_i]);
}
END_TEST

static struct feeder open_text(const char *text, size_t size)
{
    static const struct trace_options options = {.format = "vfd"};
    struct error error;
    struct feeder feeder = {.data = text, .size = size, .seed = 1};
    ck_assert_msg(feeder_open(&feeder, "t", &options, &error), "%s", error.message);
    return feeder;
}

START_TEST(a_header_reads_back)
{
    static const struct trace_header header = {.model = "my \"own\" #1.json",
                                               .link = VFD_LINK_PARALLEL,
                                               .level = VFD_LEVEL_RS232,
                                               .bus = VFD_BUS_I80,
                                               .baud = 9600,
                                               .address = 0x71,
                                               .flow = VFD_FLOW_NONE,
                                               .cold = true,
                                               .self_test = true};
    struct vfd_writer writer = {.stream = &(struct writer){0}};
    vfd_writer_put_header(&writer, &header);
    char *text = writer_take(writer.stream, NULL);

    struct feeder feeder = open_text(text, strlen(text));
    ck_assert_mem_eq(trace_header(feeder.trace), &header, sizeof header);
    trace_free(feeder.trace);
    free(text);
}
END_TEST

START_TEST(any_bytes_read_back)
{
    static uint8_t bytes[200000];
    uint64_t seed = 1;
    for (size_t i = 0; i < sizeof bytes; i++)
        bytes[i] =
            (uint8_t)(i / 500 % 2 ? random_below(&seed, 256) : ' ' + random_below(&seed, 95));
    size_t size, count = 0;
    struct vfd_writer writer = {.stream = &(struct writer){0}};
    vfd_writer_write(
        &writer, &(struct trace_event){.kind = TRACE_BYTES, .bytes = bytes, .count = sizeof bytes});
    char *text = writer_take(writer.stream, &size);

    struct feeder feeder = open_text(text, size);
    struct trace_event event;
    struct error error;
    for (; feeder_read(&feeder, &event, &error) && event.kind == TRACE_BYTES; count += event.count)
        if (count + event.count > sizeof bytes ||
            memcmp(event.bytes, bytes + count, event.count) != 0)
            ck_abort_msg("byte %zu differs", count);
    ck_assert_uint_eq(count, sizeof bytes);
    trace_free(feeder.trace);
    free(text);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, reads, 0, COUNT(readings));
    tcase_add_test(tests, a_header_reads_back);
    tcase_add_test(tests, any_bytes_read_back);
}
