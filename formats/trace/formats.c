/* How the formats are told apart. */
#include <string.h>

#include "formats/trace/reader.h"
#include "util/path.h"
#include "util/suggest.h"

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

static const struct trace_format *format_of_text(const char *text)
{
    for (size_t i = 0; i < FORMAT_COUNT; i++)
        if (formats[i]->recognise && formats[i]->recognise(text))
            return formats[i];
    return NULL;
}

/* The extension outweighs the lenient formats, which would read a typing error as something else.
 */
static const struct trace_format *format_of_vfd_file(const char *text)
{
    const struct trace_format *format = format_of_text(text);
    return !format || format == &trace_format_hex || format == &trace_format_source
               ? &trace_format_vfd
               : format;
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

/* Blank lines and comments could begin any format, and so could half a line of a known one. */
static bool is_too_early(const char *text, const struct trace_format *format)
{
    const char *at = text;
    for (scan_blanks(&at); *at == '#' || *at == '\n'; scan_blanks(&at))
        at = next_line(at);
    return format != &trace_format_raw && (!*at || (format && !*line_end(at)));
}

enum trace_status reader_choose_format(struct reader *reader)
{
    if (reader->options.format) {
        reader->format = format_named(reader->options.format, reader->error);
        return reader->format ? TRACE_READY : TRACE_FAILED;
    }
    struct input *input = reader->input;
    bool has_block = input_peek(input);
    const char *text = input_text(input);
    const struct trace_format *format = format_of_file(reader->name, text);
    bool is_empty = !*text;
    bool must_wait =
        !has_block || (!input->ended && input->size < INPUT_BLOCK && is_too_early(text, format));
    input_rewind(input);
    if (must_wait)
        return TRACE_NEEDS_INPUT;

    if (is_empty && format == &trace_format_raw && !path_has_extension(reader->name, ".bin"))
        reader_note(reader, "the trace is empty");
    if (!format)
        reader_note(reader, "this text is in no known format, so it is sent as raw bytes; "
                            "--format raw confirms that, and --format NAME reads it otherwise");
    reader->format = format ? format : &trace_format_raw;
    return TRACE_READY;
}
