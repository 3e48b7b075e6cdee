#include "formats/trace/log/survey.h"

#include "util/minmax.h"

enum { MOST_NUMBERS = 6 }; /* between a label and its run */

static const unsigned offset_bases[OFFSET_BASES] = {16, 10, 8};

/* ---- The runs of a line ---- */

static bool is_same_shape(const struct shape *a, const struct shape *b)
{
    return a->label == b->label && a->direction == b->direction && a->numbers == b->numbers &&
           a->spelling == b->spelling && a->after == b->after;
}

bool survey_is_like_host(const struct survey *survey, const struct shape *shape)
{
    return survey->host && is_same_shape(shape, &survey->host->shape);
}

enum spelling survey_spelling(const struct survey *survey)
{
    return survey->host ? survey->host->shape.spelling
                        : (enum spelling)__builtin_ctz(survey->spellings);
}

static struct group *find_group(struct survey *survey, const struct shape *shape)
{
    for (size_t i = 0; i < survey->count; i++)
        if (is_same_shape(&survey->groups[i].shape, shape))
            return &survey->groups[i];
    return NULL;
}

static bool is_remark(const char *line)
{
    scan_space(&line);
    return at_line_end(line) || (at_comment(line) && (*line != '#' || digit_value(line[1]) > 9));
}

static size_t indent_of(const char *line)
{
    return *line == '\t' ? 8 : strspn(line, " ");
}

static bool is_above_indented(const char *line)
{
    const char *below = next_line(line);
    return indent_of(below) > indent_of(line) + 1 && !is_remark(below);
}

/* Sets all of the row but its run. */
static void place_row(struct row *row, const struct prefix *prefix, const struct heading *heading,
                      enum spelling spelling)
{
    const struct label *own = &prefix->label;
    bool is_marked = heading->label.direction || *heading->label.port;
    row->prefix = *prefix;
    row->is_continued = !own->direction && !*own->port && !prefix->stamp.has_time &&
                        (indent_of(prefix->line) > 1 ? is_marked || heading->takes_indented
                                                     : is_marked && !prefix->word_count);
    struct label *label = &row->prefix.label;
    if (row->is_continued) {
        *label = heading->label;
        label->hash += own->hash;
        row->prefix.has_length = heading->has_length;
        row->prefix.length = heading->length;
    }
    row->shape = (struct shape){label->hash, label->direction, prefix->numbers, spelling, 0};
}

static bool may_begin_run(const struct prefix *prefix)
{
    const char *at = prefix->at;
    bool is_inside = at > prefix->line &&
                     (is_among(at[-1], "#.") || (isalnum((unsigned char)at[-1]) && at[-1] != 'm'));
    return prefix->numbers <= MOST_NUMBERS && !is_inside &&
           (digit_value(*at) < 16 || is_among(*at, "\\$'\"-"));
}

/* 10:20:30 and 21.50 are bytes only where the others of the group are joined in that way. */
static bool is_stamp(const struct run *run, const struct group *group)
{
    const char *end = run->start;
    if (run->ending == ENDS_IN_ITS_TEXT || !scan_stamp(&end, &(struct stamp){0}))
        return false;
    return run->is_uneven || run->end < end ||
           (run->end == end && !(group && group->separator == run->separator));
}

static uint32_t hash_next_word(const char *at)
{
    uint32_t hash = 1;
    while (!at_line_end(at) && !isalpha((unsigned char)*at) && !(*at & 0x80))
        at++;
    for (; isalpha((unsigned char)*at) || *at & 0x80; at++)
        hash = *at == 's' ? hash : 31 * hash + (uint8_t)*at; /* byte or bytes */
    return hash | 1U << 31;
}

static bool scan_row(struct row *row, const struct group *group, bool has_headings)
{
    struct run *run = &row->run;
    run->spelling = row->shape.spelling;
    run->quote = '\0';
    if (!may_begin_run(&row->prefix) ||
        !run_scan(run, row->prefix.at, group ? group->features : 0) || run->ending == ENDS_BADLY ||
        is_stamp(run, group))
        return false;
    if (run->start > row->prefix.line && is_among(run->start[-1], "[("))
        run->features |= HAS_BRACKET;
    row->shape.after = run->ending == ENDS_IN_WORDS ? hash_next_word(run->end) : 0;
    if (group && group->lines > 2 && group->counted == group->lines && run->count)
        run->count--;
    bool could_be_heading =
        run->count == 1 ? row->prefix.word_count && !(run->features & (HAS_LETTER | HAS_MARK))
                        : row->shape.after && run->features & HAS_GROUP;
    could_be_heading |= has_headings;
    return !could_be_heading || !is_above_indented(row->prefix.line); /* as "TX 12" is */
}

