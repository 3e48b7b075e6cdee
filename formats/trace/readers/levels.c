/* Tables from logic analysers, oscilloscopes and simulators: a column of times, or a sample rate
 * above the rows, and for each line a column of 0 and 1, or of voltages. */
#include "formats/trace/readers/csv.h"
#include "formats/trace/readers/voltages.h"
#include "util/minmax.h"

struct table {
    struct levels levels;
    struct voltages *voltages; /* NULL while the rows are played as they come */
    char separator;
    size_t width, time_column;
    size_t needed_width;
    vfd_time time_unit; /* 0 if the times count samples */
    bool by_sigrok, rate_is_guess, noted_rate;
    uint64_t rows;
    int64_t second;       /* the time of the second row */
    int64_t origin, last; /* as the table counts */
    int64_t sample_step;  /* of that count from one sample to the next; 0 if it is true time */
};

/* ---- Telling such a table from one of decoded bytes ---- */

static size_t changes(const struct table_column *column)
{
    return column->rises + column->falls;
}

/* Nothing but levels; or, beside notes or a bad cell, a line that changes in most rows. */
static bool has_levels(const struct table_head *head)
{
    size_t lines = 0, most_changes = 0;
    bool only_levels = true;
    for (const struct table_column *column = head->columns; column < head->columns + head->width;
         column++) {
        if (span_is(column->title.name, "Value") || span_is(column->title.name, "Packet ID"))
            return false;
        lines += column->kind == HOLDS_LEVELS;
        bool is_index = column->kind == HOLDS_INDEX &&
                        (!lines || column->title.says_time || column->title.quantity);
        only_levels &= is_index || column->levels == column->filled;
        if (column->kind == HOLDS_LEVELS && changes(column) > most_changes)
            most_changes = changes(column);
    }
    return lines &&
           (only_levels || (most_changes >= TABLE_ENOUGH_ROWS && most_changes > head->rows / 2));
}

/* Numbers that are no bytes; or samples, which mostly repeat, under a title that is not of bytes.
 */
static bool holds_voltages(const struct table_head *head, const struct table_column *column)
{
    bool is_named = head->has_titles && !csv_title_names_bytes(column->title.name);
    bool repeats = 2 * changes(column) < head->rows;
    return column->kind >= HOLDS_LEVELS &&
           (column->title.quantity == QUANTITY_VOLTAGE || 2 * column->fractions > head->rows ||
            2 * column->bytes < head->rows || (repeats && (is_named || head->sample_rate)) ||
            (head->sample_rate && head->time_column == NO_COLUMN));
}

static bool has_voltages(const struct table_head *head)
{
    bool found = false;
    for (size_t i = 0; i < head->width; i++) {
        struct span name = head->columns[i].title.name;
        if (span_is(name, "Packet ID") || span_has(name, "duration") ||
            (csv_title_names_bytes(name) && !holds_voltages(head, &head->columns[i])))
            return false;
        found |= holds_voltages(head, &head->columns[i]);
    }
    return found;
}

/* A table that says nothing of time gets half a claim, as it may be a log with a column of 0 and 1;
 * unless it has fractions beside its times, or a single column of voltages. */
static size_t claim(const char *text)
{
    struct table_head head;
    size_t all = strlen(text), with_fractions = 0;
    if (!table_find_head(text, &head) || head.by_sigrok)
        return head.by_sigrok ? all : 0;
    if (head.width > TABLE_MAX_COLUMNS)
        return head.columns[0].title.says_time ? all : 0;
    const struct table_column *first = &head.columns[head.time_column % NO_COLUMN];
    bool tells_time = head.sample_rate || (head.time_column != NO_COLUMN &&
                                           (first->title.says_time || first->title.quantity));
    if (has_levels(&head) && tells_time)
        return all;
    if (head.rows < TABLE_ENOUGH_ROWS || (head.wide_rows && !tells_time))
        return 0;
    for (size_t i = 0; i < head.width; i++)
        with_fractions += 2 * head.columns[i].fractions > head.rows;
    if (has_voltages(&head) && (tells_time || 2 * first->fractions > head.rows))
        return tells_time || with_fractions > 1 || head.width <= 2 ? all : all / 2;
    return has_levels(&head) && (head.has_titles || first->fractions) ? all / 2 : 0;
}

/* ---- Times ---- */

static bool is_on_grid(int64_t from, int64_t to, uint64_t rate)
{
    uint64_t phase = ((uint64_t)to - (uint64_t)from) % VFD_SECOND * rate % VFD_SECOND;
    return phase <= rate || VFD_SECOND - phase <= rate; /* within the nanosecond of rounding */
}

/* The slowest of the analysers' usual rates that explains all the early times, or 0. The first row
 * is left out, since a trigger may put it anywhere. */
