/* Bytes as people type them, firmware prints them and monitors log them: the rows of the group that
 * a survey chooses. A line that is left out is counted, and one that is damaged is refused. */
#include <inttypes.h>
#include <stdlib.h>

#include "formats/trace/log/survey.h"
#include "util/minmax.h"

enum note { NOTE_NUMBER, NOTE_WORDS, NOTE_SIGN, NOTE_OTHERS, NOTE_REPLIES, NOTE_DIRECTION, NOTES };

struct log {
    struct survey survey;
    uint64_t surveyed; /* the last line that it saw */
    struct heading heading;
    struct timestamps timestamps;
    int64_t last_days[2], day;
    uint64_t length, shown; /* of the current write, if the log gives its length */
    uint64_t next_offset;
    uint64_t rows, unread, first_skipped;
    bool is_played, is_cut, follows_row; /* the last row */
    bool noted[NOTES];
};

static unsigned spellings_for(const struct reader *reader)
{
    const struct trace_format *format = reader->format;
    return format == &trace_format_hex && !reader->options.format ? ~0U
           : format == &trace_format_decimal                      ? 1U << SPELLING_DECIMAL
           : format == &trace_format_escaped                      ? 1U << SPELLING_STRING
           : format == &trace_format_jpnevulator ? 1U << SPELLING_HEX | 1U << SPELLING_BINARY
                                                 : 1U << SPELLING_HEX;
}

static void take_survey(struct reader *reader)
{
    struct log *log = reader->state;
    const char *text = reader->input->text;
    log->survey.spellings = spellings_for(reader);
    log->survey.is_named = reader->options.format;
    log->survey.channel = reader->options.channel;
    survey_take(&log->survey, text);
    log->surveyed = input_position_of(reader->input, text + strlen(text)).line - 1;
}

static bool read_header(struct reader *reader)
{
    struct log *log = reader->state;
    if (scan_finds_line(reader->input->text, trace_format_socat.recognise_line))
        return reader_hand_over(reader, &trace_format_socat); /* under --format hex */
    take_survey(reader);
    if (!reader->options.format && !reader->options.channel)
        survey_claim(&log->survey, reader->input->text);
    const struct group *host = log->survey.host;
    if (!host || reader->options.format || reader->format != &trace_format_hex)
        return true;
    if (host->shape.spelling == SPELLING_DECIMAL)
        reader->format = &trace_format_decimal;
    if (host->shape.spelling == SPELLING_STRING)
        reader->format = &trace_format_escaped;
    if (host->shape.spelling == SPELLING_BINARY && !(host->features & HAS_MARK))
        reader_note(reader, "this is read as binary; --format hex reads it as hex");
    else if (host->features & HAS_GROUP && host->separator == ' ' && !host->sense.commands)
        reader_note(reader, "the longer words are sent in the order written; put a colon after an "
                            "offset, and if od made them, dump the bytes again with od -tx1");
    else if (!(host->features & (HAS_SURE_BASE | HAS_TEXT)) && !host->sense.commands)
        reader_note(reader,
                    "this is read as %s; --format hex or decimal says which it is, and --format "
                    "raw sends it as text",
                    reader->format->name);
    return true;
}

/* ---- What the numbers of a prefix say ---- */

/* 01/02 may have its day or its month first. The order that makes the shorter step is taken. */
static void take_time(struct reader *reader, const struct stamp *stamp)
{
    struct log *log = reader->state;
    uint64_t step = UINT64_MAX;
    for (size_t i = 0; i < 2 && stamp->days[i]; i++) {
        if (log->last_days[i] && stamp->days[i] >= log->last_days[i])
            step = time_min(step, (uint64_t)(stamp->days[i] - log->last_days[i]));
        log->last_days[i] = stamp->days[i];
    }
    if (step != UINT64_MAX)
        log->day = (int64_t)time_min((uint64_t)log->day + step, 365 * 100);
    int64_t time = log->day * 86400 * (int64_t)VFD_SECOND + stamp->time;
    if (reader->format == &trace_format_spy)
        log->timestamps.started = true; /* its times count from the opening of the port */
    timestamps_wall_clock(reader, &log->timestamps, time);
}

