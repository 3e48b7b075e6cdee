#include "formats/trace/reader.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "formats/trace/log/evidence.h"
#include "formats/trace/refusal.h"
#include "util/path.h"
#include "util/suggest.h"

/* ---- What a reader calls ---- */

void reader_emit(struct reader *reader, struct trace_event event)
{
    struct event_queue *queue = &reader->queue;
    if (queue->event_count == READER_MAX_EVENTS)
        abort();
    event.line = reader->input->position.line;
    queue->events[queue->event_count++] = event;
}

void reader_emit_bytes(struct reader *reader, const uint8_t *bytes, size_t count)
{
    struct event_queue *queue = &reader->queue;
    if (count > READER_MAX_BYTES - queue->byte_count)
        abort();
    if (!count)
        return;
    const uint8_t *copy = memcpy(&queue->bytes[queue->byte_count], bytes, count);
    if (!queue->event_count || queue->events[queue->event_count - 1].kind != TRACE_BYTES)
        reader_emit(reader, (struct trace_event){.kind = TRACE_BYTES, .bytes = copy});
    queue->byte_count += count;
    queue->events[queue->event_count - 1].count += count;
}

void reader_emit_byte(struct reader *reader, uint8_t byte)
{
    reader_emit_bytes(reader, &byte, 1);
}

bool reader_fail(struct reader *reader, const char *at, const char *format, ...)
{
    char message[sizeof reader->error->message];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    struct text_position position = input_position_of(reader->input, at);
    return error_set(reader->error, "%s:%" PRIu64 ":%" PRIu64 ": %s", reader->name, position.line,
                     position.column, message);
}

bool reader_check_line(struct reader *reader)
{
    const char *line = reader->input->text;
    return line_end(line) - line < INPUT_LOOKAHEAD ||
           reader_fail(reader, line,
                       "the line is longer than the limit of %d bytes; if this is not "
                       "a capture in the %s format, say what it is with --format",
                       INPUT_LOOKAHEAD - 1, reader->format->name);
}

void reader_note(const struct reader *reader, const char *format, ...)
{
    struct writer *notes = reader->options.notes;
    if (!writer_begin_note(notes, reader->name))
        return;

    va_list arguments;
    va_start(arguments, format);
    char text[2048];
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    writer_printf(notes, "%s\n", text);
}

void reader_note_once(const struct reader *reader, bool *noted, const char *text)
{
    if (!*noted)
        reader_note(reader, "line %" PRIu64 " %s", reader->input->position.line, text);
    *noted = true;
}

bool reader_hand_over(struct reader *reader, const struct trace_format *format)
{
    free(reader->state);
    reader->format = format;
    reader->state = calloc(1, format->state_size);
    return reader->state ? format->read_header(reader) : error_set(reader->error, "out of memory");
}

/* ---- Telling the formats apart ---- */

/* Raw bytes are not text, so the trace hands them on itself. */
const struct trace_format trace_format_raw = {.name = "raw"};

#define FORMAT_ADDRESS(name) &trace_format_##name,
static const struct trace_format *const formats[] = {TRACE_FORMATS(FORMAT_ADDRESS)};

enum {
    CHARACTERS_PER_STRAY_ZERO = 100,
    FORMAT_COUNT = sizeof formats / sizeof(const struct trace_format *)
};

static const struct trace_format *format_named(const char *name, struct error *error)
{
    const char *names[FORMAT_COUNT + 1] = {0};
    for (size_t i = 0; i < FORMAT_COUNT; i++)
        names[i] = formats[i]->name;
    int index = suggest_find(names, name);
    if (index >= 0)
        return formats[index];
    char choices[256];
    error_set(error, "unknown format '%s'; --format takes %s", name,
              suggest_choices(names, choices, sizeof choices));
    return NULL;
}

