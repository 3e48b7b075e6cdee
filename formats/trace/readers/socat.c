/* The log of socat -x, with or without -v: blocks of hex, each under a line such as
 * "> 2026/12/21 03:11:16.000928763  length=18 from=0 to=17". */
#include <inttypes.h>
#include <string.h>

#include "formats/trace/literals.h"
#include "formats/trace/reader.h"

struct block {
    bool rightwards;
    int64_t time;
    bool could_be_microseconds;
    uint64_t length;
};

struct socat {
    struct timestamps timestamps;
    bool in_microseconds;
    bool wanted;
    uint64_t missing; /* from the current block */
    uint64_t rightwards, leftwards;
};

static bool scan_block(const char *at, struct block *block)
{
    int64_t date, clock;
    block->rightwards = scan_char(&at, '>');
    if (!(block->rightwards || scan_char(&at, '<')) || !scan_blanks(&at) ||
        !scan_date(&at, &date) || !scan_blanks(&at))
        return false;
    const char *start = at;
    if (!scan_clock(&at, &clock))
        return false;
    block->time = date + clock;
    block->could_be_microseconds = (size_t)(at - start) == strlen("03:11:16.000928763") &&
                                   clock % (int64_t)VFD_SECOND < (int64_t)VFD_MS;
    return scan_blanks(&at) && scan_text(&at, "length=") && scan_number(&at, 10, &block->length);
}

static bool begins_block(const char *line)
{
    return scan_block(line, &(struct block){0});
}

/* Some versions print microseconds in nine digits, so that every fraction begins with 000. */
static bool has_true_fraction(const char *line)
{
    struct block block;
    return scan_block(line, &block) && !block.could_be_microseconds;
}

static bool read_header(struct reader *reader)
{
    struct socat *socat = reader->state;
    socat->in_microseconds = !scan_finds_line(reader->input->text, has_true_fraction);
    return true;
}

static void begin_block(struct reader *reader, struct block block)
{
    struct socat *socat = reader->state;
    if (socat->in_microseconds && block.could_be_microseconds)
        block.time += (block.time % (int64_t)VFD_SECOND) * 999;
    socat->missing = block.length;
    *(block.rightwards ? &socat->rightwards : &socat->leftwards) += block.length;
    socat->wanted = channels_accept(reader, block.rightwards ? ">" : "<", block.rightwards);
    if (socat->wanted)
        timestamps_wall_clock(reader, &socat->timestamps, block.time);
}

static bool fail_missing(struct reader *reader, const char *at)
{
    const struct socat *socat = reader->state;
    return reader_fail(reader, at,
                       "%" PRIu64 " more bytes of hex should stand here; socat -v alone "
                       "loses bytes, so capture with socat -x",
                       socat->missing);
}

static bool scan_cell(const char **at, uint8_t *byte)
{
    const char *p = *at;
    if (!scan_hex_pair(&p, byte) || !(scan_blank(&p) || at_line_end(p)))
        return false;
    *at = p;
    return true;
}

/* Bytes are separated by one blank. Two or more come before the text that -v adds. */
static bool read_bytes(struct reader *reader, const char *at)
{
    struct socat *socat = reader->state;
    size_t count = 0;
    for (uint8_t byte; count < LITERAL_PIECE && socat->missing && scan_cell(&at, &byte); count++) {
        if (socat->wanted)
            reader_emit_byte(reader, byte);
        socat->missing--;
    }
    bool row_over = at_line_end(at) || scan_blank(&at);
    if (socat->missing && count < LITERAL_PIECE && !row_over)
        return fail_missing(reader, at);
    if (row_over || !socat->missing)
        input_skip_line(reader->input);
    else
        input_move_to(reader->input, at);
    return true;
}

static bool read_some(struct reader *reader, const char *at)
{
    const struct socat *socat = reader->state;
    struct block block;
    bool is_message = scan_date(&(const char *){at}, &(int64_t){0}); /* of socat -d */
    if (socat->missing && *at && !is_message)
        return read_bytes(reader, at);
    if (scan_block(at, &block))
        begin_block(reader, block);
    else if (socat->timestamps.started && scan_cell(&(const char *){at}, &(uint8_t){0}))
        return reader_fail(reader, at,
                           "these bytes are in no block; give the log as socat wrote it");
    input_skip_line(reader->input);
    return true;
}

static bool finish(struct reader *reader)
{
    const struct socat *socat = reader->state;
    if (socat->missing)
        return fail_missing(reader, reader->input->text);
    if (!reader->options.channel && socat->rightwards && socat->leftwards > socat->rightwards)
        reader_note(reader,
                    "the > blocks are taken, but more went the other way; if the module was "
                    "socat's first address, add --channel '<'");
    return true;
}

const struct trace_format trace_format_socat = {
    .name = "socat",
    .state_size = sizeof(struct socat),
    .recognise_line = begins_block,
    .read_header = read_header,
    .skips_space = true,
    .read = read_some,
    .finish = finish,
};