/* Calls `visit` with each run of the line in survey->row. Returns all the line's fields. */
static struct prefix visit_runs(struct survey *survey, const char *line,
                                const struct heading *heading,
                                void (*visit)(struct survey *, void *), void *context)
{
    struct prefix prefix = prefix_begin(line);
    bool has_met_text = false;
    do {
        for (enum spelling spelling = 0; spelling < SPELLING_COUNT && may_begin_run(&prefix);
             spelling++) {
            place_row(&survey->row, &prefix, heading, spelling);
            if (survey->spellings >> spelling & 1 &&
                scan_row(&survey->row, NULL, survey->has_headings)) {
                has_met_text |= survey->row.run.ending == ENDS_IN_ITS_TEXT;
                visit(survey, context);
            }
        }
    } while (!has_met_text && prefix_advance(&prefix));
    return prefix;
}

/* Words such as "read" are common in a log, so a heading must be brief, or set off as one. */
static bool take_heading(struct heading *heading, const struct prefix *prefix, bool has_headings)
{
    struct span line = span_rest_of_line(prefix->line);
    bool is_set_off = prefix->stamp.has_time || prefix->word_count <= 1 || prefix->has_length ||
                      is_above_indented(prefix->line) ||
                      is_among(line.start[line.length - 1], ":>)");
    bool is_marked = ((prefix->label.direction || *prefix->label.port) && is_set_off) ||
                     (has_headings && is_above_indented(prefix->line));
    if (is_marked || prefix->stamp.has_time)
        *heading = (struct heading){prefix->label, prefix->stamp, prefix->word_count > 0,
                                    prefix->has_length, prefix->length};
    else if (is_above_indented(prefix->line))
        *heading = (struct heading){0};
    return is_marked || (prefix->stamp.has_time && !prefix->word_count);
}

static void take_row_as_heading(struct heading *heading, const struct row *row)
{
    if (!row->is_continued)
        *heading = (struct heading){.label = row->prefix.label, .takes_indented = true};
}

/* ---- Counting ---- */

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

/* When the table is full, the group that holds least makes way. */
static struct group *add_group(struct survey *survey, const struct row *row)
{
    struct group *group = &survey->groups[survey->count];
    if (survey->count++ == MAX_GROUPS) {
        group = &survey->groups[--survey->count - 1];
        for (size_t i = 0; i < MAX_GROUPS; i++)
            group = survey->groups[i].bytes < group->bytes ? &survey->groups[i] : group;
    }
    *group = (struct group){.shape = row->shape, .label = row->prefix.label};
    return group;
}

struct longest {
    size_t count;
    struct heading heading;
};

static void count_row(struct survey *survey, void *context)
{
    const struct row *row = &survey->row;
    const struct run *run = &row->run;
    struct group *group = find_group(survey, &row->shape);
    group = group ? group : add_group(survey, row);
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

    struct longest *longest = context;
    if (run->count > longest->count && run->ending != ENDS_IN_WORDS) {
        longest->count = run->count;
        take_row_as_heading(&longest->heading, row);
    }
}

/* ---- Choosing ---- */

/* Whether the number before the runs is surely no byte. The more it looks like one, the more lines
 * it takes to prove that. */
static bool judge_column(struct group *group, bool is_named)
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

static size_t weigh(const struct group *group)
{
    if (group->shape.spelling == SPELLING_STRING && !(group->features & HAS_MARK))
        return 0;
    return group->characters * (group->shape.after                     ? 1
                                : 2 * group->confirmed >= group->lines ? 6
                                                                       : 4);
}

static void try_on_module(struct group *group)
{
    enum spelling spelling = group->shape.spelling;
    group->sense =
        sense_of(group->sample, group->bytes < SAMPLE_BYTES ? group->bytes : SAMPLE_BYTES);
    group->score *= group->sense.commands ? 4 : 1;
    /* Where both make sense, b'4869' is hex and [48, 49] is decimal. */
    if (spelling == SPELLING_STRING || (spelling == SPELLING_HEX && group->features & HAS_BRACKET))
        group->sense.share -= group->sense.share > 0;
}