/* A log may have a terminal's colours and a stray zero in it, but no other control characters. */
static bool is_text(const char *text)
{
    size_t length = 0, zeros = 0;
    for (const char *at = text; *at; at++, length++) {
        if (*at == INPUT_NUL)
            zeros++;
        else if ((unsigned char)*at < ' ' && *at != '\t' && *at != '\n' &&
                 strncmp(at, "\033[", 2) != 0)
            return false;
    }
    return zeros * CHARACTERS_PER_STRAY_ZERO <= length;
}

static const struct trace_format *format_of_bytes(struct span start)
{
    start.length = start.length < INPUT_LOOKAHEAD ? start.length : INPUT_LOOKAHEAD;
    for (size_t i = 0; i < FORMAT_COUNT; i++)
        if (formats[i]->recognise_bytes && formats[i]->recognise_bytes(start))
            return formats[i];
    return NULL;
}

static size_t claim_of(const struct trace_format *format, const char *text)
{
    if (format->claim)
        return format->claim(text);
    bool is_own = format->recognise_line ? scan_finds_line(text, format->recognise_line)
                                         : format->recognise && format->recognise(text);
    return is_own ? strlen(text) : 0;
}

static const struct trace_format *format_of_text(const char *text)
{
    const struct trace_format *best = NULL;
    for (size_t i = 0, most = 0, all = strlen(text); i < FORMAT_COUNT && most < all; i++) {
        size_t length = claim_of(formats[i], text);
        best = length > most ? formats[i] : best;
        most = length > most ? length : most;
    }
    return best;
}

/* A .vfd file is never read as hex or source code, which are lenient enough to hide a typing error.
 */
static const struct trace_format *format_of_vfd_file(const char *text)
{
    const struct trace_format *format = format_of_text(text);
    bool is_lenient = format == &trace_format_hex || format == &trace_format_source;
    return !format || is_lenient ? &trace_format_vfd : format;
}

/* As a .vfd begins. Text for the glass may begin with "#1", but hardly with "# ". */
static bool has_only_comments(const char *at)
{
    for (scan_blanks(&at); *at; scan_blanks(&at)) {
        if (*at != '\n' && !(scan_char(&at, '#') && (at_line_end(at) || strchr(" #", *at))))
            return false;
        at = next_line(at);
    }
    return true;
}

/* Returns NULL for text in no known format. */
static const struct trace_format *format_of_file(const char *path, const char *text)
{
    if (path_has_extension(path, ".bin"))
        return &trace_format_raw;
    if (path_has_extension(path, ".vcd"))
        return &trace_format_vcd;
    if (path_has_extension(path, ".vfd"))
        return format_of_vfd_file(text);
    return *text && is_text(text) ? format_of_text(text) : &trace_format_raw;
}

/* Blank lines, comments and a date could begin any format, so they do not prove that text is raw.
 */
static bool has_only_preamble(const char *at)
{
    for (scan_blanks(&at); *at; scan_blanks(&at)) {
        if (scan_text(&at, "/*"))
            at = strstr(at, "*/") ? strstr(at, "*/") + 2 : "";
        else if (strchr("#\n", *at) || scan_text(&at, "//") || scan_date(&at, &(int64_t){0}))
            at = next_line(at);
        else
            return false;
    }
    return true;
}

/* Half a line may look like another format than the whole would, and yields nothing in any case. */
static bool is_too_early(const char *text, const struct trace_format *format)
{
    return format ? format != &trace_format_raw && !*line_end(text) : has_only_preamble(text);
}

/* PuTTY puts a line of its own before the bytes, even in a raw log. */
static const char banner[] = "=~=~=~=~=~=~=~=~=~=~=~= PuTTY log";

