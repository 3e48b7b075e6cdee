#include "formats/trace/log/survey.h"

#include "util/minmax.h"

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

/* ---- Choosing the host's group ---- */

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
    group_count_row(group ? group : add_group(survey, row), row);

    struct longest *longest = context;
    if (run->count > longest->count && run->ending != ENDS_IN_WORDS) {
        longest->count = run->count;
        take_row_as_heading(&longest->heading, row);
    }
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
    bool has_field = shape->numbers && group_judge_column(group, survey->is_named);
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
        group->score = group_weigh(group);
    for (struct group *group = survey->groups; group < end; group++)
        rule_out_rivals(survey, group);
    for (struct group *group = survey->groups; group < end; group++) {
        if (!group->score)
            continue;
        group_try_on_module(group);
        if (group_is_better(group, score_as_host(survey, group), survey->host, best))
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
    if (!choice->found || group_is_better(group, group ? group->score : 0, choice->group,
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
    if (survey->host && group_is_convincing(survey->host, !others))
        return is_sure ? strlen(text) : rows - (rows > 1); /* source code wins a tie */
    survey->host = NULL;
    return begins_with_hex(text);
}