static bool are_related(const struct shape *a, const struct shape *b)
{
    return a->label == b->label && a->direction == b->direction && a->after == b->after;
}

/* Rules out the groups that have the number before this one's runs as a byte of their own, and
 * those in another spelling that can read only some of its lines. */
static void rule_out_rivals(struct survey *survey, struct group *group)
{
    const struct shape *shape = &group->shape;
    bool has_field = shape->numbers && judge_column(group, survey->is_named);
    if (!has_field && group->column.alike > group->column.apart)
        group->score = 0; /* its runs are the ends of longer ones */
    for (struct group *other = survey->groups; other < survey->groups + survey->count; other++) {
        if (!are_related(&other->shape, shape))
            continue;
        bool is_longer = has_field && other->shape.spelling == shape->spelling &&
                         other->shape.numbers < shape->numbers &&
                         3 * other->lines <= 4 * group->lines &&
                         other->confirmed <= group->confirmed / 2;
        if (is_longer || (other->shape.numbers == shape->numbers && other->lines < group->lines &&
                          group->score && other->characters < group->characters))
            other->score = 0;
        group->is_rivalled |= is_longer;
    }
}

/* Between equals, such as hex and decimal, the bytes that make sense win. */
static bool is_better(const struct group *a, uint64_t score_a, const struct group *b,
                      uint64_t score_b)
{
    return score_a != score_b ? score_a > score_b : a && b && a->sense.share > b->sense.share;
}

/* Replies are played only if there is nothing else, as in the log of a listener on the line. An
 * arrow only suggests which they are. */
static uint64_t score_as_host(const struct survey *survey, const struct group *group)
{
    enum { ELIGIBLE = 1 << 16 };
    const struct label *label = &group->label;
    if (survey->channel ? !survey_is_asked_for(survey, label)
                        : label->direction == DIRECTION_RECEIVED && !label->is_arrow)
        return group->score;
    return (uint64_t)group->score * ELIGIBLE * (group->sense.commands ? 8 : 1) *
           (label->direction != DIRECTION_SENT ? 1
            : label->is_arrow                  ? 2
                                               : 4);
}

static void choose_host(struct survey *survey)
{
    struct group *end = survey->groups + survey->count;
    uint64_t best = 0;
    for (struct group *group = survey->groups; group < end; group++)
        group->score = weigh(group);
    for (struct group *group = survey->groups; group < end; group++)
        rule_out_rivals(survey, group);
    for (struct group *group = survey->groups; group < end; group++) {
        if (!group->score)
            continue;
        try_on_module(group);
        if (is_better(group, score_as_host(survey, group), survey->host, best))
            best = score_as_host(survey, survey->host = group);
    }
}

/* The last line of a full window may be cut short. */
static bool is_whole_line(const char *text, const char *line)
{
    return *line && (*line_end(line) || line == text || line - text < INPUT_LOOKAHEAD);
}

static const char *after_line(const char *line)
{
    const char *comment = memmem(line, (size_t)(line_end(line) - line), "/*", 2);
    const char *end = comment ? strstr(comment + 2, "*/") : NULL;
    return end ? end + 2 : next_line(line);
}

/* A byte such as 0C or 2B is a heading's only if it counts the bytes below. */
static bool ends_in_byte(const struct prefix *prefix)
{
    struct span number = prefix->number;
    if (!prefix->numbers || number.length != 2 || count_digits(number.start, 10) == 2)
        return false;
    struct run run = {.spelling = SPELLING_HEX};
    size_t count = 0;
    for (const char *line = next_line(prefix->line); indent_of(line) > 1; line = next_line(line))
        count += run_scan(&run, prefix_begin(line).at, 0) ? run.count : 0;
    return count != span_number(number, 16) &&
           (count != digit_value(*number.start) || number.start[1] != 'B');
}

