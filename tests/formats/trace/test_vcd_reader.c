#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "formats/trace/pin_names.h"
#include "tests/formats/trace/feeder.h"
#include "tests/support/suite.h"

#define NS "$timescale 1ns $end "
#define WIRE(code, name) "$var wire 1 " code " " name " $end\n"
#define BODY "$enddefinitions $end\n"
#define LONE NS WIRE("!", "line") BODY
#define M68 WIRE("e", "E") WIRE("r", "RS")
#define NIBBLE(stem) WIRE("4", stem "4") WIRE("5", stem "5") WIRE("6", stem "6") WIRE("7", stem "7")
#define SELECTED_BY(name) NS WIRE("!", "SIN") WIRE("c", "SCK") WIRE("s", name) BODY "#1 1s"
#define GP "gp1209a04a" /* the model with the fewest pins */
#define LCD "gu128x32f-7806a"

struct example {
    const char *text;
    const char *expected; /* the whole transcript, or a part of it */
    const char *pins[3];
    const char *model;
};

/* Every input that is high at first, then each change: "0:+SIN+RESET_N 5:-SIN". */
static bool write_events(struct feeder *feeder, struct writer *transcript, struct error *error)
{
    struct trace_event event;
    for (vfd_pins before = 0; feeder_read(feeder, &event, error); before = event.pins) {
        if (event.kind == TRACE_END)
            return true;
        writer_printf(transcript, " %" PRIu64 ":", event.time);
        for (int bit = 0; bit < PIN_COUNT; bit++) {
            if ((event.pins ^ before) >> bit & 1)
                writer_printf(transcript, "%c%s", event.pins >> bit & 1 ? '+' : '-', pin_name(bit));
        }
    }
    return false;
}

static bool write_trace(struct feeder *feeder, const char *model, struct writer *transcript,
                        struct error *error)
{
    const struct trace_header *header = trace_header(feeder->trace);
    vfd_config config = {.model = *header->model ? header->model : model,
                         .link = header->link,
                         .level = header->level,
                         .bus = header->bus,
                         .baud = header->baud};
    vfd *module = vfd_create(&config, NULL);
    ck_assert_ptr_nonnull(module);
    const vfd_info *info = vfd_get_info(module);
    bool started = trace_start(feeder->trace, info, error);
    if (started)
        writer_puts(transcript, vfd_link_name(info->link));
    bool written = started && write_events(feeder, transcript, error);
    vfd_destroy(module);
    return written;
}

/* Notes, the link, the events and any failure, as text for free(). */
static char *transcript_of(const struct example *example)
{
    struct error error;
    struct writer transcript = {0};
    struct trace_options options = {.pins = example->pins, .notes = &transcript};
    while (options.pin_count < 3 && example->pins[options.pin_count])
        options.pin_count++;
    struct feeder feeder = {.data = example->text, .size = strlen(example->text), .seed = 1};
    if (!feeder_open(&feeder, "in.vcd", &options, &error) ||
        !write_trace(&feeder, example->model, &transcript, &error))
        writer_printf(&transcript, " FAILED %s", error.message);
    trace_free(feeder.trace);
    return writer_take(&transcript, NULL);
}

static void expect(const struct example *example, bool fails)
{
    char *transcript = transcript_of(example);
    ck_assert_msg(strstr(transcript, example->expected) && !strstr(transcript, "FAILED") == !fails,
                  "expected \"%s\" in \"%.1500s\"", example->expected, transcript);
    free(transcript);
}

