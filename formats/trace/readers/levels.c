/* Tables of levels, as Saleae Logic, Kingst, DSView and sigrok write them: a column of times, or a
 * sample rate in a comment, and a column of 0 and 1 for each line. */
#include <stdio.h>

#include "formats/trace/levels.h"
#include "formats/trace/readers/level_table.h"
#include "util/minmax.h"

/* The head, and the rows that are looked at ahead of time, lie within this many bytes. */
enum { HEAD_SIZE = INPUT_LOOKAHEAD / 2, LEAST_TIMES_FOR_RATE = 16 };

struct table {
    struct levels levels;
    struct table_layout layout;
    uint64_t rows;
    int64_t origin, last; /* as the table counts */
    int64_t sample_step;  /* of that count from one sample to the next; 0 if it is true time */
};

/* The next whole row within the head's bytes, or NULL. */
static const char *take_early_row(const char *text, const char *line,
                                  const struct table_layout *layout, struct table_row *row)
{
    while (*line && table_is_filler(line))
        line = next_line(line);
    if (!*line_end(line) || line_end(line) - text >= HEAD_SIZE)
        return NULL;
    table_split(line, layout->separator, row);
    return next_line(line);
}

/* Only sigrok's own comment vouches for a table that has analog columns too. */
static bool recognise(const char *text)
{
    struct table_head head;
    struct table_row row;
    if (!table_find_head(text, HEAD_SIZE, &head))
        return false;
    const struct table_layout *layout = &head.layout;
    for (size_t i = 0; i < head.names.count; i++) /* decoded bytes may all be 0 or 1 too */
        if (span_is(head.names.cells[i], "Value") || span_is(head.names.cells[i], "Packet ID"))
            return false;
    size_t rows = 0;
    for (const char *line = head.first_row;
         !layout->by_sigrok && (line = take_early_row(text, line, layout, &row)); rows++)
        for (size_t i = 0; i < row.count && i < layout->column_count; i++)
            if (!table_is_index(&head, i) && table_level(row.cells[i]) < 0)
                return false;
    if (layout->time_column >= 0)
        return layout->column_count > 1;
    return layout->sample_rate || layout->by_sigrok ||
           (head.names.count && rows >= LEAST_TIMES_FOR_RATE);
}

/* ---- The sample rate of a table that gives only times ---- */

static bool is_on_grid(int64_t from, int64_t to, uint64_t rate)
{
    uint64_t phase = ((uint64_t)to - (uint64_t)from) % VFD_SECOND * rate % VFD_SECOND;
    return phase <= rate || VFD_SECOND - phase <= rate; /* within the nanosecond of rounding */
}

/* The slowest of the analysers' usual rates that explains all the early times, or 0. The first row
 * is left out, since a trigger may put it anywhere. */
static uint64_t infer_sample_rate(const char *text, const struct table_head *head)
{
    static const unsigned kilohertz[] = {1000,  2000,  4000,  5000,  6250,  8000,  10000, 12000,
                                         12500, 16000, 20000, 24000, 25000, 40000, 50000, 100000};
    struct table_row row;
    for (size_t i = 0; i < COUNT(kilohertz); i++) {
        const char *line = next_line(head->first_row);
        int64_t first = 0, time = 0;
        size_t count = 0, column = (size_t)head->layout.time_column;
        while ((line = take_early_row(text, line, &head->layout, &row)) && column < row.count &&
               table_time(&head->layout, row.cells[column], &time) &&
               is_on_grid(count ? first : time, time, kilohertz[i] * UINT64_C(1000)))
            first = count++ ? first : time;
        if (!line && count >= LEAST_TIMES_FOR_RATE)
            return kilohertz[i] * UINT64_C(1000);
    }
    return 0;
}

/* ---- The header ---- */

static bool add_channels(struct reader *reader, const struct table_head *head)
{
    struct table_row first;
    table_split(head->first_row, head->layout.separator, &first);
    for (size_t i = 0; i < first.count; i++) {
        char text[24];
        struct span number = {text, (size_t)snprintf(text, sizeof text, "%zu", i)};
        if (!table_is_index(head, i) && table_level(first.cells[i]) >= 0 &&
            !levels_add_channel(reader, head->names.count ? head->names.cells[i] : number, i))
            return false;
    }
    return true;
}

