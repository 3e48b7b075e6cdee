#include "formats/trace/formats.h"

#include <string.h>

#include "util/path.h"
#include "util/suggest.h"

/* Raw bytes are not text, so the trace hands them on itself. */
const struct trace_format raw_format = {.name = "raw"};

/* The first to recognise a text gets it, so the most distinctive come first. */
static const struct trace_format *const formats[] = {
    &vcd_format,    &socat_format, &strace_format,   &spy_format,  &jpnevulator_format, &csv_format,
    &sigrok_format, &dump_format,  &notation_format, &code_format, &hex_format,         &raw_format,
};

enum {
    CHARACTERS_PER_STRAY_ZERO = 100,
    FORMAT_COUNT = sizeof formats / sizeof(const struct trace_format *)
};

static const struct trace_format *format_named(const char *name, struct error *error)
{
    const char *names[FORMAT_COUNT + 1] = {0};
    for (size_t i = 0; i < FORMAT_COUNT; i++)
        names[i] = formats[i]->name;
    int place = suggest_find(names, name);
    if (place >= 0)
        return formats[place];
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
        if (*at == SOURCE_NUL)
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

/* The ending outweighs the lenient formats, which would read a typing error as something else. */
static const struct trace_format *format_of_vfd_file(const char *text)
{
    const struct trace_format *format = format_of_text(text);
    return !format || format == &hex_format || format == &code_format ? &notation_format : format;
}

const struct trace_format *format_choose(struct reader *reader)
{
    const char *path = source_name(reader->source);
    const char *text = source_text(reader->source);
    if (reader->options.format)
        return format_named(reader->options.format, reader->error);
    if (path_has_extension(path, ".bin"))
        return &raw_format;
    if (path_has_extension(path, ".vcd"))
        return &vcd_format;
    if (path_has_extension(path, ".vfd"))
        return format_of_vfd_file(text);
    if (!*text)
        reader_note(reader, "the trace is empty");
    if (!*text || !is_text(text))
        return &raw_format;

    const struct trace_format *format = format_of_text(text);
    if (format)
        return format;
    reader_note(reader, "this text is in no known format, so it is sent as raw bytes; "
                        "--format raw confirms that, and --format NAME reads it otherwise");
    return &raw_format;
}