/* A long write may wrap onto indented lines too, but then the line above them has bytes. */
static bool has_headings(const char *text)
{
    enum { LONGEST_NUMBER = 13 }; /* milliseconds since 1970 */
    size_t repeats = 0;
    struct label last = {0};
    for (const char *line = text; *line && *next_line(line); line = next_line(line)) {
        if (is_remark(line) || !is_above_indented(line))
            continue;
        struct prefix prefix = prefix_begin(line);
        while (prefix_advance(&prefix))
            continue;
        if (!at_line_end(prefix.at) || prefix.numbers > 2 || prefix.bytes ||
            prefix.number.length > LONGEST_NUMBER || ends_in_byte(&prefix) ||
            !at_line_end(line + strcspn(line, "'\"\n")))
            return false;
        repeats += (last.hash || last.direction) && last.hash == prefix.label.hash &&
                   last.direction == prefix.label.direction;
        last = prefix.label;
    }
    return repeats >= 2;
}

void survey_take(struct survey *survey, const char *text)
{
    struct heading heading = {0};
    survey->count = 0;
    survey->has_headings = has_headings(text);
    survey->host = NULL;
    for (const char *line = text; is_whole_line(text, line); line = after_line(line)) {
        if (is_remark(line))
            continue;
        struct longest longest = {0, heading};
        struct prefix fields = visit_runs(survey, line, &heading, count_row, &longest);
        if (longest.count > fields.has_length)
            heading = longest.heading;
        else if (fields.word_count || fields.stamp.has_time || is_above_indented(line))
            take_heading(&heading, &fields, survey->has_headings);
    }
    choose_host(survey);
}

bool survey_is_asked_for(const struct survey *survey, const struct label *label)
{
    struct excerpt name = label_name(label);
    bool fits = true, has_rx = false;
    for (const char *at = survey->channel;; at += strspn(at, " ")) {
        struct span word = {at, strcspn(at, " ,/")};
        if (!word.length && *at != '/') {
            if (fits && (has_rx || label->direction != DIRECTION_RECEIVED))
                return true;
            if (!*at)
                return false;
            fits = true;
        }
        bool found = !word.length;
        for (const char *own = name.text; *own; own += strcspn(own, " /"), own += *own != '\0')
            found |= strncasecmp(own, at, word.length) == 0 && at_word_end(own + word.length);
        fits &= found;
        has_rx |= span_is(word, "RX");
        at += word.length ? word.length : 1;
    }
}

/* ---- Reading a line with what the survey has found ---- */

/* Moves along the line to where the host's runs begin, if it has such a place. */
static bool find_host_place(const struct survey *survey, struct prefix *prefix,
                            const struct heading *heading, struct row *row)
{
    struct shape host = survey->host ? survey->host->shape : (struct shape){0};
    host.after = 0;
    do {
        if (prefix->numbers != host.numbers)
            continue;
        place_row(row, prefix, heading, host.spelling);
        if (is_same_shape(&row->shape, &host))
            return true;
    } while (prefix_advance(prefix));
    return false;
}

/* In a group whose bytes are padded, "21 C" is a temperature. */
static bool find_host_row(struct survey *survey, const char *line, const struct heading *heading)
{
    struct row *row = &survey->row;
    const struct group *host = row->group = survey->host;
    for (struct prefix prefix = prefix_begin(line);
         host && find_host_place(survey, &prefix, heading, row);) {
        if (scan_row(row, host, survey->has_headings) && survey_is_like_host(survey, &row->shape))
            return !(prefix.word_count && host->features & HAS_ZERO &&
                     row->run.features & HAS_DIGIT && !(row->run.features & HAS_ZERO));
        if (!prefix_advance(&prefix))
            break;
    }
    return false;
}

struct choice {
    bool found;
    struct prefix prefix;
    enum spelling spelling;
    const struct group *group;
};

/* A number or two at the end of some words is no row, unless it has a direction. */
static void consider_row(struct survey *survey, void *context)
{
    struct choice *choice = context;
    const struct row *row = &survey->row;
    const struct group *group = find_group(survey, &row->shape);
    bool is_hosts_kind = survey->host && row->shape.spelling == survey->host->shape.spelling;
    bool is_row = (row->run.count > 2 && !row->run.is_uneven) ||
                  row->run.features & (HAS_LETTER | HAS_TEXT) ||
                  (is_hosts_kind && !row->shape.after &&
                   (row->shape.direction || (group && group->features & HAS_LETTER)) &&
                   row->prefix.numbers >= survey->host->shape.numbers);
    if (!is_row || (group && !group->score) || survey_is_like_host(survey, &row->shape) ||
        (row->run.quote && !group && !(row->run.features & HAS_MARK)))
        return;
    if (!choice->found || is_better(group, group ? group->score : 0, choice->group,
                                    choice->group ? choice->group->score : 0))
        *choice = (struct choice){true, row->prefix, row->shape.spelling, group};
}

