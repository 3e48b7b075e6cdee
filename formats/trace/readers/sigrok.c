/* The annotations of sigrok's UART, SPI and I²C decoders, as sigrok-cli prints them ("uart-1: 1B")
 * and as PulseView exports them ("1026-1235 UART: RX data: 1B"). */
#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "formats/trace/reader.h"
#include "formats/trace/readers/analyser.h"
#include "util/minmax.h"

enum { DATA_BITS = 8, MAX_NAME = 64, FEWEST_PAIRS = 2 };

struct annotation {
    bool has_samples;
    uint64_t first, last;
    struct span decoder, row, text;
};

/* Without sample numbers, two data lines under one label can be detected only from their values,
 * which alternate: one line echoes the other, or idles. */
struct pairs {
    uint64_t values;
    uint8_t last;
    bool differ, busy[2];
};

struct sigrok {
    struct analyser analyser;
    bool with_bits; /* each value follows its eight bits, which look like values too */
    int bits;
    uint64_t middle;  /* the sample in the middle of the last value */
    uint64_t singles; /* a hash of the values since the last annotation that had several */
    struct pairs pairs;
    bool noted_rate;
};

static bool scan_label(const char **at, struct span *label)
{
    const char *colon = *at + strcspn(*at, ":\n");
    if (!isalpha((unsigned char)**at) || colon - *at < 2 || colon - *at > MAX_NAME ||
        *colon != ':' || !(isblank((unsigned char)colon[1]) || at_line_end(colon + 1)))
        return false;
    *label = span_between(*at, colon);
    *at = colon + 1;
    scan_blanks(at);
    return true;
}

static bool scan_annotation(const char *at, struct annotation *annotation)
{
    *annotation = (struct annotation){.row = {at, 0}};
    scan_blanks(&at);
    annotation->has_samples = scan_number(&at, 10, &annotation->first);
    if (annotation->has_samples &&
        !(scan_char(&at, '-') && scan_number(&at, 10, &annotation->last) && scan_blanks(&at)))
        return false;
    if (!scan_label(&at, &annotation->decoder))
        return false;
    scan_label(&at, &annotation->row);
    struct span text = span_rest_of_line(at);
    bool quoted = text.length > 2 && text.start[0] == '"' && text.start[text.length - 1] == '"';
    annotation->text = quoted ? (struct span){text.start + 1, text.length - 2} : text;
    return (annotation->has_samples && annotation->row.length) ||
           span_has(annotation->decoder, "uart-") || span_has(annotation->decoder, "spi-") ||
           span_has(annotation->decoder, "i2c-");
}

static bool is_annotation(const char *line)
{
    return scan_annotation(line, &(struct annotation){0});
}

static bool is_spi(const struct annotation *annotation)
{
    return span_has(annotation->decoder, "spi") || span_has(annotation->row, "MOSI");
}

static bool is_i2c(const struct annotation *annotation)
{
    return span_has(annotation->decoder, "i2c") || span_has(annotation->decoder, "I²C");
}

static bool is_i2c_line(const char *line)
{
    struct annotation annotation;
    return scan_annotation(line, &annotation) && is_i2c(&annotation);
}

static bool is_address_line(const char *line)
{
    return span_has(span_rest_of_line(line), "Address ");
}

static bool is_uart_line(const char *line)
{
    struct annotation annotation;
    return scan_annotation(line, &annotation) && !is_spi(&annotation) && !is_i2c(&annotation);
}

/* Words, such as "Start bit", and the rows that hold no bytes. */
static bool holds_no_value(const struct annotation *annotation)
{
    static const char *const words[] = {"bit",   "start",   "stop", "parity", "err",
                                        "break", "warning", "CS#",  "other"};
    for (size_t i = 0; i < COUNT(words); i++)
        if (span_has(annotation->row, words[i]) ||
            (annotation->text.length < MAX_NAME && span_has(annotation->text, words[i])))
            return true;
    return false;
}

static bool is_bit(const struct annotation *annotation)
{
    return !annotation->row.length &&
           (span_is(annotation->text, "0") || span_is(annotation->text, "1"));
}