static bool read_header(struct reader *reader)
{
    struct table *table = reader->state;
    const char *text = reader->input->text;
    struct table_head head;
    if (!table_find_head(text, HEAD_SIZE, &head))
        return (reader->in_header = input_wait_for_lines(reader->input)) ||
               reader_fail(reader, text,
                           "expected titles, then rows of a time and a 0 or 1 for each line; the "
                           "limits are %d columns, and %d bytes before the first row",
                           TABLE_MAX_COLUMNS, HEAD_SIZE);
    table->layout = head.layout;
    table->levels.sample_rate = head.layout.sample_rate;
    if (!head.layout.time_unit && !levels_need_sample_rate(reader))
        return false;
    if (head.layout.time_unit && !head.layout.sample_rate)
        table->levels.sample_rate = infer_sample_rate(text, &head);
    if (head.layout.unit_is_guess)
        reader_note(reader, "the column of times has no unit: taking plain numbers as seconds");
    input_move_to(reader->input, head.first_row);
    return add_channels(reader, &head) && levels_end_header(reader);
}

/* ---- The rows ---- */

/* Times are kept, to match what the tool shows, unless they begin below zero or are dates.
 * libsigrok 0.5 begins at one sample, whose length it rounds down, so its times are only counts. */
static void begin(struct table *table, int64_t time)
{
    const struct table_layout *layout = &table->layout;
    table->origin = time < 0 || time > (int64_t)VFD_SECOND * 3600 ? time : 0;
    table->last = time;
    if (!layout->time_unit)
        table->sample_step = 1;
    else if (layout->by_sigrok && layout->sample_rate && time > 0 &&
             (uint64_t)time <= VFD_SECOND / layout->sample_rate)
        table->sample_step = table->origin = time;
}

static bool read_time(struct reader *reader, const struct table_row *row)
{
    struct table *table = reader->state;
    int column = table->layout.time_column;
    struct span cell = row->cells[max(column, 0)];
    int64_t count = (int64_t)table->rows;
    if (column >= 0 && !table_time(&table->layout, cell, &count))
        return reader_fail(reader, cell.start, "\"%s\" is no time, such as 0.001250 or 1.25ms",
                           span_excerpt(cell).text);
    if (table->rows++ == 0) {
        begin(table, count);
        return true;
    }
    if (count < table->last)
        return reader_fail(reader, cell.start,
                           "time runs backwards; the rows must be in the order of their times");
    vfd_time time = (uint64_t)count - (uint64_t)table->origin;
    if (table->sample_step)
        time = levels_time_of_sample(&table->levels, time / (uint64_t)table->sample_step);
    if (time > VFD_TIME_LIMIT)
        return reader_fail(reader, cell.start, "this time is past the limit of 250 years");
    table->last = count;
    levels_move_to(reader, time);
    return true;
}

static bool read_levels(struct reader *reader, const struct table_row *row)
{
    struct levels *levels = reader->state;
    for (vfd_pins pins = levels->map.bound; pins; pins &= pins - 1) {
        int bit = __builtin_ctz(pins);
        struct span cell = row->cells[levels->map.bindings[bit].signal->channel];
        int level = table_level(cell);
        if (level < 0)
            return reader_fail(reader, cell.start, "\"%s\" is no level: expected 0 or 1",
                               span_excerpt(cell).text);
        levels_set(levels, bit, level);
    }
    return true;
}

static bool read_row(struct reader *reader, const char *line)
{
    struct table *table = reader->state;
    struct table_row row;
    if (!reader_check_line(reader))
        return false;
    table_split(line, table->layout.separator, &row);
    bool is_whole = row.count == table->layout.column_count;
    if (table_is_filler(line)) {
        /* There is nothing to read. */
    } else if (!is_whole && !*line_end(line)) {
        reader_note_once(reader, &(bool){false}, "is cut short: playing the file up to there");
    } else if (!is_whole) {
        return reader_fail(reader, line, "expected %zu columns, as in the first row",
                           table->layout.column_count);
    } else if (!read_time(reader, &row) || !read_levels(reader, &row)) {
        return false;
    }
    input_skip_line(reader->input);
    return true;
}

const struct trace_format trace_format_levels = {
    .name = "levels",
    .state_size = sizeof(struct table),
    .recognise = recognise,
    .read_header = read_header,
    .start = levels_start,
    .read = read_row,
    .flush = levels_flush,
    .finish = levels_finish,
    .release = levels_release,
};