static const struct example GOOD[] = {
    /* Timescales. */
    {LONE "#0 1! #5 0! #9", .expected = "async 0:+SIN+RESET_N 5:-SIN 9:", .model = GP},
    {"$timescale\n\t10 us\n$end"
     " " WIRE("!", "a") BODY "#3 0!",
     .expected = " 30000:-SIN"},
    {"$timescale 100s $end " WIRE("!", "a") BODY "#2 0!", .expected = " 200000000000:-SIN"},
    {"$timescale 1 fs $end " WIRE("!", "a") BODY "#7000000000000000000 0!",
     .expected = " 7000000000000:-SIN"},
    {"$timescale 62.5ns $end " WIRE("!", "a") BODY "#16000001 0!", .expected = " 1000000062:-SIN"},
    {"$timescale 1ps $end " WIRE("!", "a") BODY "#2100 0! #2900 1!", .expected = " 2:-SIN 2:+SIN"},
    {"$scope module m $end " WIRE("!", "a") BODY "#4 0!",
     .expected = "taking times as nanoseconds"},

    /* Values. */
    {LONE "$dumpvars x! $end #0 0! #3 1!", .expected = "async 0:+RESET_N 3:+SIN", .model = GP},
    {LONE "#1 0! #2 z! #3 0! #4 X! #5 1! #6 x! #7", .expected = " 1:-SIN 2:+SIN 3:-SIN 5:+SIN 7:"},
    {LONE "#0 U! #1 L! #2 W! #3 H! #4 -! #5", .expected = " 1:-SIN 3:+SIN 5:"},
    {LONE "#1 0! 1! #2 b0 ! #2 #3", .expected = "N 2:-SIN 3:"},
    {LONE "#1 0! $dumpoff x! $end $comment #0 1! $end #8 $dumpon 1! $end",
     .expected = " 1:-SIN 8:+SIN"},
    {NS WIRE("#", "SIN") WIRE("$", "b") WIRE("##", "c") BODY "#1 0$ 0## #2 0#",
     .expected = "N 2:-SIN"},
    {NS WIRE("!", "SIN") "$var real 64 r volts $end $var string 0 s state $end " BODY
                         "#1 r3.3 r sIDLE s 0!",
     .expected = " 1:-SIN"},

    /* Vectors. */
    {NS "$var reg 8 ! D [7:0] $end " WIRE("w", "/WR") BODY "#1 b101 ! #2 b1000000z ! #3 bx ! #4",
     .expected = " 1:+D0+D2 2:-D0-D2+D7 4:"},
    {NS "$var reg 4 ! d[3:0] $end " WIRE("e", "e") WIRE("r", "rs") BODY "#1 b1001 !",
     .expected = " 1:+D4+D7", .model = LCD},
    {NS "$var wire 8 ! PORTB $end " BODY "#0 b1010 ! #1 b10 ! #2 b0 !",
     .expected = " 1:-SIN 2:-RESET_N", .pins = {"SIN=PORTB[3]", "RESET_N=portb[1]"}},
    {NS "$var wire 4 ! up [4:7] $end " BODY "#1 b0111 !", .expected = " 1:-SIN",
     .pins = {"SIN=up[4]"}},
    {NS WIRE("a", "p [0]") WIRE("b", "p [1]") BODY "#1 0a #2 0b", .expected = "N 2:-SIN",
     .pins = {"SIN=p[1]"}},

    /* Names, and the link that they imply. */
    {NS WIRE("!", "D0") BODY "#1 0!", .expected = " 1:-SIN"},
    {NS WIRE("!", "D0") WIRE("c", "D1") BODY "#1 0! #2 0c",
     .expected = "sync 0:+SCK+RESET_N 2:-SCK", .pins = {"SIN=D0", "SCK=D1"}, .model = GP},
    {NS WIRE("!", "Channel 0") WIRE("c", "Channel 1") BODY "#1 0c", .expected = " 1:-SIN",
     .pins = {"sin=Channel 1"}},
    {NS WIRE("!", "a") WIRE("c", "b") BODY "#1 0! #2 0c", .expected = "+RD_N 2:-SIN",
     .pins = {"SIN=a", "SIN=b"}},
    {NS WIRE("!", "tx") WIRE("c", "clk") BODY, .expected = "taking tx as SIN\nasync"},
    {NS WIRE("!", "MOSI") WIRE("c", "CLK") BODY, .expected = "taking CLK as SCK\nsync"},
    {NS WIRE("!", "SIN") WIRE("r", "reset") BODY "#1 0r #2",
     .expected = "--pin RESET_N=reset\nasync"},
    {NS "$var reg 8 ! D $end " WIRE("w", "WR_N") WIRE("r", "RS") BODY,
     .expected = "parallel 0:+SCK+RESET_N+WR_N", .model = LCD},
    {NS "$scope module top $end $scope module uart $end " WIRE("a", "SIN") "$upscope $end " WIRE(
         "b", "SIN") "$upscope $end " BODY "#1 0a #2 0b",
     .expected = "N 2:-SIN"},
    {NS "$scope module top $end $scope module uart $end " WIRE("a", "o") "$upscope $end " WIRE(
         "b", "o") "$upscope $end " BODY "#1 0a #2 0b",
     .expected = " 1:-SIN", .pins = {"SIN=uart.o"}},

    /* Names as people give them. */
    {NS NIBBLE("o_d") WIRE("e", "o_e") WIRE("r", "o_rs") WIRE("x", "i_enable") BODY "#1 1e 17 1x",
     .expected = " 1:+D7+E", .model = LCD},
    {NS NIBBLE("LCD_DB") WIRE("e", "lcdEn") WIRE("r", "LCD-RS") WIRE("w", "lcd_r_w_o")
         WIRE("x", "en") BODY "#1 1e 1w #2 1x #3",
     .expected = " 1:+RW+E 3:", .model = LCD},
    {SELECTED_BY("nCS"), .expected = " 1:+SS_N", .model = LCD},
    {SELECTED_BY("/CS"), .expected = " 1:+SS_N", .model = LCD},
    {SELECTED_BY("CS#"), .expected = " 1:+SS_N", .model = LCD},
    {SELECTED_BY("~{CS}"), .expected = " 1:+SS_N", .model = LCD},
    {SELECTED_BY("csb"), .expected = " 1:+SS_N", .model = LCD},
    {SELECTED_BY("vfd_ss_n"), .expected = " 1:+SS_N", .model = LCD},
    {SELECTED_BY("flash_cs"), .expected = "add --pin SS_N=flash_cs", .model = LCD},
    {SELECTED_BY("cs1"), .expected = "add --pin SS_N=cs1", .model = LCD},
    {SELECTED_BY("nCS"), .expected = "nCS is left out: gp1209a04a does not listen", .model = GP},
    {NS WIRE("!", "spi_mosi") WIRE("c", "spi_clk") WIRE("k", "clk") BODY "#1 0k #2 0c",
     .expected = "N 2:-SCK"},
    {NS WIRE("!", "uart_tx") WIRE("c", "sys_clk") BODY "#1 0!",
     .expected = "taking uart_tx as SIN\nasync"},
    {NS WIRE("!", "tx") WIRE("p", "reset") WIRE("r", "rst_n") BODY "#1 0r",
     .expected = " 1:-RESET_N"},
    {NS WIRE("!", "tx") WIRE("r", "cpu_rst_n") BODY "#1 0r",
     .expected = "add --pin RESET_N=cpu_rst_n"},
    {NS "$var reg 8 ! port $end " M68 BODY "#1 b10000001 !", .expected = " 1:+D4",
     .pins = {"D=port[3:0]"}, .model = LCD},
    {NS "$var reg 16 ! port $end " M68 BODY "#1 b100000001 !", .expected = " 1:+D7",
     .pins = {"D=port[8:15]"}, .model = LCD},
    {NS NIBBLE("p_") M68 BODY "#1 15", .expected = " 1:+D5", .pins = {"D=p"}, .model = LCD},
    {NS "$var reg 8 ! d [0:7] $end " M68 BODY, .expected = "--pin 'D=d[7:0]'", .model = LCD},
    {LONE "$dumpoff x! $end", .expected = "line 3 has $dumpoff"},

    /* What comes before and after. */
    {"META samplerate: 1000000\n$date today $end " LONE "#1 0!", .expected = " 1:-SIN"},
    {"$comment vfdemu model gp1209a04a link sync $end " NS WIRE("!", "SIN") WIRE("c", "SCK") BODY,
     .expected = "sync 0:+SCK+RESET_N"},
    {LONE "#100 0!\n#1", .expected = "cut short in line 4"},
    {LONE "#100 0!\n#200 b01", .expected = "cut short"},
    {LONE "#100 0!\n$comment and th", .expected = "cut short"},
};

