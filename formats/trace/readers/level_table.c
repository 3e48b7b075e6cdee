#include "formats/trace/readers/level_table.h"

#include <stdio.h>

#include "formats/trace/levels.h"
#include "util/minmax.h"

enum { EARLY_BYTES = 4096 /* of rows, by which the columns are judged */ };

int table_level(struct span cell)
{
    if (cell.length == 3 && strchr(".,", cell.start[1]) && cell.start[2] == '0')
        cell.length = 1;
    if (cell.length == 1 && digit_value(*cell.start) < 2)
        return *cell.start - '0';
    return span_is(cell, "X") ? LEVEL_UNKNOWN : LEVEL_NONE;
}

struct excerpt table_column_name(const struct table_head *head, size_t column)
{
    struct excerpt name = {""};
    if (head->columns[column].title.name.length)
        return span_excerpt(head->columns[column].title.name);
    snprintf(name.text, sizeof name.text, "%zu", column);
    return name;
}

/* ---- Where the rows begin ---- */

static bool has_number(const struct table_row *row, size_t column)
{
    return table_number(table_cell(row, column), 1, &(int64_t){0});
}

/* The separator that leaves the most numbers and the fewest other cells, so that a comma may also
 * be a decimal mark. Gives how many numbers that is, or 0 if the line does not begin with one. */
static size_t split_numbers(const char *line, char *separator)
{
    struct table_row row;
    size_t count = 0;
    int best = INT32_MIN;
    if (!strchr("0123456789+-.", line[strspn(line, " \t,;|\"")]) || table_is_filler(line))
        return 0;
    for (const char *each = "\t;|, "; *each; each++) {
        table_split(line, *each, true, &row);
        size_t numbers = 0, others = 0;
        for (size_t i = 0; i < row.width && (numbers || !others); i++)
            *(has_number(&row, i) ? &numbers : &others) += table_cell(&row, i).length > 0;
        int score = (int)numbers - 2 * (int)others;
        if (numbers && score > best && (row.count > 1 || *each == ' ')) {
            best = score;
            count = numbers;
            *separator = *each;
        }
    }
    return count;
}

/* A lone number may be the date in a title; and sigrok's channels may be called 0, 1, 2. */
static bool is_row(const char *line, struct table_head *head)
{
    size_t numbers = split_numbers(line, &head->separator);
    const char *next = next_line(line);
    if (head->by_sigrok && strncmp(line, "0,1,2", strlen("0,1,2")) == 0)
        return false;
    return numbers > 1 || (numbers && (!*next || split_numbers(next, &(char){0})));
}

/* The nearest above that is no filler; or "". */
static const char *line_before(const char *text, const char *line)
{
    while (*line && line > text) {
        for (line--; line > text && line[-1] != '\n';)
            line--;
        if (!table_is_filler(line))
            return line;
    }
    return "";
}

static bool has_time_title(const struct table_row *row)
{
    for (size_t i = 0; i < row->width; i++)
        if (table_read_title(table_cell(row, i)).says_time)
            return true;
    return false;
}

/* The line above the first row is a row too if it has the same numbers beside settings in the empty
 * cells, as from Tektronix; or if it is a faulty one, directly under the titles. */
static bool is_also_row(const char *text, const char *line, const struct table_head *head,
                        const struct table_row *model)
{
    struct table_row row;
    size_t same = 0, missing = 0, units = 0;
    table_split(line, head->separator, true, &row);
    for (size_t i = 0; i < model->width; i++) {
        *(has_number(&row, i) ? &same : &missing) += has_number(model, i);
        units += table_read_title(table_cell(&row, i)).quantity != QUANTITY_UNKNOWN;
    }
    if (!same || has_time_title(&row))
        return false;
    if (!missing && same > 1 && !table_cell(model, 0).length && !table_cell(model, 1).length)
        return true;
    table_split(line_before(text, line), head->separator, true, &row);
    return !units && has_time_title(&row);
}

/* ---- Settings and titles ---- */

/* Cuts a text down to the first number that is not part of a name, such as CH1. */
static bool find_value(struct span *text)
{
    for (size_t i = 0; i < text->length; i++) {
        if (isdigit((unsigned char)text->start[i]) && (!i || at_word_end(text->start + i - 1))) {
            *text = span_trim((struct span){text->start + i, text->length - i});
            return true;
        }
    }
    return false;
}

