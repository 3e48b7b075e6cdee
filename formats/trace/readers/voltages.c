#include "formats/trace/readers/voltages.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "util/minmax.h"

/* A stored row is its time, its line in the file, and nanovolts for each probe. */
enum { ROW_TIME, ROW_LINE, ROW_VALUES, BLOCK_SIZE = 8192, BINS = 512, WORD_BITS = 32 };
enum { SPIKE_ROWS = 6 };

static const int64_t no_reading = INT64_MIN, clipped = INT64_MAX;
static const double volt = 1e9;

/* A signal's channel is WORD_BITS times the number of its probe, plus its bit in a word. */
struct probe {
    size_t column;
    struct excerpt name;
    vfd_time unit;
    bool is_word, has_fractions, has_others; /* than 0 and 1 */
    uint64_t ones, zeros;                    /* the bits of a word that have been so */
    double least, most, first;
    double time_at[BINS]; /* a histogram from the least value to the most */
    double low, high;
    bool is_clean, moves;
};

struct voltages {
    struct storage *storage;
    size_t count, row_size, block_rows;
    uint64_t rows, repeated_times, played;
    vfd_time first_time, last_time, shortest_step, longest_step;
    int64_t block[BLOCK_SIZE];
    struct probe probes[];
};

struct voltages *voltages_new(struct reader *reader, const struct table_head *head)
{
    storage_opener *open_storage = reader->options.open_storage;
    struct voltages *voltages = error_if_null(
        calloc(1, sizeof *voltages + head->width * sizeof(struct probe)), reader->error);
    if (!voltages ||
        !(voltages->storage = (open_storage ? open_storage : storage_open_memory)(reader->error))) {
        free(voltages);
        return NULL;
    }
    for (size_t i = 0; i < head->width; i++) {
        const struct table_column *column = &head->columns[i];
        if (column->kind < HOLDS_LEVELS)
            continue;
        bool has_unit = column->title.quantity == QUANTITY_VOLTAGE;
        voltages->probes[voltages->count++] =
            (struct probe){.column = i,
                           .name = table_column_name(head, i),
                           .unit = has_unit ? column->title.unit : VFD_SECOND,
                           .is_word = voltages_is_word(head, column),
                           .has_fractions = has_unit,
                           .least = INFINITY,
                           .most = -INFINITY};
    }
    voltages->row_size = ROW_VALUES + voltages->count;
    voltages->block_rows = BLOCK_SIZE / voltages->row_size;
    return voltages;
}

void voltages_free(struct voltages *voltages)
{
    if (voltages)
        voltages->storage->close(voltages->storage);
    free(voltages);
}

/* ---- Storing ---- */

static int64_t *row_in_block(struct voltages *voltages, uint64_t number)
{
    return voltages->block + number % voltages->block_rows * voltages->row_size;
}

static size_t block_bytes(const struct voltages *voltages)
{
    return voltages->block_rows * voltages->row_size * sizeof(int64_t);
}

static bool store_block(struct reader *reader, struct voltages *voltages)
{
    return voltages->storage->append(voltages->storage, voltages->block, block_bytes(voltages),
                                     reader->error);
}

/* Rows are loaded in order, from the first. */
static const int64_t *load_row(struct reader *reader, struct voltages *voltages, uint64_t number)
{
    size_t size = block_bytes(voltages);
    bool loaded = number % voltages->block_rows ||
                  voltages->storage->read(voltages->storage, number / voltages->block_rows * size,
                                          voltages->block, size, reader->error);
    return loaded ? row_in_block(voltages, number) : NULL;
}