static bool check_all_shown(struct reader *reader, const char *at)
{
    const struct log *log = reader->state;
    return log->shown == log->length ||
           reader_fail(reader, at,
                       "the log shows %" PRIu64 " of the %" PRIu64 " bytes of a write; set the "
                       "tool to show hex, raise its limit (Max Output Bytes in Portmon), and "
                       "capture again",
                       log->shown, log->length);
}

/* A write goes on in the rows that have no label, or that have an offset into it. */
static bool take_numbers(struct reader *reader, const struct row *row)
{
    struct log *log = reader->state;
    const struct group *group = row->group;
    struct span number = row->prefix.number;
    uint64_t offset = 0;
    if (reader->format == &trace_format_spy && row->shape.numbers)
        offset = span_number(number, 16);
    else if (group && group->offset_base && group->column.first == 0)
        offset = span_number(number, group->offset_base);
    if (offset && log->rows && offset != log->next_offset)
        return reader_fail(reader, number.start,
                           "this offset does not follow from the row before, so bytes are missing "
                           "or doubled; give the whole log");
    log->next_offset = offset;
    if (offset || (row->is_continued && log->follows_row))
        return true;
    if (log->length && !check_all_shown(reader, row->prefix.line))
        return false;
    log->shown = 0;
    log->length = row->prefix.has_length ? row->prefix.length : 0;
    if (group && group->length_base)
        log->length = span_number(number, group->length_base);
    return true;
}

/* ---- Rows ---- */

/* Groups that differ only in their ports are for --channel to choose between. */
static bool is_played(struct reader *reader, const struct row *row)
{
    struct log *log = reader->state;
    const struct survey *survey = &log->survey;
    const struct label *label = &row->prefix.label;
    if (!survey->channel && survey_is_like_host(survey, &row->shape))
        return !*label->port || channels_accept(reader, label_name(label).text, true);
    if (!survey->channel)
        return false;
    if (survey_is_asked_for(survey, label))
        return channels_accept(reader, survey->channel, true);
    channels_offer(reader, label_name(label).text);
    return false;
}

static void note_left_out(struct reader *reader, const struct row *row)
{
    struct log *log = reader->state;
    const struct group *host = log->survey.host;
    bool is_reply = row->shape.direction == DIRECTION_RECEIVED;
    bool is_plain =
        is_reply && !row->prefix.label.is_arrow && host && host->shape.direction == DIRECTION_SENT;
    bool *noted = &log->noted[is_reply ? NOTE_REPLIES : NOTE_OTHERS];
    if (!*noted && !is_plain && !reader->options.channel) {
        *noted = true;
        reader_note(reader, "skipped %s, such as line %" PRIu64 "; --channel '%s' plays those",
                    is_reply ? "what is taken for replies" : "the bytes in lines of other shapes",
                    reader->input->position.line, label_name(&row->prefix.label).text);
    }
}

static void note_guesses(struct reader *reader, const struct row *row)
{
    struct log *log = reader->state;
    const struct group *group = row->group;
    bool could_be_byte = group && group->is_rivalled && !group->length_base &&
                         !group->offset_base && !group->confirmed;
    if (row->shape.numbers && (could_be_byte || !(row->prefix.word_count || row->is_continued)))
        reader_note_once(reader, &log->noted[NOTE_NUMBER],
                         "has a number before its bytes, which is not sent");
    if (row->shape.after)
        reader_note_once(
            reader, &log->noted[NOTE_WORDS],
            reader->format == &trace_format_hex
                ? "has more after its bytes, which is not sent; text goes in double quotes"
                : "has more after its bytes, which is not sent");
    if (row->run.features & HAS_SIGN)
        reader_note_once(reader, &log->noted[NOTE_SIGN],
                         "has a word such as FFFFFFF8 or 0b00011011, which is one byte if the "
                         "others are single bytes");
    if (row->shape.direction == DIRECTION_RECEIVED && !reader->options.channel)
        reader_note_once(reader, &log->noted[NOTE_DIRECTION],
                         "is marked as received, but such lines have the bytes for a module, so "
                         "they are played; --channel rx confirms it");
}

