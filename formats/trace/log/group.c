#include "formats/trace/log/group.h"

#include "util/minmax.h"

static const unsigned offset_bases[OFFSET_BASES] = {16, 10, 8};

bool is_same_shape(const struct shape *a, const struct shape *b)
{
    return a->label == b->label && a->direction == b->direction && a->numbers == b->numbers &&
           a->spelling == b->spelling && a->after == b->after;
}

/* Whether the number is written unlike the cells after it (1), like them (-1), or neither shows. */
static int compare_with_cells(const struct row *row)
{
    struct span number = row->prefix.number;
    const struct run *run = &row->run;
    const char *gap = number.start + number.length;
    unsigned cells = run->features;
    bool is_marked = scan_char(&gap, 'h') ||
                     (number.start > row->prefix.line && is_among(number.start[-1], "xXb$"));
    char separator = scan_separator(&gap, run->spelling);
    bool has_other_width = run->spelling == SPELLING_DECIMAL  ? number.length > 3
                           : run->spelling == SPELLING_BINARY ? number.length < 8
                           : number.length == 1               ? cells & (HAS_ZERO | HAS_GROUP)
                           : number.length == 2               ? cells & HAS_GROUP
                                                : !(cells & HAS_GROUP) && run->count > 1;
    if (run->quote || gap != run->start || has_other_width)
        return 1;
    if (is_marked != !!(cells & HAS_MARK) || (run->separator && separator != run->separator))
        return !run->is_uneven;
    return run->separator && number.length > 1 ? -1 : 0;
}

static void count_number(struct group *group, const struct row *row)
{
    struct column *column = &group->column;
    struct span number = row->prefix.number;
    uint64_t hex = span_number(number, 16), decimal = span_number(number, 10);
    column->first = group->lines ? column->first : hex;
    column->zeros += hex == 0;
    column->repeats += hex == column->first;
    column->increments += decimal == column->last[1] + 1;
    column->narrow += number.length <= 2;
    column->decimals += decimal != UINT64_MAX;
    column->apart += compare_with_cells(row) > 0;
    column->alike += compare_with_cells(row) < 0;
    column->attached += number.start > row->prefix.line && is_among(number.start[-1], ":=");
    column->bracketed += number.start > row->prefix.line && number.start[-1] == '[' &&
                         number.start[number.length] == ']';
    column->before_command += *row->run.bytes == 0x1B || *row->run.bytes == 0x1F;
    for (size_t i = 0; i < OFFSET_BASES; i++) {
        uint64_t value = span_number(number, offset_bases[i]);
        column->steps[i] += group->lines && value == column->last[i] + group->last_count;
        column->lengths[i] += value == row->run.count;
        column->last[i] = value;
    }
}

void group_count_row(struct group *group, const struct row *row)
{
    const struct run *run = &row->run;
    if (row->shape.numbers)
        count_number(group, row);
    for (size_t i = 0; i < run->count && group->bytes + i < SAMPLE_BYTES; i++)
        group->sample[group->bytes + i] = run->bytes[i];
    uint8_t last = run->count ? run->bytes[run->count - 1] : 0;
    group->counted += last + 1U == run->count || last / 16 * 10U + last % 16 + 1 == run->count;
    group->lines++;
    group->bytes += group->last_count = run->count;
    group->characters += run->quote ? run->count : (size_t)(run->end - run->start);
    group->features |= run->features;
    if (!group->separator)
        group->separator = run->separator;
    group->confirmed += run->ending == ENDS_IN_ITS_TEXT;
    group->backwards += row->prefix.stamp.has_time && row->prefix.stamp.time < group->last_time;
    group->last_time = row->prefix.stamp.has_time ? row->prefix.stamp.time : group->last_time;
}