/* "4e-06", "0.2us", or "4" under a key such as "Interval (us)". */
static uint64_t rate_of_interval(struct span key, struct span value)
{
    static const double femtoseconds = 1e15;
    struct excerpt text = span_excerpt(value);
    const char *at = text.text;
    int64_t interval = 0;
    if (!scan_decimal(&at, (vfd_time)femtoseconds, &interval) || interval <= 0)
        return 0;
    struct table_title unit = table_read_title(span_rest_of_line(at));
    if (unit.quantity != QUANTITY_TIME)
        unit = table_read_title((struct span){key.start, strcspn(key.start, ":=,;\t\n")});
    double rate = femtoseconds / (double)interval * (double)VFD_SECOND / (double)unit.unit;
    return unit.quantity <= QUANTITY_TIME && rate <= LEVELS_MAX_RATE ? (uint64_t)(rate + 0.5) : 0;
}

/* A rate or an interval. Its value is in the rest of the cell, the next cell or the one beneath. */
static uint64_t read_rate(const struct table_row *row, size_t column, char separator)
{
    static const char *const keys[] = {"rate", "period", "interval", "increment",
                                       "xinc", "tinc",   "delta t",  NULL};
    struct span cell = table_cell(row, column);
    const char *const *key = keys, *rest = NULL;
    while (*key && !(rest = table_text_after(cell, *key)))
        key++;
    if (!rest || (key < keys + 2 && !span_has(cell, "sampl")) || (*cell.start | 0x20) == 'y')
        return 0;
    struct table_row below;
    table_split(next_line(rest), separator, true, &below);
    struct span value = span_between(rest, cell.start + cell.length);
    if (!find_value(&value))
        value = table_cell(row, column + 1);
    if (!find_value(&value))
        value = table_cell(&below, column);
    return key == keys ? levels_parse_sample_rate(span_excerpt(value).text)
                       : rate_of_interval(cell, value);
}

/* A name that is given replaces the one from the line above, and so does a unit. */
static void read_titles(const struct table_row *row, size_t first, struct table_head *head)
{
    for (size_t i = first; i < first + row->width && i < TABLE_MAX_COLUMNS; i++) {
        struct span cell = table_cell(row, i - first);
        struct table_title title = table_read_title(cell), *old = &head->columns[i].title;
        bool is_unit = title.quantity == QUANTITY_VOLTAGE || title.says_time || !title.name.length;
        if (title.quantity)
            *old = (struct table_title){old->name, title.quantity, title.unit, old->says_time};
        if (!old->name.length || (title.name.length > 1 && !span_is(cell, "Value")))
            old->name = is_unit ? title.name : cell;
        old->says_time |= title.says_time;
    }
    head->has_titles = true;
}

static bool has_bare_unit(const struct table_row *row)
{
    for (size_t i = 0; i < row->width; i++)
        if (table_cell(row, i).length && !table_read_title(table_cell(row, i)).name.length)
            return true;
    return false;
}

/* The titles are the last line above the rows; or the one above that, if the last has units. */
static void find_titles(const char *text, struct table_head *head)
{
    struct table_row last, above;
    const char *line = line_before(text, head->first_row);
    table_split(line, head->separator, true, &last);
    table_split(line_before(text, line), head->separator, true, &above);
    if ((last.width < head->width && !has_time_title(&last)) ||
        read_rate(&last, 0, head->separator))
        return;
    if (above.width >= head->width && has_bare_unit(&last))
        read_titles(&above, 0, head);
    read_titles(&last, 0, head);
    head->width = last.width;
}

/* sigrok's titles are units by default; its names are then in "; Channels (2/8): RX, TX". */
static void read_settings(const char *text, struct table_head *head)
{
    struct table_row row;
    char separator = (char)(head->separator == ' ' ? '\t' : head->separator);
    for (const char *line = text; line < head->first_row; line = next_line(line)) {
        table_split(line, separator, true, &row);
        for (size_t i = 0; i < row.width && !head->sample_rate; i++)
            head->sample_rate = read_rate(&row, i, separator);
        const char *names = table_text_after(span_rest_of_line(line), "): ");
        if (!names || !span_has(span_between(line, names), "Channels ("))
            continue;
        table_split(names, ',', true, &row);
        if (row.width + 1 == head->width && !head->has_titles)
            head->columns[0].title.says_time = true;
        if (row.width == head->width || row.width + 1 == head->width)
            read_titles(&row, head->width - row.width, head);
    }
}