/* `format` is the one that the text was taken for. The text has no byte-order mark. */
static bool check_is_capture(struct reader *reader, struct span head, const char *text,
                             const struct trace_format *format)
{
    bool is_quoted = format == &trace_format_vfd && *text == '"'; /* as by a spreadsheet */
    bool is_unread = (!format || format == &trace_format_raw || is_quoted) &&
                     !path_has_extension(reader->name, is_quoted ? ".vfd" : ".bin");
    const char *refusal = refusal_of_bytes(head);
    refusal = refusal ? refusal : refusal_of_bytes((struct span){text, strlen(text)});
    refusal = refusal ? refusal : refusal_of_name(reader->name, format != NULL);
    if (scan_text(&text, banner))
        text = next_line(text);
    if (!refusal && is_unread && log_is_evident(text))
        refusal = "a log, a table or a document whose bytes cannot be found; set the tool to "
                  "show hex, and save it again";
    return !refusal ||
           error_set(reader->error, "%s: this is %s\n--format raw sends the file as it is.",
                     reader->name, refusal);
}

static void skip_banner(struct reader *reader, struct span head)
{
    const char *end = head.length > sizeof banner ? memchr(head.start, '\n', head.length) : NULL;
    if (!end || memcmp(head.start, banner, sizeof banner - 1) != 0)
        return;
    input_take_bytes(reader->input, (size_t)(end + 1 - head.start));
    reader->skipped_lines++;
    reader_note(reader, "skipped line 1, which is PuTTY's own");
}

/* The beginning of a pipe whose format was guessed at a pause. */
struct pipe_head {
    size_t length;
    char text[INPUT_LOOKAHEAD];
};

bool reader_confirm_raw(struct reader *reader, struct span block)
{
    if (!reader->raw_is_guess || (!block.length && !reader->input->ended))
        return true;
    if (!reader->state && !(reader->state = calloc(1, sizeof(struct pipe_head))))
        return error_set(reader->error, "out of memory");
    struct pipe_head *head = reader->state;
    for (size_t i = 0; i < block.length && head->length + 1 < sizeof head->text; i++)
        if (block.start[i] != '\r')
            head->text[head->length++] = (char)(block.start[i] ? block.start[i] : INPUT_NUL);
    bool is_full = head->length + 1 == sizeof head->text;
    reader->raw_is_guess = block.length && !is_full && is_text(head->text);
    if (!is_text(head->text) || (reader->raw_is_guess && !strchr(head->text, '\n')))
        return true;

    const struct trace_format *format = format_of_text(head->text);
    if (!format)
        return check_is_capture(reader, (struct span){head->text, head->length}, head->text, NULL);
    return error_set(reader->error,
                     "%s: what came before the pause was sent as text, but it now looks like the "
                     "title of a capture; give --format %s, or --format raw if it is all text",
                     reader->name, format->name);
}

enum trace_status reader_choose_format(struct reader *reader)
{
    if (reader->options.format) {
        reader->format = format_named(reader->options.format, reader->error);
        return reader->format ? TRACE_READY : TRACE_FAILED;
    }
    struct trace_input *input = reader->input;
    if ((reader->format = format_of_bytes(input_bytes(input))))
        return TRACE_READY;
    bool has_block = input_peek(input);
    const char *text = input->text;
    const struct trace_format *format = format_of_file(reader->name, text);
    bool is_empty = !*text;
    if (!format && input->ended && strchr(text, '#') && has_only_comments(text))
        format = &trace_format_vfd;
    bool must_wait = !has_block || (!input->ended && input->pushed.size < INPUT_BLOCK &&
                                    is_too_early(text, format));
    struct span head = {input->pushed.bytes, input->pushed.size};
    if (!must_wait && !check_is_capture(reader, head, text, format))
        return TRACE_FAILED;
    reader->raw_is_guess = !format && !input->ended && head.length < INPUT_BLOCK;
    input_rewind(input);
    if (must_wait)
        return TRACE_NEEDS_INPUT;

    if (is_empty && format == &trace_format_raw && !path_has_extension(reader->name, ".bin"))
        reader_note(reader, "the trace is empty");
    if (!format)
        reader_note(reader, "this text is in no known format, so it is sent as raw bytes; "
                            "--format raw confirms that, and --format NAME reads it otherwise");
    reader->format = format ? format : &trace_format_raw;
    if (reader->format == &trace_format_raw)
        skip_banner(reader, head);
    return TRACE_READY;
}