static bool begins_with_bits(const char *line)
{
    struct annotation annotation;
    int bits = 0;
    for (; *line && bits < DATA_BITS; line = next_line(line)) {
        if (!scan_annotation(line, &annotation) || (!bits && holds_no_value(&annotation)))
            continue;
        if (!is_bit(&annotation) && !span_has(annotation.text, "start"))
            return false;
        bits++;
    }
    return bits == DATA_BITS;
}

static bool read_header(struct reader *reader)
{
    struct sigrok *sigrok = reader->state;
    const char *text = reader->input->text;
    sigrok->with_bits = begins_with_bits(text);
    if (!scan_finds_line(text, is_uart_line))
        reader->header.link = scan_finds_line(text, is_i2c_line) ? VFD_LINK_I2C : VFD_LINK_SYNC;
    analyser_choose_link(reader);
    sigrok->analyser.is_for_module = !scan_finds_line(text, is_address_line);
    return true;
}

static void infer_radix(struct reader *reader, const char *line)
{
    struct sigrok *sigrok = reader->state;
    struct annotation annotation;
    for (; *line; line = next_line(line)) {
        if (!scan_annotation(line, &annotation) || holds_no_value(&annotation) ||
            !annotation.text.length || (sigrok->with_bits && is_bit(&annotation)))
            continue;
        struct span first = annotation.text; /* of a packet's values */
        const char *blank = memchr(first.start, ' ', first.length);
        analyser_count_value(&sigrok->analyser, blank ? span_between(first.start, blank) : first);
    }
    analyser_choose_radix(reader, RADIX_HEX);
}

static bool is_wanted(struct reader *reader, const struct annotation *annotation)
{
    struct span row = annotation->row;
    if (span_has(row, "data") && row.length > strlen(" data"))
        row.length -= strlen(" data");
    char name[sizeof(struct excerpt)];
    snprintf(name, sizeof name, "%.60s%s%.60s", span_excerpt(annotation->decoder).text,
             row.length ? " " : "", span_excerpt(row).text);
    bool summary = span_has(row, "transfer") || span_has(row, "packet");
    return channels_accept(reader, name, !summary && !span_has(row, "MISO"));
}

static bool fail_two_lines(struct reader *reader)
{
    return reader_fail(
        reader, reader->input->text,
        "two lines are decoded here, and nothing "
        "says which is which; run sigrok-cli with -A uart=rx-data or -A spi=mosi-data");
}

static bool take_time(struct reader *reader, const struct annotation *annotation)
{
    struct sigrok *sigrok = reader->state;
    uint64_t rate = reader->options.sample_rate;
    uint64_t length =
        annotation->last > annotation->first ? annotation->last - annotation->first : 0;
    if (annotation->first < sigrok->middle && !annotation->row.length)
        return fail_two_lines(reader);
    sigrok->middle = annotation->first + length / 2;
    if (!rate && !sigrok->noted_rate)
        reader_note(reader, "the times are in samples, and are left out; --sample-rate keeps them");
    sigrok->noted_rate = true;
    if (!rate)
        return true;

    uint64_t start_bit = is_spi(annotation) || is_i2c(annotation) ? 0 : length / DATA_BITS;
    uint64_t sample = annotation->first > start_bit ? annotation->first - start_bit : 0;
    const char *line = reader->input->text;
    if (sample / rate > VFD_TIME_LIMIT / VFD_SECOND)
        return reader_fail(reader, line,
                           "at this --sample-rate, that is past the limit of 250 years");
    vfd_time time = sample / rate * VFD_SECOND + sample % rate * VFD_SECOND / rate;
    return timestamps_byte_time(reader, &sigrok->analyser.timestamps, (int64_t)time, line);
}

static void pair_up(struct pairs *pairs, uint8_t byte)
{
    size_t side = pairs->values++ % 2;
    pairs->differ |= side && byte != pairs->last;
    pairs->busy[side] |= byte != 0x00 && byte != 0xFF;
    pairs->last = byte;
}

/* One value, or the several of an SPI transfer. */
static bool take_values(struct reader *reader, const struct annotation *annotation)
{
    struct sigrok *sigrok = reader->state;
    size_t first = reader->queue.byte_count;
    if ((annotation->has_samples && !take_time(reader, annotation)) ||
        !analyser_emit_values(reader, annotation->text))
        return false;
    while (!annotation->has_samples && !annotation->row.length && !sigrok->with_bits &&
           first < reader->queue.byte_count)
        pair_up(&sigrok->pairs, reader->queue.bytes[first++]);
    return true;
}