/* ---- What the first rows show ---- */

const char *table_take_early_row(const struct table_head *head, const char *line,
                                 struct table_row *row)
{
    while (*line && table_is_filler(line))
        line = next_line(line);
    if (!*line_end(line) || line - head->first_row >= EARLY_BYTES)
        return NULL;
    table_split(line, head->separator, true, row);
    return next_line(line);
}

static void count_cell(struct table_column *column, struct span cell)
{
    int level = table_level(cell);
    int64_t value = column->last, one = (int64_t)VFD_SECOND;
    column->filled += cell.length > 0;
    if (level != LEVEL_UNKNOWN && !table_number(cell, VFD_SECOND, &value))
        return;
    if (!column->numbers++)
        column->first = column->last = value;
    column->levels += level != LEVEL_NONE;
    column->ones += level == 1;
    column->fractions += level != LEVEL_UNKNOWN && strspn(cell.start, "-0123456789") < cell.length;
    column->bytes += value % one == 0 && value >= 0 && value / one <= UINT8_MAX;
    column->rises += value > column->last;
    column->falls += value < column->last;
    column->steps_of_one += value > column->last && value - one == column->last;
    column->multiples += value / (int64_t)column->numbers == column->first;
    column->last = value;
}

static enum column_kind kind_of(const struct table_column *column, const struct table_head *head)
{
    const struct table_title *title = &column->title;
    size_t others = column->numbers - column->levels;
    if (!column->filled && head->sample_rate)
        return HOLDS_NOTES;
    if (title->says_time || title->quantity == QUANTITY_SAMPLES ||
        (title->quantity == QUANTITY_TIME && !title->name.length && others))
        return HOLDS_INDEX;
    if (2 * column->numbers <= head->rows)
        return HOLDS_NOTES;
    if (!others || column->ones > 4 * others)
        return HOLDS_LEVELS;
    bool may_be_time =
        title->quantity != QUANTITY_VOLTAGE &&
        (head->time_column == NO_COLUMN || !head->columns[head->time_column].fractions);
    return head->rows > 2 && (column->steps_of_one + 1 == head->rows ||
                              (may_be_time && !column->falls && 4 * column->rises >= head->rows))
               ? HOLDS_INDEX
               : HOLDS_NUMBERS;
}

/* A title that says "time" is the best sign, then a unit of time, then numbers that are no count.
 */
static int rank_as_time(const struct table_column *column)
{
    return column->kind != HOLDS_INDEX
               ? 0
               : 1 + 4 * column->title.says_time + 2 * (column->title.quantity == QUANTITY_TIME) +
                     (column->fractions > 0);
}

static void judge_columns(struct table_head *head)
{
    struct table_row row;
    for (const char *line = head->first_row; (line = table_take_early_row(head, line, &row));) {
        head->rows++;
        head->wide_rows += row.width > head->width;
        for (size_t i = 0; i < head->width; i++)
            count_cell(&head->columns[i], table_cell(&row, i));
    }
    int best = 0;
    for (size_t i = 0; i < head->width; i++) {
        head->columns[i].kind = kind_of(&head->columns[i], head);
        if (rank_as_time(&head->columns[i]) > best)
            head->time_column = i;
        best = max(best, rank_as_time(&head->columns[i]));
    }
}

bool table_find_head(const char *text, struct table_head *head)
{
    struct table_row model;
    const char *line = text;
    *head = (struct table_head){.time_column = NO_COLUMN};
    for (; !is_row(line, head); line = next_line(line)) {
        if (!*line)
            return false;
        head->by_sigrok |= *line == ';' && span_has(span_rest_of_line(line), "by libsigrok");
    }
    table_split(line, head->separator, true, &model);
    head->width = model.width;
    do
        head->first_row = line;
    while (is_also_row(text, line = line_before(text, line), head, &model));
    for (size_t i = 0; i < TABLE_MAX_COLUMNS; i++)
        head->columns[i].title = (struct table_title){.name = {"", 0}, .unit = VFD_SECOND};
    find_titles(text, head);
    read_settings(text, head);
    if (head->width <= TABLE_MAX_COLUMNS)
        judge_columns(head);
    return true;
}
