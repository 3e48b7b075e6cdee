#include "formats/trace/log/row.h"

#include "util/minmax.h"

enum { MOST_NUMBERS = 6 }; /* between a label and its run */

void place_row(struct row *row, const struct prefix *prefix, const struct heading *heading,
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

bool may_begin_run(const struct prefix *prefix)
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

bool scan_row(struct row *row, const struct group *group, bool has_headings)
{
    struct run *run = &row->run;
    run->spelling = row->shape.spelling;
    run->quote = '\0';
    if (!may_begin_run(&row->prefix) ||
        !run_scan(run, row->prefix.at, group ? group->features : 0) || run->ending == ENDS_BADLY ||
        is_stamp(run, group))
        return false;
    if (run->features & HAS_DIGIT && run->start > row->prefix.line + 1 &&
        strncmp(run->start - 2, "b'", 2) == 0)
        return false; /* b'A' is a letter, as hexlify() writes pairs */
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

void take_row_as_heading(struct heading *heading, const struct row *row)
{
    if (!row->is_continued)
        *heading = (struct heading){.label = row->prefix.label, .takes_indented = true};
}
