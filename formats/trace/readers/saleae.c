/* Saleae Logic 2's binary export of one digital line: chunks, each a header and then the time of
 * every edge. Version 0 has one chunk. Numbers are little-endian; times are doubles, in seconds. */
#include <inttypes.h>
#include <math.h>

#include "formats/trace/levels.h"

static const char MAGIC[] = "<SALEAE>";

/* Offsets in the file's header; version 0 ends before CHUNKS. */
enum { VERSION = 8, TYPE = 12, CHUNKS = 16, HEADER_SIZE = 24 };

/* A chunk's header is its first level, in version 1 its rate, and last its begin, end and edges. */
enum { LEVEL_SIZE = 4, NUMBER_SIZE = 8, SPAN_SIZE = 3 * NUMBER_SIZE };

struct saleae {
    struct levels levels;
    size_t chunk_header_size;
    uint64_t chunks_left, edges_left, edges_read;
    bool high, begun;
    double origin, end;
};

static uint64_t number_at(const char *bytes, size_t size)
{
    uint64_t number = 0;
    while (size--)
        number = number << 8 | (uint8_t)bytes[size];
    return number;
}

static double double_at(const char *bytes)
{
    uint64_t bits = number_at(bytes, sizeof bits);
    double value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

static bool recognise(struct span start)
{
    return start.length >= strlen(MAGIC) && memcmp(start.start, MAGIC, strlen(MAGIC)) == 0;
}

static bool refuse(struct reader *reader, const char *why)
{
    return error_set(reader->error,
                     "%s: this Saleae binary export %s; export the digital channels again, as CSV",
                     reader->name, why);
}

static bool read_header(struct reader *reader)
{
    struct saleae *saleae = reader->state;
    struct span header = input_bytes(reader->input);
    if (!recognise(header) || header.length < HEADER_SIZE)
        return refuse(reader, "has no whole header");
    uint64_t version = number_at(header.start + VERSION, 4);
    if (version > 1)
        return refuse(reader, "is not of version 0 or 1, which are those that can be read");
    if (number_at(header.start + TYPE, 4))
        return refuse(reader, "is of an analog channel");
    size_t size = version ? HEADER_SIZE : CHUNKS;
    saleae->chunk_header_size = LEVEL_SIZE + (version ? NUMBER_SIZE : 0) + SPAN_SIZE;
    saleae->chunks_left = version ? number_at(header.start + CHUNKS, NUMBER_SIZE) : 1;
    if (header.length < size + saleae->chunk_header_size)
        return refuse(reader, saleae->chunks_left ? "has no whole header" : "is empty");
    double rate = version ? double_at(header.start + size + LEVEL_SIZE) : 0;
    saleae->levels.sample_rate = rate >= 1 && rate <= LEVELS_MAX_RATE ? (uint64_t)rate : 0;
    input_take_bytes(reader->input, size);
    return levels_add_channel(reader, (struct span){"line", 4}, 0) && levels_end_header(reader);
}

static void set_line(struct saleae *saleae, bool high)
{
    saleae->high = high;
    for (vfd_pins pins = saleae->levels.map.bound; pins; pins &= pins - 1)
        levels_set(&saleae->levels, __builtin_ctz(pins), high);
}

/* Times are kept, to match what Logic shows, unless they begin below zero. */
static bool move_to(struct reader *reader, double seconds)
{
    const struct saleae *saleae = reader->state;
    double time = round((seconds - saleae->origin) * (double)VFD_SECOND);
    if (!(time >= 0 && time < (double)VFD_TIME_LIMIT) || (vfd_time)time < saleae->levels.time)
        return false;
    levels_move_to(reader, (vfd_time)time);
    return true;
}

static bool begin_chunk(struct reader *reader, const char *bytes)
{
    struct saleae *saleae = reader->state;
    const char *span = bytes + saleae->chunk_header_size - SPAN_SIZE;
    double begin = double_at(span);
    if (!saleae->begun)
        saleae->origin = fmin(begin, 0);
    else if (!move_to(reader, begin))
        return refuse(reader, "has a chunk whose time runs backwards, or is past 250 years");
    else if (begin > saleae->end)
        levels_note_gap(reader);
    saleae->begun = true;
    saleae->chunks_left--;
    saleae->end = double_at(span + NUMBER_SIZE);
    saleae->edges_left = number_at(span + SPAN_SIZE - NUMBER_SIZE, NUMBER_SIZE);
    set_line(saleae, number_at(bytes, LEVEL_SIZE));
    return true;
}

static bool read_edge_or_chunk(struct reader *reader, const char *bytes)
{
    struct saleae *saleae = reader->state;
    size_t left = input_bytes(reader->input).length;
    size_t size = saleae->edges_left ? NUMBER_SIZE : saleae->chunk_header_size;
    if (!saleae->edges_left && !saleae->chunks_left)
        return refuse(reader, "goes on past the edges that its header counts");
    input_take_bytes(reader->input, left < size ? left : size);
    if (left < size || !saleae->edges_left)
        return left < size || begin_chunk(reader, bytes);
    saleae->edges_left--;
    saleae->edges_read++;
    if (!move_to(reader, double_at(bytes)))
        return error_set(reader->error,
                         "%s: the time of edge %" PRIu64 " runs backwards, or is past the limit of "
                         "250 years; export the capture again",
                         reader->name, saleae->edges_read);
    set_line(saleae, !saleae->high);
    return true;
}

static bool finish(struct reader *reader)
{
    const struct saleae *saleae = reader->state;
    if (saleae->edges_left || saleae->chunks_left)
        reader_note(reader, "the file is cut short after %" PRIu64 " edges: playing it up to there",
                    saleae->edges_read);
    else
        move_to(reader, saleae->end);
    return levels_finish(reader);
}

const struct trace_format trace_format_saleae = {
    .name = "saleae",
    .state_size = sizeof(struct saleae),
    .recognise_bytes = recognise,
    .read_header = read_header,
    .start = levels_start,
    .read = read_edge_or_chunk,
    .finish = finish,
    .release = levels_release,
};