/* The more the number looks like a byte, the more lines it takes to prove that it is none. */
bool group_judge_column(struct group *group, bool is_named)
{
    const struct column *column = &group->column;
    size_t lines = group->lines, steps = 0;
    bool is_apart = column->apart > column->alike, is_labelled = *group->label.words;
    if (is_named && !is_apart && !is_labelled && !group->confirmed)
        return false;
    for (size_t i = 0; i < OFFSET_BASES; i++)
        if (column->steps[i] > steps && 2 * column->steps[i] + column->zeros >= lines) {
            steps = column->steps[i];
            group->offset_base = offset_bases[i];
        }
    bool is_constant = column->repeats == lines, is_decimal = column->decimals == lines;
    size_t base = column->lengths[1] >= column->lengths[0];
    if (4 * column->lengths[base] >= 3 * lines && !is_constant)
        group->length_base = offset_bases[base];
    else if (column->bracketed == lines && group->label.direction && !is_labelled && is_decimal &&
             (lines == 1 || (!is_constant && !steps && column->increments + 1 < lines)))
        group->length_base = 10; /* TX[3], even if the rows are cut short */
    if (group->length_base || steps > (column->narrow > 0 && !is_apart) ||
        group->confirmed == lines)
        return true;
    if (is_apart)
        return is_labelled || group->label.direction || column->zeros ||
               (lines > 1 && (is_decimal || is_constant));
    bool is_attached = column->attached == lines && group->shape.spelling == SPELLING_HEX;
    return lines >= 3 && is_decimal &&
           (column->before_command ? is_constant || is_attached || column->increments + 1 >= lines
                                   : is_constant && is_attached);
}

size_t group_weigh(const struct group *group)
{
    if (group->shape.spelling == SPELLING_STRING && !(group->features & HAS_MARK))
        return 0;
    return group->characters * (group->shape.after                     ? 1
                                : 2 * group->confirmed >= group->lines ? 6
                                                                       : 4);
}

void group_try_on_module(struct group *group)
{
    enum spelling spelling = group->shape.spelling;
    group->sense =
        sense_of(group->sample, group->bytes < SAMPLE_BYTES ? group->bytes : SAMPLE_BYTES);
    group->score *= group->sense.commands ? 4 : 1;
    bool is_list = group->features & HAS_BRACKET && (!group->separator || group->separator == ',');
    if (spelling == SPELLING_HEX && is_list && !(group->features & HAS_SURE_BASE))
        group->score--; /* Python prints (10, 20) in decimal */
    /* Where both make sense, b'4869' is hex and [48, 49] is decimal. */
    if (spelling == SPELLING_STRING || (spelling == SPELLING_HEX && group->features & HAS_BRACKET))
        group->sense.share -= group->sense.share > 0;
}

bool group_is_better(const struct group *a, uint64_t score_a, const struct group *b,
                     uint64_t score_b)
{
    return score_a != score_b ? score_a > score_b : a && b && a->sense.share > b->sense.share;
}

/* A price list or a timetable has numbers in lines of one shape too. */
bool group_is_convincing(const struct group *host, bool is_alone)
{
    unsigned features = host->features;
    size_t per_line = host->bytes / host->lines;
    bool is_text = host->sense.share >= 75, is_marked = host->label.direction != DIRECTION_NONE;
    bool is_hex =
        features & HAS_MARK || (features & HAS_LETTER && (features & HAS_PAIR || per_line > 2));
    bool is_bare = !*host->label.words && !host->shape.after;
    if (host->sense.commands || 2 * host->confirmed > host->lines + (host->bytes == 1))
        return true;
    if (is_hex)
        return (is_marked && !host->label.is_arrow) || (is_bare && (is_alone || host->bytes > 1)) ||
               (host->bytes >= 4 && (is_text || host->lines > 1));
    if (!is_bare || !is_alone || is_marked || host->last_time) {
        bool is_long = host->bytes >= 32 && (is_marked || features & HAS_BRACKET);
        bool is_stamped = is_bare && host->last_time && (is_marked || *host->label.port);
        return (is_stamped && features & HAS_ZERO) ||
               ((is_text || is_long) && per_line >= (is_stamped ? 2U : 4U) &&
                (is_stamped || host->bytes >= 8));
    }
    if (host->shape.spelling != SPELLING_DECIMAL)
        return features & (HAS_PAIR | HAS_GROUP | HAS_SIGN);
    return (features & HAS_BRACKET && host->separator == ',') || per_line >= 8 ||
           (host->sense.share >= 50 && host->bytes > 1);
}