static bool read_value(struct probe *probe, struct span cell, int64_t *value)
{
    static const char *const nothing[] = {"", "X", "NaN", NULL};
    if (!table_number(cell, probe->unit, value)) {
        bool is_clipped = span_has(cell, "inf") || span_has(cell, "\u221E");
        *value = !is_clipped ? no_reading : *cell.start == '-' ? -clipped : clipped;
        return is_clipped || span_is_among(cell, nothing);
    }
    if (*value == clipped || *value == -clipped)
        return true;
    if (probe->least > probe->most)
        probe->first = (double)*value;
    probe->least = fmin(probe->least, (double)*value);
    probe->most = fmax(probe->most, (double)*value);
    probe->has_fractions |= *value % (int64_t)volt != 0;
    probe->has_others |= *value != 0 && *value != (int64_t)volt;
    probe->ones |= (uint64_t)(*value / (int64_t)volt);
    probe->zeros |= ~(uint64_t)(*value / (int64_t)volt);
    return true;
}

bool voltages_store(struct reader *reader, struct voltages *voltages, vfd_time time,
                    const struct table_row *row)
{
    int64_t *stored = row_in_block(voltages, voltages->rows);
    stored[ROW_TIME] = (int64_t)time;
    stored[ROW_LINE] = (int64_t)reader->input->position.line;
    for (size_t i = 0; i < voltages->count; i++) {
        struct span cell = table_cell(row, voltages->probes[i].column);
        if (!read_value(&voltages->probes[i], cell, &stored[ROW_VALUES + i]))
            return reader_fail(reader, cell.start,
                               "\"%s\" is no level or voltage, such as 1 or 3.28",
                               span_excerpt(cell).text);
    }
    vfd_time step = time - voltages->last_time;
    if (!voltages->rows++)
        voltages->first_time = time;
    voltages->shortest_step = voltages->rows > 2 ? time_min(step, voltages->shortest_step) : step;
    voltages->longest_step = voltages->rows > 2 ? time_max(step, voltages->longest_step) : step;
    voltages->repeated_times += !step;
    voltages->last_time = time;
    return voltages->rows % voltages->block_rows || store_block(reader, voltages);
}

/* ---- Measuring ---- */

/* Each value counts for the time since the row before, as a simulator's rows crowd at the edges. */
static bool fill_histograms(struct reader *reader, struct voltages *voltages)
{
    int64_t time = (int64_t)voltages->first_time;
    for (uint64_t number = 0; number < voltages->rows; number++) {
        const int64_t *row = load_row(reader, voltages, number);
        if (!row)
            return false;
        for (size_t i = 0; i < voltages->count; i++) {
            struct probe *probe = &voltages->probes[i];
            double value = (double)row[ROW_VALUES + i], range = probe->most - probe->least;
            if (row[ROW_VALUES + i] != no_reading && range > 0)
                probe->time_at[lround(fmin(fmax((value - probe->least) / range, 0), 1) *
                                      (BINS - 1))] += (double)(row[ROW_TIME] - time) + 1;
        }
        time = row[ROW_TIME];
    }
    return true;
}

static double time_between(const double *time_at, int first, int last)
{
    double sum = 0;
    for (int bin = max(first, 0); bin <= last && bin < BINS; bin++)
        sum += time_at[bin];
    return sum;
}

/* Otsu's method: the cut that sets the two sides furthest apart. It is given the square roots of
 * the times, lest a long idle decide, and not the extremes that last no longer than a spike. */
static int first_upper_bin(const double *time_at, double spike_time)
{
    double weight = 0, moment = 0, weight_below = 0, moment_below = 0, best = 0;
    int first = 0, last = BINS - 1, cut = BINS / 2;
    while (first < last && time_between(time_at, 0, first) <= spike_time)
        first++;
    while (first < last && time_between(time_at, last, BINS - 1) <= spike_time)
        last--;
    for (int bin = first; bin <= last; bin++) {
        weight += sqrt(time_at[bin]);
        moment += sqrt(time_at[bin]) * bin;
    }
    for (int bin = first; bin < last; bin++) {
        weight_below += sqrt(time_at[bin]);
        moment_below += sqrt(time_at[bin]) * bin;
        double spread = pow(moment * weight_below - moment_below * weight, 2) /
                        (weight_below * (weight - weight_below));
        cut = spread > best ? bin + 1 : cut;
        best = fmax(best, spread);
    }
    return cut;
}