/* Goes on from `at` to the next line, or past a comment that opens before that. */
static bool end_line(struct reader *reader, const char *at)
{
    const char *comment = memmem(at, (size_t)(line_end(at) - at), "/*", 2);
    while (comment && is_among(*at, " \t,;"))
        at++;
    if (at == comment) {
        input_move_to(reader->input, at + 2);
        input_skip_past(reader->input, "*/");
    } else {
        input_skip_line(reader->input);
    }
    return true;
}

/* Whether a gap goes on beyond the text that is in view, so that more cells may follow. */
static bool is_gap_open(const struct reader *reader, const struct run *run, const char *at)
{
    return run->spelling != SPELLING_STRING && scan_separator(&at, run->spelling) && !*at &&
           !reader->input->complete;
}

static bool take_run(struct reader *reader, const struct run *run)
{
    struct log *log = reader->state;
    if (log->is_played) {
        reader_emit_bytes(reader, run->bytes, run->count);
        log->next_offset += run->count;
        log->shown += run->count;
    }
    log->is_cut = run->ending == ENDS_LATER || is_gap_open(reader, run, run->end);
    if (!log->is_cut)
        return end_line(reader, run->ending == ENDS_IN_ITS_TEXT ? line_end(run->end) : run->end);
    input_move_to(reader->input, run->end);
    return true;
}

static bool fail_at_fault(struct reader *reader, const char *at)
{
    const struct log *log = reader->state;
    enum spelling spelling = survey_spelling(&log->survey);
    while (spelling != SPELLING_STRING && (scan_space(&at) || is_among(*at, ",;:")))
        at += is_among(*at, ",;:");
    if (spelling == SPELLING_STRING)
        return reader_fail(reader, at, "the string has an unknown escape, or is not closed");
    if (at_line_end(at))
        return reader_fail(reader, at,
                           "this line is unlike the others, so it may hold bytes or be a heading; "
                           "write all alike");
    if (spelling == SPELLING_DECIMAL)
        return reader_fail(reader, at,
                           "this is not a byte in decimal, from 0 to 255; if the numbers are hex, "
                           "give --format hex");
    if (*at == '\\')
        return reader_fail(reader, at, "this is text with escapes; put b' before it and ' after");
    if (literal_scan_hex(&(const char *){at}, &(struct span){0}))
        return reader_fail(reader, at,
                           "this number is not written as the others are, so it may be decimal or "
                           "no byte; write all alike, or put { } around a C array");
    return literal_fail_not_hex(reader, at);
}

static bool take_row(struct reader *reader, struct row *row)
{
    struct log *log = reader->state;
    const struct group *group = row->group;
    log->is_played = is_played(reader, row);
    if (!log->is_played) {
        note_left_out(reader, row);
        reader->skipped_lines += row->shape.direction != DIRECTION_RECEIVED;
        return take_run(reader, &row->run);
    }
    if (group && group->features & HAS_MARK && !(row->run.features & HAS_SURE_BASE) &&
        row->shape.spelling == SPELLING_HEX)
        return fail_at_fault(reader, row->run.start);
    if (row->run.separator == ':' && row->run.is_uneven && row->run.features & HAS_GROUP)
        return reader_fail(reader, row->run.start,
                           "this begins with an offset, but other lines do not; give the rows of "
                           "the dump alone, or the bytes without offsets");
    if (reader->format == &trace_format_jpnevulator && row->shape.spelling == SPELLING_HEX &&
        count_digits(row->run.start, 2) == 8) { /* a later run with --base 2 */
        row->run.spelling = SPELLING_BINARY;
        if (!run_scan(&row->run, row->run.start, 0) || row->run.ending == ENDS_BADLY)
            return fail_at_fault(reader, row->run.end);
    }
    if (!take_numbers(reader, row))
        return false;
    note_guesses(reader, row);
    if (row->prefix.stamp.has_time && (!group || 4 * group->backwards <= group->lines + 2))
        take_time(reader, &row->prefix.stamp);
    log->rows++;
    return take_run(reader, &row->run);
}