START_TEST(reads)
{
    expect(&GOOD[_i], false);
}
END_TEST

static const struct example BAD[] = {
    {NS WIRE("!", "a"), .expected = "ends before $enddefinitions"},
    {NS "$var wire 1 ! a", .expected = "in.vcd:1:21: this $var has no $end"},
    {NS "$var wire one ! a $end", .expected = "a $var needs"},
    {NS "$var wire 1 ! $end", .expected = "a $var needs"},
    {NS "wire", .expected = "expected a declaration"},
    {"$timescale 3 weeks $end", .expected = "a timescale is"},
    {"$timescale 0ns $end", .expected = "a timescale is"},
    {LONE "#5\n#4\n", .expected = "in.vcd:4:1: \"#4\" runs backwards"},
    {LONE "#-4\n", .expected = "is no time"},
    {LONE "#99999999999999999999999\n", .expected = "250 years"},
    {"$timescale 1s $end " WIRE("!", "a") BODY "#8000000000\n", .expected = "250 years"},
    {LONE "1?\n", .expected = "is not the code of any $var"},
    {LONE "b12 !\n", .expected = "is no vector"},
    {LONE "\033[2J\n", .expected = "\"\\x1B[2J\" is neither"},
    {LONE "$var wire 1 a b $end\n", .expected = "cannot follow $enddefinitions"},
    {NS BODY, .expected = "The file's signals are: none"},
    {NS WIRE("a", "left") "$var wire 8 b right $end " BODY,
     .expected = "signals are: left, right[7:0]"},
    {NS WIRE("a", "TX") WIRE("b", "RX") BODY, .expected = "SIN could be TX or RX"},
    {NS WIRE("a", "SCK") WIRE("b", "SIN") BODY, .expected = "no such signal", .pins = {"SIN=tx"}},
    {LONE, .expected = "expected PIN=SIGNAL", .pins = {"line"}},
    {LONE, .expected = "The pins are D0, D1", .pins = {"VCC=line"}},
    {NS "$var wire 8 ! p $end " BODY, .expected = "a pin needs one bit", .pins = {"SIN=p"}},
    {NS "$var wire 8 ! p $end " BODY, .expected = "a pin needs one bit", .pins = {"SIN=p[8]"}},
    {LONE, .expected = "the bus needs a vector", .pins = {"D=line"}},
    {NS NIBBLE("D") WIRE("r", "RS") WIRE("x", "Channel 5") BODY,
     .expected = "the parallel link of gu128x32f-7806a needs a signal for E:", .model = LCD},
    {NS WIRE("c", "SCK") WIRE("a", "a") WIRE("b", "b") BODY,
     .expected = "the sync link of nagp1250ab needs a signal for SIN:"},
    {NS WIRE("d", "SDA") WIRE("a", "a") BODY,
     .expected = "needs a signal for SCL:", .model = "gu140x32f-7003b"},
    {NS "$var reg 8 ! p $end " M68 BODY, .expected = "4 or 8 bits", .pins = {"D=p[5:0]"}},
    {NS WIRE("w", "WR_N") WIRE("7", "D7") BODY,
     .expected = "needs a signal for D0, D1, D2, D3, D4, D5, D6:"},
    {NS "$var reg 8 ! D $end " WIRE("e", "E") WIRE("r", "RS") BODY,
     .expected = "-m gu128x32f-7806a"},
};