static int median_bin(const double *time_at, int first, int last)
{
    double half = time_between(time_at, first, last) / 2;
    while (first < last && (half -= time_at[first]) > 0)
        first++;
    return first;
}

/* A logic line is near one of its levels for most of the time; noise and sine waves are not. Whole
 * numbers must be so nearly always, as they may be decoded bytes. */
static void find_levels(struct probe *probe, double spike_time)
{
    const double *time_at = probe->time_at, step = (probe->most - probe->least) / (BINS - 1);
    int cut = first_upper_bin(time_at, spike_time);
    int low = median_bin(time_at, 0, cut - 1), high = median_bin(time_at, cut, BINS - 1);
    int margin = (high - low) / 6;
    double settled = time_between(time_at, low - margin, low + margin) +
                     time_between(time_at, high - margin, high + margin);
    double share = probe->has_fractions || probe->most > UINT8_MAX * volt ? 0.55 : 0.9;
    probe->is_clean = settled >= share * time_between(time_at, 0, BINS - 1);
    probe->low = step >= 0 ? probe->least + low * step : 0;
    probe->high = step >= 0 ? probe->least + high * step : 0;
}

static double swing(const struct probe *probe)
{
    return probe->high - probe->low;
}

/* A probe on a steady line has only noise and crosstalk, so it borrows the widest probe's levels.
 * The least swing is that of 1.8 V logic through a 10:1 probe that the scope was not told of. */
static void find_moving_probes(struct voltages *voltages)
{
    struct probe *probes = voltages->probes;
    double low = 0, high = 0;
    for (struct probe *probe = probes; probe < probes + voltages->count; probe++) {
        find_levels(probe, SPIKE_ROWS * ((double)voltages->shortest_step + 1));
        if (probe->is_clean && swing(probe) > high - low)
            low = probe->low, high = probe->high;
    }
    double least = fmax(0.15 * volt, (high - low) / (high - low > 10 * volt ? 16 : 8));
    for (struct probe *probe = probes; probe < probes + voltages->count; probe++) {
        probe->moves = swing(probe) >= (probe->has_others && !probe->is_word ? least : 1);
        probe->is_clean |= !probe->moves || probe->is_word;
        if (!probe->moves || !probe->has_others) {
            probe->low = probe->has_others ? low : 0;
            probe->high = probe->has_others ? high : volt;
        }
    }
}

static bool add_channels_of(struct reader *reader, const struct probe *probe, size_t number,
                            bool only_moving)
{
    uint64_t bits = !probe->is_word ? 1 : only_moving ? probe->ones & probe->zeros : probe->ones;
    for (size_t bit = 0; bit < WORD_BITS; bit++) {
        struct excerpt name = probe->name;
        if (probe->is_word)
            snprintf(name.text, sizeof name.text, "DIO%zu", bit);
        if (bits >> bit & 1 &&
            !levels_add_channel(reader, (struct span){name.text, strlen(name.text)},
                                number * WORD_BITS + bit))
            return false;
    }
    return true;
}

/* A scope's rows are evenly spaced, and a simulator's are not. */
static void measure_sample_rate(struct reader *reader, const struct voltages *voltages)
{
    struct levels *levels = reader->state;
    vfd_time length = voltages->last_time - voltages->first_time;
    if (voltages->rows <= TABLE_ENOUGH_ROWS || !length)
        return;
    double step = (double)length / (double)(voltages->rows - 1);
    if ((double)voltages->longest_step <= 2 * step + 1)
        levels->sample_rate = (uint64_t)fmin(round((double)VFD_SECOND / step), LEVELS_MAX_RATE);
    else if (2 * voltages->repeated_times > voltages->rows)
        reader_note(reader,
                    "most rows repeat the time before: if the times were rounded, edges are "
                    "misplaced, so export them with more digits");
}