static uint64_t infer_sample_rate(const struct table *table, const struct table_head *head)
{
    static const unsigned kilohertz[] = {1000,  2000,  4000,  5000,  6250,  8000,  10000, 12000,
                                         12500, 16000, 20000, 24000, 25000, 40000, 50000, 100000};
    struct table_row row;
    for (size_t i = 0; i < COUNT(kilohertz); i++) {
        const char *line = next_line(head->first_row);
        int64_t first = 0, time = 0;
        size_t count = 0;
        while ((line = table_take_early_row(head, line, &row)) &&
               table_number(table_cell(&row, head->time_column), table->time_unit, &time) &&
               is_on_grid(count ? first : time, time, kilohertz[i] * UINT64_C(1000)))
            first = count++ ? first : time;
        if (!line && count >= TABLE_ENOUGH_ROWS)
            return kilohertz[i] * UINT64_C(1000);
    }
    return 0;
}

/* Without a unit, sigrok counts in the longest that is no longer than a sample, from one sample on.
 * Other whole numbers cannot be seconds, so they count samples. */
static void choose_time_unit(struct reader *reader, const struct table_head *head)
{
    struct table *table = reader->state;
    const struct table_column *time = &head->columns[head->time_column];
    bool is_whole = time->numbers && !time->fractions &&
                    (head->rows >= TABLE_ENOUGH_ROWS || !time->title.says_time);
    if (time->title.quantity) {
        table->time_unit = time->title.quantity == QUANTITY_TIME ? time->title.unit : 0;
    } else if (head->by_sigrok && head->sample_rate) {
        table->time_unit = VFD_SECOND;
        while (table->time_unit > 1 && table->time_unit > VFD_SECOND / head->sample_rate)
            table->time_unit /= 1000;
    } else if (is_whole && time->multiples == head->rows && time->first > 0) {
        table->sample_step = time->first / (int64_t)VFD_SECOND;
    } else if (!is_whole) {
        table->time_unit = VFD_SECOND;
        reader_note(reader, "the column of times has no unit: taking plain numbers as seconds");
    }
}

/* Times are kept, to match what the tool shows, unless they begin below zero or are dates.
 * libsigrok 0.5 begins at one sample, whose length it rounds down, so its times are only counts. */
static void set_origin(struct table *table, int64_t time)
{
    uint64_t rate = table->levels.sample_rate;
    table->origin = time < 0 || time > (int64_t)VFD_SECOND * 3600 ? time : 0;
    table->last = time;
    if (!table->time_unit)
        table->sample_step += !table->sample_step;
    else if (table->by_sigrok && rate && time > 0 && (uint64_t)time <= VFD_SECOND / rate)
        table->sample_step = table->origin = time;
}

static bool read_time(struct reader *reader, const struct table_row *row, vfd_time *time)
{
    struct table *table = reader->state;
    struct span cell = table_cell(row, table->time_column % NO_COLUMN);
    int64_t count = (int64_t)table->rows;
    if (table->time_column != NO_COLUMN &&
        !table_number(cell, table->time_unit ? table->time_unit : 1, &count))
        return reader_fail(reader, cell.start, "\"%s\" is no time, such as 0.001250 or 1.25ms",
                           span_excerpt(cell).text);
    if (table->rows++ == 0)
        set_origin(table, count);
    if (count < table->last)
        return reader_fail(reader, cell.start,
                           "time runs backwards; the rows must be in the order of their times");
    *time = (uint64_t)count - (uint64_t)table->origin;
    if (table->sample_step)
        *time = levels_time_of_sample(&table->levels, *time / (uint64_t)table->sample_step);
    if (*time > VFD_TIME_LIMIT)
        return reader_fail(reader, cell.start, "this time is past the limit of 250 years");
    if (table->rows <= 2)
        table->second = count;
    if (table->rate_is_guess && !is_on_grid(table->second, count, table->levels.sample_rate))
        reader_note_once(reader, &table->noted_rate,
                         "has a finer time than the first rows, by which the pins' limits are "
                         "judged; give the true rate with --sample-rate");
    table->last = count;
    return true;
}

/* ---- The rows ---- */

static bool play_levels(struct reader *reader, vfd_time time, const struct table_row *row)
{
    struct table *table = reader->state;
    struct levels *levels = &table->levels;
    if (table->rows > 1)
        levels_move_to(reader, time);
    for (size_t i = 0; i < levels->signals.count; i++) {
        struct trace_signal *signal = &levels->signals.items[i];
        struct span cell = table_cell(row, signal->channel);
        int level = table_level(cell);
        levels_take(reader, signal, level);
        if (level == LEVEL_NONE && signal->roles)
            return reader_fail(reader, cell.start, "\"%s\" is no level: expected 0, 1 or X",
                               span_excerpt(cell).text);
    }
    return true;
}