static bool take_i2c(struct reader *reader, struct annotation annotation)
{
    struct sigrok *sigrok = reader->state;
    struct span text = annotation.text;
    annotation.text = span_between(annotation.decoder.start, text.start + text.length);
    if (!channels_accept(reader, span_excerpt(annotation.decoder).text, true))
        return true;
    sigrok->analyser.radix = RADIX_HEX;
    annotation.row = annotation.decoder; /* there is one line of data, so no second is looked for */
    return reader_check_line(reader) && analyser_i2c_read_words(reader, &annotation.text) &&
           (!annotation.text.length || take_values(reader, &annotation));
}

/* Where both rows are printed, a transfer or a packet repeats the values before it. */
static bool is_summary(uint64_t *singles, struct span text)
{
    bool is_single = !memchr(text.start, ' ', text.length);
    uint64_t hash = is_single ? *singles : 0;
    for (size_t i = 0; i < text.length; i++)
        if (text.start[i] != ' ')
            hash = hash * 131 + (uint8_t)text.start[i];
    bool repeats = !is_single && hash == *singles;
    *singles = is_single ? hash : 0;
    return repeats;
}

static bool take_annotation(struct reader *reader, const struct annotation *annotation)
{
    struct sigrok *sigrok = reader->state;
    if (is_i2c(annotation))
        return take_i2c(reader, *annotation);
    if (holds_no_value(annotation)) {
        if (span_has(annotation->text, "err"))
            analyser_note_frame_error(reader);
        bool interrupts = sigrok->bits && span_has(annotation->text, "start");
        return !interrupts || fail_two_lines(reader);
    }
    if (!is_wanted(reader, annotation) || (is_spi(annotation) && !annotation->text.length))
        return true;
    if (!sigrok->analyser.radix && is_spi(annotation))
        sigrok->analyser.radix = RADIX_HEX;
    else if (!sigrok->analyser.radix)
        infer_radix(reader, reader->input->text);
    if (sigrok->with_bits && sigrok->bits < DATA_BITS) {
        /* A value without bits of its own is a packet or a transfer, which repeats others. */
        sigrok->bits = is_bit(annotation) ? sigrok->bits + 1 : sigrok->bits;
        return is_bit(annotation) || !sigrok->bits ||
               analyser_fail_not_a_byte(reader, annotation->text);
    }
    if (sigrok->with_bits && is_bit(annotation) && sigrok->analyser.radix == RADIX_HEX)
        return fail_two_lines(reader);
    sigrok->bits = 0;
    if (!annotation->row.length && is_summary(&sigrok->singles, annotation->text))
        return true;
    return reader_check_line(reader) && take_values(reader, annotation);
}

static bool read_line(struct reader *reader, const char *line)
{
    const struct sigrok *sigrok = reader->state;
    struct annotation annotation;
    if (scan_annotation(line, &annotation)) {
        if (!take_annotation(reader, &annotation))
            return false;
    } else if (sigrok->analyser.radix && *line && *line != '#' && !annotation.decoder.length) {
        return reader_fail(reader, line, "this is not an annotation, such as 'uart-1: 1B'");
    }
    input_skip_line(reader->input);
    return true;
}

static bool finish(struct reader *reader)
{
    const struct sigrok *sigrok = reader->state;
    const struct pairs *pairs = &sigrok->pairs;
    analyser_finish(reader);
    if (pairs->values % 2 == 0 && pairs->values / 2 >= FEWEST_PAIRS &&
        (!pairs->differ || pairs->busy[0] != pairs->busy[1]))
        reader_note(reader,
                    "every other value is idle or an echo, as if two lines were decoded; if "
                    "so, run sigrok-cli with -A uart=rx-data or -A spi=mosi-data");
    return true;
}

const struct trace_format trace_format_sigrok = {
    .name = "sigrok",
    .state_size = sizeof(struct sigrok),
    .times_transfers = true,
    .recognise_line = is_annotation,
    .read_header = read_header,
    .skips_space = true,
    .read = read_line,
    .finish = finish,
};