START_TEST(refuses)
{
    expect(&BAD[_i], true);
}
END_TEST

static void expect_with_repeats(const char *before, const char *repeated, int times,
                                const char *after, struct example example, bool fails)
{
    struct writer out = {0};
    writer_puts(&out, before);
    while (times--)
        writer_puts(&out, repeated);
    writer_puts(&out, after);
    char *text = writer_take(&out, NULL);
    example.text = text;
    expect(&example, fails);
    free(text);
}

START_TEST(a_value_or_a_comment_may_be_of_any_length)
{
    struct example example = {.expected = " 1:-SIN", .pins = {"SIN=wide[1]"}};
    expect_with_repeats(NS "$var wire 300000 ! wide $end " BODY "#1 b", "111", 99999, "101 !\n",
                        example, false);
    expect_with_repeats(NS "$var wire 2 ! wide $end $comment", " words", 99999,
                        " $end " BODY "#1 b0 !\n", example, false);
}
END_TEST

START_TEST(the_limits_are_stated)
{
    expect_with_repeats(LONE "#", "111", 99999, "\n", (struct example){.expected = "250 years"},
                        true);
    expect_with_repeats(NS, "$scope module m $end\n", 300, BODY,
                        (struct example){.expected = "256 deep at most"}, true);
    expect_with_repeats(NS "$var wire 1 ! ", "long", 1100, " $end " BODY,
                        (struct example){.expected = "4096 bytes long at most"}, true);
    expect_with_repeats(NS WIRE("a", "first"), WIRE("b", "other"), 1000, BODY,
                        (struct example){.expected = " more"}, true);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, reads, 0, COUNT(GOOD));
    tcase_add_loop_test(tests, refuses, 0, COUNT(BAD));
    tcase_add_test(tests, a_value_or_a_comment_may_be_of_any_length);
    tcase_add_test(tests, the_limits_are_stated);
}