static bool read_row(struct reader *reader, const char *line)
{
    struct table *table = reader->state;
    struct table_row row;
    vfd_time time = 0;
    if (!reader_check_line(reader))
        return false;
    table_split(line, table->separator, true, &row);
    bool is_whole = row.count >= table->needed_width && row.width <= table->width;
    if (table_is_filler(line)) {
        /* There is nothing to read. */
    } else if (!*line_end(line) && row.width < table->needed_width) {
        reader_note_once(reader, &(bool){false}, "is cut short: playing the file up to there");
    } else if (!is_whole) {
        return reader_fail(reader, line, "expected a row of %zu columns, as those above are",
                           table->width);
    } else if (!read_time(reader, &row, &time) ||
               !(table->voltages ? voltages_store(reader, table->voltages, time, &row)
                                 : play_levels(reader, time, &row))) {
        return false;
    }
    input_skip_line(reader->input);
    return true;
}

/* ---- The header ---- */

/* Levels are played as they come, and voltages beside them left out. But a column that has been
 * only 0 may yet prove to be of voltages, and --pin may name one. */
static bool must_measure(const struct reader *reader, const struct table_head *head)
{
    size_t numbers = 0, high = 0, moving = 0;
    for (const struct table_column *column = head->columns; column < head->columns + head->width;
         column++) {
        numbers += column->kind == HOLDS_NUMBERS || voltages_is_word(head, column);
        high += column->kind == HOLDS_LEVELS && (column->ones || head->by_sigrok);
        moving += column->kind == HOLDS_LEVELS && (changes(column) || head->by_sigrok);
    }
    return numbers ? !moving || reader->options.pin_count : !high && !reader->input->hidden_end;
}

static bool add_columns(struct reader *reader, const struct table_head *head)
{
    struct table *table = reader->state;
    if (must_measure(reader, head) && !(table->voltages = voltages_new(reader, head)))
        return false;
    for (size_t i = 0; i < head->width; i++) {
        enum column_kind kind = head->columns[i].kind;
        struct excerpt name = table_column_name(head, i);
        if (i == head->time_column || (table->voltages && kind >= HOLDS_LEVELS))
            table->needed_width = i + 1;
        if (!table->voltages && kind == HOLDS_LEVELS &&
            !levels_add_channel(reader, (struct span){name.text, strlen(name.text)}, i))
            return false;
    }
    return (reader->in_header = table->voltages) || levels_end_header(reader);
}

static bool read_head(struct reader *reader, const char *text)
{
    struct table *table = reader->state;
    struct table_head head;
    if (!table_find_head(text, &head) || (!head.rows && reader->input->hidden_end))
        return (reader->in_header = input_wait_for_lines(reader->input)) ||
               reader_fail(reader, text,
                           "expected titles, then rows of a time and a level or voltage for each "
                           "line, within the limit of the first %d bytes",
                           INPUT_BLOCK);
    if (head.width > TABLE_MAX_COLUMNS)
        return reader_fail(reader, head.first_row,
                           "there are more columns than the limit of %d; export fewer",
                           TABLE_MAX_COLUMNS);
    if (2 * head.wide_rows > head.rows)
        return reader_fail(reader, head.first_row,
                           "the rows have more cells than the titles; if the numbers have decimal "
                           "commas, export them with semicolons between");
    *table = (struct table){.separator = head.separator,
                            .width = head.width,
                            .time_column = head.time_column,
                            .by_sigrok = head.by_sigrok};
    uint64_t given = reader->options.sample_rate, *rate = &table->levels.sample_rate;
    *rate = given ? given : head.sample_rate;
    if (head.time_column != NO_COLUMN)
        choose_time_unit(reader, &head);
    if (!table->time_unit && !levels_need_sample_rate(reader))
        return false;
    if (!*rate && has_levels(&head))
        table->rate_is_guess = (*rate = infer_sample_rate(table, &head));
    input_move_to(reader->input, head.first_row);
    return add_columns(reader, &head);
}

static bool read_header(struct reader *reader)
{
    struct table *table = reader->state;
    const char *text = reader->input->text;
    if (!table->voltages)
        return read_head(reader, text);
    reader->in_header = *text;
    return *text ? read_row(reader, text)
                 : voltages_add_channels(reader, table->voltages) && levels_end_header(reader);
}

static bool start(struct reader *reader)
{
    struct table *table = reader->state;
    if (!levels_start(reader))
        return false;
    for (vfd_pins pins = table->levels.map.bound; pins; pins &= pins - 1) {
        size_t column = table->levels.map.bindings[__builtin_ctz(pins)].signal->channel;
        table->needed_width = column < table->needed_width ? table->needed_width : column + 1;
    }
    return true;
}

static bool finish(struct reader *reader)
{
    struct voltages *voltages = ((struct table *)reader->state)->voltages;
    return (!voltages || voltages_play(reader, voltages)) &&
           (reader->has_more || levels_finish(reader));
}

static void release(struct reader *reader)
{
    voltages_free(((struct table *)reader->state)->voltages);
    levels_release(reader);
}

const struct trace_format trace_format_levels = {
    .name = "levels",
    .state_size = sizeof(struct table),
    .claim = claim,
    .read_header = read_header,
    .start = start,
    .read = read_row,
    .flush = levels_flush,
    .finish = finish,
    .release = release,
};