static bool read_rest_of_run(struct reader *reader, const char *at)
{
    struct log *log = reader->state;
    struct row *row = &log->survey.row;
    if (row->run.ending != ENDS_LATER) {
        log->is_cut = is_gap_open(reader, &row->run, at);
        scan_separator(&at, row->run.spelling);
        if (log->is_cut)
            return input_move_to(reader->input, at - 1); /* the next step begins in the gap too */
        if (at_line_end(at))
            return end_line(reader, at);
    }
    if (!run_scan(&row->run, at, row->group ? row->group->features : 0) ||
        (row->run.ending == ENDS_BADLY && log->is_played) ||
        (row->run.ending == ENDS_IN_WORDS && log->is_played && !row->run.quote))
        return fail_at_fault(reader, row->run.end);
    return take_run(reader, &row->run);
}

static bool read_line(struct reader *reader, const char *line)
{
    struct log *log = reader->state;
    struct survey *survey = &log->survey;
    if (log->is_cut)
        return read_rest_of_run(reader, line);
    if (!survey->host && reader->input->position.line > log->surveyed)
        take_survey(reader); /* on a pipe, the bytes may come after a banner */
    if (log->follows_row && span_is(span_rest_of_line(line), "*"))
        return literal_fail_lost_repeats(reader, line);

    struct heading above = log->heading;
    enum line_kind kind = survey_read_line(survey, line, &log->heading);
    bool is_hosts = kind == LINE_ROW && survey_is_like_host(survey, &survey->row.shape);
    if (kind == LINE_ROW && !survey->row.is_continued)
        above = (struct heading){0};
    const char *fault =
        kind == LINE_EMPTY || is_hosts ? NULL : survey_find_fault(survey, line, &above);
    if (fault)
        return fail_at_fault(reader, fault);
    if (kind == LINE_OTHER && !log->unread++)
        log->first_skipped = reader->input->position.line;
    reader->skipped_lines += kind == LINE_OTHER;
    bool is_read = kind == LINE_ROW ? take_row(reader, &survey->row) : end_line(reader, line);
    log->follows_row = kind == LINE_ROW || (kind == LINE_EMPTY && log->follows_row);
    return is_read;
}

static bool finish(struct reader *reader)
{
    const struct log *log = reader->state;
    const char *end = reader->input->text;
    if (input_ended_before(reader->input, "*/"))
        return reader_fail(reader, end, "a /* comment is not closed");
    if (log->is_cut && log->survey.row.run.quote)
        return literal_fail_open_string(reader, end);
    if (log->unread && !log->survey.host)
        return reader_fail(reader, end, "no line has bytes in the %s format", reader->format->name);
    if (log->unread)
        reader_note(reader, "skipped %" PRIu64 " line%s without bytes, such as line %" PRIu64 "%s",
                    log->unread, log->unread == 1 ? "" : "s", log->first_skipped,
                    reader->format == &trace_format_hex ? "; text goes in double quotes" : "");
    return !log->length || check_all_shown(reader, end);
}

/* ---- The formats, which differ in the spellings that they take, or only in name ---- */

static size_t claim(const char *text)
{
    struct survey *survey = calloc(1, sizeof *survey);
    if (!survey)
        return 0;
    survey->spellings = ~0U;
    survey_take(survey, text);
    size_t length = survey_claim(survey, text);
    free(survey);
    return length;
}

static bool is_from_spy(const char *text)
{
    return count_digits(text, 10) == 6 && text[6] == '.' && count_digits(text + 7, 10) == 3 &&
           strstr(text, " TX   0000  ");
}

static bool is_from_jpnevulator(const char *at)
{
    return scan_date(&at, &(int64_t){0}) && scan_blanks(&at) && scan_clock(&at, &(int64_t){0}) &&
           scan_char(&at, ':') && (at_line_end(at) || scan_text(&at, " /dev/")) &&
           count_digits(next_line(at), 16) >= 2;
}

#define LOG_FORMAT(format, ...)                                                                    \
    const struct trace_format trace_format_##format = {.name = #format,                            \
                                                       .state_size = sizeof(struct log),           \
                                                       .read_header = read_header,                 \
                                                       .read = read_line,                          \
                                                       .finish = finish,                           \
                                                       __VA_ARGS__}

LOG_FORMAT(hex, .claim = claim);
LOG_FORMAT(decimal, .claim = NULL);
LOG_FORMAT(escaped, .claim = NULL);
LOG_FORMAT(spy, .recognise = is_from_spy);
LOG_FORMAT(jpnevulator, .recognise = is_from_jpnevulator);