bool voltages_add_channels(struct reader *reader, struct voltages *voltages)
{
    const struct levels *levels = reader->state;
    if (!store_block(reader, voltages) || !fill_histograms(reader, voltages))
        return false;
    find_moving_probes(voltages);
    measure_sample_rate(reader, voltages);
    size_t lines = 0;
    for (size_t i = 0; i < voltages->count; i++)
        lines += voltages->probes[i].moves && voltages->probes[i].is_clean;
    for (size_t i = 0; i < voltages->count; i++) {
        const struct probe *probe = &voltages->probes[i];
        bool is_line = probe->is_clean && (lines == 1 ? probe->moves : lines || !probe->has_others);
        if (!is_line && !reader->options.pin_count && probe->has_others)
            reader_note(reader, "column %s is left out, as it %s", probe->name.text,
                        probe->moves ? "does not keep to two levels" : "is steady");
        if ((is_line || reader->options.pin_count) &&
            !add_channels_of(reader, probe, i, !reader->options.pin_count))
            return false;
    }
    return levels->signals.count ||
           error_set(reader->error,
                     "%s: no column switches between two levels, as a logic line does; capture "
                     "the line while it sends, or name its column, as in --pin SIN=CH1",
                     reader->name);
}

/* ---- Playing ---- */

/* RS-232 swings to both sides of 0 V, by 3 to 15 V unless a probe divides it; and it idles low. */
static bool is_rs232(const struct probe *probe)
{
    return probe->low < -swing(probe) / 4 && probe->high > swing(probe) / 4 &&
           (probe->first < 0 || (probe->high >= 3 * volt && probe->high <= 15 * volt));
}

/* Between a third and two thirds of the swing, a line keeps the level that it had. */
static int level_of(const struct voltages *voltages, size_t channel, const int64_t *row)
{
    const struct probe *probe = &voltages->probes[channel / WORD_BITS];
    int64_t value = row[ROW_VALUES + channel / WORD_BITS];
    double height = (double)value - probe->low, margin = swing(probe) / (voltages->played ? 3 : 2);
    if (value == no_reading)
        return LEVEL_UNKNOWN;
    if (probe->is_word)
        return (int)((uint64_t)(value / (int64_t)volt) >> channel % WORD_BITS & 1);
    return height <= margin ? 0 : height >= swing(probe) - margin ? 1 : LEVEL_NONE;
}

/* The module has an input for logic levels, so on a bench a receiver would come before it. */
static bool needs_receiver(struct reader *reader, const struct voltages *voltages,
                           const struct trace_signal *signal)
{
    const struct probe *probe = &voltages->probes[signal->channel / WORD_BITS];
    if (reader->module->link != VFD_LINK_ASYNC || reader->module->level == VFD_LEVEL_RS232 ||
        !is_rs232(probe) || !(signal->roles & VFD_PIN_SIN))
        return false;
    if (!voltages->played)
        reader_note(reader,
                    "%s has RS-232 levels (%.1f V and %.1f V), which this module's input must not "
                    "get: reading it as behind a receiver, which inverts",
                    probe->name.text, probe->low / volt, probe->high / volt);
    return true;
}

static void play_row(struct reader *reader, const struct voltages *voltages, const int64_t *row)
{
    struct levels *levels = reader->state;
    reader->input->position.line = (uint64_t)row[ROW_LINE];
    if (voltages->played)
        levels_move_to(reader, (vfd_time)row[ROW_TIME]);
    for (size_t i = 0; i < levels->signals.count; i++) {
        struct trace_signal *signal = &levels->signals.items[i];
        int level = level_of(voltages, signal->channel, row);
        bool inverts = needs_receiver(reader, voltages, signal) && (level == 0 || level == 1);
        levels_take(reader, signal, inverts ? !level : level);
    }
}

bool voltages_play(struct reader *reader, struct voltages *voltages)
{
    for (; voltages->played < voltages->rows && !reader->queue.event_count; voltages->played++) {
        const int64_t *row = load_row(reader, voltages, voltages->played);
        if (!row)
            return false;
        play_row(reader, voltages, row);
    }
    reader->has_more = voltages->played < voltages->rows;
    return true;
}
