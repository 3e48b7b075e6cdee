/* Saleae Logic 2's binary export of one digital line: a header, then the time of each edge. All
 * numbers are little-endian, and times are doubles, in seconds. */
#include <inttypes.h>
#include <math.h>

#include "formats/trace/levels.h"

static const char MAGIC[] = "<SALEAE>";

/* Offsets in the header. */
enum {
    VERSION = 8,
    TYPE = 12,
    FIRST_LEVEL = 16,
    BEGIN = 20,
    END = 28,
    EDGES = 36,
    HEADER_SIZE = 44
};

struct saleae {
    struct levels levels;
    bool high;
    double begin, end;
    uint64_t edges, edges_read;
};

static uint64_t number_at(const char *bytes, size_t size)
{
    uint64_t number = 0;
    while (size--)
        number = number << 8 | (uint8_t)bytes[size];
    return number;
}

static double seconds_at(const char *bytes)
{
    uint64_t bits = number_at(bytes, sizeof bits);
    double seconds;
    memcpy(&seconds, &bits, sizeof seconds);
    return seconds;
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
    if (number_at(header.start + VERSION, 4))
        return refuse(reader, "is not of version 0, the only one that can be read");
    if (number_at(header.start + TYPE, 4))
        return refuse(reader, "is of an analog channel");
    saleae->high = number_at(header.start + FIRST_LEVEL, 4);
    saleae->begin = seconds_at(header.start + BEGIN);
    saleae->end = seconds_at(header.start + END);
    saleae->edges = number_at(header.start + EDGES, 8);
    input_take_bytes(reader->input, HEADER_SIZE);
    return levels_add_channel(reader, (struct span){"line", 4}, 0) && levels_end_header(reader);
}

static void set_line(struct saleae *saleae, bool high)
{
    saleae->high = high;
    for (vfd_pins pins = saleae->levels.map.bound; pins; pins &= pins - 1)
        levels_set(&saleae->levels, __builtin_ctz(pins), high);
}

static bool start(struct reader *reader)
{
    struct saleae *saleae = reader->state;
    if (!levels_start(reader))
        return false;
    set_line(saleae, saleae->high);
    return true;
}

/* Times are kept, to match what Logic shows, unless they begin below zero. */
static bool move_to(struct reader *reader, double seconds)
{
    const struct saleae *saleae = reader->state;
    double time = round((seconds - fmin(saleae->begin, 0)) * (double)VFD_SECOND);
    if (!(time >= 0 && time < (double)VFD_TIME_LIMIT) || (vfd_time)time < saleae->levels.time)
        return false;
    levels_move_to(reader, (vfd_time)time);
    return true;
}

static bool read_edge(struct reader *reader, const char *bytes)
{
    struct saleae *saleae = reader->state;
    size_t size = input_bytes(reader->input).length;
    if (saleae->edges_read == saleae->edges)
        return refuse(reader, "goes on past the edges that its header counts");
    input_take_bytes(reader->input, size < sizeof(double) ? size : sizeof(double));
    if (size < sizeof(double))
        return true;
    saleae->edges_read++;
    if (!move_to(reader, seconds_at(bytes)))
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
    if (saleae->edges_read == saleae->edges)
        move_to(reader, saleae->end);
    else
        reader_note(reader,
                    "the file is cut short after %" PRIu64 " of %" PRIu64
                    " edges: playing it up to there",
                    saleae->edges_read, saleae->edges);
    return levels_finish(reader);
}

const struct trace_format trace_format_saleae = {
    .name = "saleae",
    .state_size = sizeof(struct saleae),
    .recognise_bytes = recognise,
    .read_header = read_header,
    .start = start,
    .read = read_edge,
    .finish = finish,
    .release = levels_release,
};