enum line_kind survey_read_line(struct survey *survey, const char *line, struct heading *heading)
{
    struct row *row = &survey->row;
    if (is_remark(line))
        return LINE_EMPTY;
    if (!find_host_row(survey, line, heading)) {
        struct choice choice = {0};
        struct prefix fields = visit_runs(survey, line, heading, consider_row, &choice);
        row->prefix = fields;
        if (!choice.found)
            return take_heading(heading, &fields, survey->has_headings) ? LINE_HEADING : LINE_OTHER;
        place_row(row, &choice.prefix, heading, choice.spelling);
        if (!scan_row(row, row->group = choice.group, false))
            scan_row(row, NULL, false);
    }
    if (!row->prefix.stamp.has_time)
        row->prefix.stamp = heading->stamp;
    heading->stamp.has_time = false;
    take_row_as_heading(heading, row);
    return LINE_ROW;
}

static bool is_only_figures(const char *at)
{
    bool has_digit = false;
    for (struct span word; scan_space(&at), !at_comment(at) && scan_token(&at, &word);) {
        size_t letters = 0;
        for (const char *p = word.start; p < at; p++) {
            letters += isalpha((unsigned char)*p) && !is_among(*p | 0x20, "abcdefolixh");
            has_digit |= digit_value(*p) < 10;
            if (letters > 1 || *p == '%' || (*p == '.' && digit_value(p[1]) < 10) ||
                ((letters || word.length > 2) && strcspn(word.start, "0123456789") >= word.length))
                return false;
        }
    }
    return has_digit;
}

const char *survey_find_fault(const struct survey *survey, const char *line,
                              const struct heading *heading)
{
    struct prefix prefix = prefix_begin(line), place = {0};
    struct row row;
    for (bool more = true; more && find_host_place(survey, &prefix, heading, &row);) {
        if (!scan_stamp(&(const char *){prefix.at}, &(struct stamp){0}))
            place = prefix;
        more = prefix_advance(&prefix);
    }
    struct run *run = &row.run;
    run->spelling = survey_spelling(survey);
    run->quote = '\0';
    if (!place.at || at_line_end(place.at) || (survey->has_headings && is_above_indented(line)))
        return NULL;
    run_scan(run, place.at, 0);
    bool is_plain = !(run->features & HAS_GROUP) && ((run->count > 2 && !run->is_uneven) ||
                                                     run->features & (HAS_LETTER | HAS_MARK));
    bool is_text = place.has_length && place.length && *place.label.port;
    return is_plain || is_text || (is_only_figures(place.at) && !is_above_indented(line)) ? run->end
                                                                                          : NULL;
}

/* ---- Whether it is a log at all ---- */

/* A price list or a timetable has numbers in lines of one shape too. */
static bool is_convincing(const struct group *host, bool is_alone)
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

/* Hex with a typing error in each line has no rows, but is owed a message that shows the place. */
static bool begins_with_hex(const char *text)
{
    struct run run = {.spelling = SPELLING_HEX};
    return run_scan(&run, text, 0) && run.features & (HAS_LETTER | HAS_MARK) &&
           (run.count > 1 || is_only_figures(text));
}

size_t survey_claim(struct survey *survey, const char *text)
{
    struct heading heading = {0};
    size_t rows = 0, others = 0;
    bool is_sure = false; /* no dump or source code has times or replies */
    for (const char *line = text; survey->host && is_whole_line(text, line);
         line = after_line(line)) {
        size_t length = (size_t)(after_line(line) - line);
        enum line_kind kind = survey_read_line(survey, line, &heading);
        bool is_own = kind == LINE_ROW && (survey->row.group == survey->host ||
                                           survey->row.shape.direction == DIRECTION_RECEIVED);
        is_sure |=
            is_own && (survey->row.prefix.stamp.has_time || survey->row.group != survey->host);
        rows += is_own ? length : 0;
        others += !is_own && (kind == LINE_ROW || kind == LINE_OTHER);
    }
    if (survey->host && is_convincing(survey->host, !others))
        return is_sure ? strlen(text) : rows - (rows > 1); /* source code wins a tie */
    survey->host = NULL;
    return begins_with_hex(text);
}
