#include "formats/trace/refusal.h"

#include "formats/trace/readers/log_prefix.h"
#include "util/minmax.h"
#include "util/path.h"

static const char
    archive[] = "an archive; unpack it, and give the capture that is inside",
    compressed[] = "a compressed file; unpack it, or pipe it in, as with `zcat FILE | vfdemu "
                   "check -`",
    analyser_session[] = "a logic analyser's saved session; open it in the analyser's program, "
                         "and export the levels or the decoded bytes as CSV",
    waveform[] = "a simulator's packed waveform; write a VCD instead, or convert it with fst2vcd",
    packets[] = "a packet capture; take the host's bytes out of it, as with `tshark -r FILE -T "
                "fields -e usb.capdata`, and give those",
    picture[] = "a picture of a kind that is not read; save it as a PNG, and give that",
    document[] = "a document; save the bytes in it as plain text, in hex, and give that",
    font[] = "a font; load it with --font",
    executable[] = "an executable; start it with `vfdemu run -- PROGRAM`",
    elf[] = "an ELF executable; `vfdemu avr` runs an Arduino's firmware, and `vfdemu run -- "
            "PROGRAM` a program for this computer",
    intel_hex[] = "firmware in Intel HEX; run it with `vfdemu avr`",
    firmware[] = "firmware; `vfdemu avr` runs an Arduino's .elf or .hex, and for another board "
                 "give a capture of what it sends",
    sketch[] = "an Arduino sketch; compile it, and run its .elf or .hex with `vfdemu avr`",
    script[] = "a Python script; run it with `python3 -m vfdemu`",
    program[] = "a program; start it with `vfdemu run -- PROGRAM`, or if it is for an Arduino, "
                "compile it for `vfdemu avr`",
    table[] = "a table whose columns are not known; export it as the analyser does, with a "
              "column such as Time [s], or give the bytes alone, in hex",
    drawn_levels[] =
        "sigrok's drawing or list of levels; give the .sr file itself, or use -O csv or -O vcd",
    numbers[] = "a list of numbers in no known layout; give the bytes alone, in hex or decimal",
    quoted_log[] = "a log with its lines in quotes; give the file as the monitor saved it",
    titled_log[] = "PuTTY's log, whose first line was not sent; delete that line",
    data_file[] = "another program's data; export the levels or the bytes from it as CSV",
    times_alone[] = "a table of times alone; export it again with its channels or its bytes",
    text_log[] = "a log whose bytes cannot be found; set the tool to show hex, and save it again";

/* ---- Marks. Each is long or odd enough that no text for a display begins with it ---- */

#define MARK(offset, bytes, refusal)                                                               \
    {                                                                                              \
        offset, bytes, sizeof(bytes) - 1, refusal                                                  \
    }

static const struct mark {
    size_t offset;
    const char *bytes; /* _ is any byte */
    size_t length;
    const char *refusal;
} marks[] = {
    MARK(0, "PK\3\4__________________________meta.json", analyser_session),
    MARK(0, "PK\3\4__________________________digital-", analyser_session),
    MARK(0, "PK\3\4__________________________[Content", document),
    MARK(0, "PK\3\4__________________________mimetype", document),
    MARK(0, "PK\3\4", archive),
    MARK(0, "PK\5\6\0\0", archive),
    MARK(0, "7z\xBC\xAF\x27\x1C", archive),
    MARK(0, "Rar!\x1A\7", archive),
    MARK(0, "MSCF\0\0\0\0", archive),
    MARK(0, "!<arch>\n", archive),
    MARK(257, "ustar\0", archive),
    MARK(257, "ustar  \0", archive),
    MARK(0, "\x1F\x8B\x08", compressed),
    MARK(0, "\x1F\x9D\x90", compressed),
    MARK(0, "BZh_1AY&SY", compressed),
    MARK(0, "\3757zXZ\0", compressed),
    MARK(0, "]\0\0_\0\xFF\xFF\xFF\xFF", compressed),
    MARK(0, "\x28\xB5\x2F\xFD", compressed),
    MARK(0, "\x04\x22\x4D\x18", compressed),
    MARK(0, "LZIP\1", compressed),
    MARK(0, "GHDLwave\n", waveform),
    MARK(0, "\0\0\0\0\0\0\0\1\x49", waveform),
    MARK(0, "\xD4\xC3\xB2\xA1", packets),
    MARK(0, "\xA1\xB2\xC3\xD4", packets),
    MARK(0, "\x4D\x3C\xB2\xA1", packets),
    MARK(0, "\xA1\xB2\x3C\x4D", packets),
    MARK(0, "\n\r\r\n____\x4D\x3C\x2B\x1A", packets),
    MARK(0, "\n\r\r\n____\x1A\x2B\x3C\x4D", packets),
    MARK(0, "btsnoop\0", packets),
    MARK(0, "\xFF\xD8\xFF_\0", picture),
    MARK(0, "\xFF\xD8\xFF\xE1", picture),
    MARK(0, "\xFF\xD8\xFF\xE2", picture),
    MARK(0, "GIF8_a______\0", picture),
    MARK(0, "GIF8_a______\x31", picture),
    MARK(0, "BM____\0\0\0\0__\0\0_\0\0\0", picture),
    MARK(0, "II*\0___\0", picture),
    MARK(0, "MM\0*\0", picture),
    MARK(0, "RIFF____WEBP", picture),
    MARK(0, "\0\0\0_ftyp", picture),
    MARK(0, "/* XPM */", picture),
    MARK(0, "<svg ", picture),
    MARK(0, "%PDF-", document),
    MARK(0, "%!PS", document),
    MARK(0, "{\\rtf", document),
    MARK(0, "\xD0\xCF\x11\xE0", document),
    MARK(0, "SQLite format 3\0", document),
    MARK(0, "<?xml ", document),
    MARK(0, "<!DOCTYPE ", document),
    MARK(0, "<!doctype ", document),
    MARK(0, "<html", document),
    MARK(0, "\xEF\xBB\xBF<?xml ", document),
    MARK(0, "<HTML", document),
    MARK(0, "RIFF____WAVE", data_file),
    MARK(0, "RIFF____AVI ", picture),
    MARK(0, "\x93NUMPY", data_file),
    MARK(0, "MATLAB 5.0 MAT", data_file),
    MARK(0, "\x89HDF\r\n", data_file),
    MARK(0, "=~=~=~=~=~=~=~=~=~=~=~= PuTTY log", titled_log),
    MARK(0, ";Rate: ", drawn_levels),
    MARK(0, "\0\1\0\0\0_\0\x80\0\3", font),
    MARK(0, "\0\1\0\0\0_\1\0\0\4", font),
    MARK(0, "OTTO\0", font),
    MARK(0, "\1fcp", font),
    MARK(0, "STARTFONT 2", font),
    MARK(0, "\177ELF", elf),
    MARK(0, "MZ_\0_\0\0\0_\0", executable),
    MARK(78, "This program cannot be run in DOS", executable),
    MARK(0, "\xCF\xFA\xED\xFE", executable),
    MARK(0, "\xCA\xFE\xBA\xBE\0\0\0", executable),
    MARK(0, "\0asm\1\0\0\0", executable),
    MARK(0, "UF2\nWQ]\x9E", firmware),
    MARK(0, "\x0C\x94__\x0C\x94__\x0C\x94__\x0C\x94", firmware), /* an AVR's table of jumps */
    MARK(0, "\0__\x20___\x08___\x08___\x08", firmware),          /* an STM32's vectors */
    MARK(32, "\x32\x54\xCD\xAB", firmware),                      /* an ESP32's */
};

static const struct named_kind {
    const char *extension, *refusal;
} extensions[] = {
    {".sal", analyser_session}, {".logicdata", analyser_session},
    {".dsl", analyser_session}, {".kvdat", analyser_session},
    {".pyc", script},           {".ico", picture},
    {".jpg", picture},          {".jpeg", picture},
    {".exe", executable},       {".tga", picture},
    {".pcx", picture},

    {".svg", picture},
};

/* These decide only for text in no known format. */
static const struct named_kind text_extensions[] = {
    {".ino", sketch},   {".py", script},    {".c", program},     {".cpp", program},
    {".h", program},    {".sh", program},   {".ps1", program},   {".bat", program},
    {".bas", program},  {".asm", program},  {".js", program},    {".lua", program},
    {".rb", program},   {".pl", program},   {".v", program},     {".vhd", program},
    {".csv", table},    {".tsv", table},    {".json", document}, {".yaml", document},
    {".yml", document}, {".xml", document}, {".html", document},
};

static const char *refusal_of_name(const char *path, const struct named_kind *kinds, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (path_has_extension(path, kinds[i].extension))
            return kinds[i].refusal;
    return NULL;
}

static bool has_mark(struct span head, const struct mark *mark)
{
    if (head.length < mark->offset + mark->length)
        return false;
    for (size_t i = 0; i < mark->length; i++)
        if (mark->bytes[i] != '_' && mark->bytes[i] != head.start[mark->offset + i])
            return false;
    return true;
}

/* A record of Intel HEX or of Motorola's: a length, that many bytes and `extra`, and their sum. */
static bool is_record(const char *at, size_t extra, uint8_t right_sum)
{
    uint8_t length, byte;
    if (!scan_hex_pair(&at, &length))
        return false;
    size_t count = 0, sum = length;
    for (; scan_hex_pair(&at, &byte); count++)
        sum += byte;
    return count == length + extra && (uint8_t)sum == right_sum;
}

const char *refusal_of_file(const char *path, struct span head, const char *text)
{
    const char *refusal = refusal_of_name(path, extensions, COUNT(extensions));
    if (refusal)
        return refusal;
    for (size_t i = 0; i < COUNT(marks); i++)
        if (has_mark(head, &marks[i]))
            return marks[i].refusal;

    if (*text == ':' && is_record(text + 1, 4, 0x00))
        return intel_hex;
    if (*text == 'S' && isdigit((unsigned char)text[1]) && is_record(text + 2, 0, 0xFF))
        return firmware;
    if (scan_text(&(const char *){text}, "libsigrok ") && strstr(text, "\nAcquisition with "))
        return drawn_levels;
    return NULL;
}

/* ---- Programs ---- */

static bool begins_with(const char *line, const char *text)
{
    return strncmp(line, text, strlen(text)) == 0;
}

static bool ends_with(struct span line, const char *text)
{
    return line.length >= strlen(text) &&
           begins_with(line.start + line.length - strlen(text), text);
}

static bool is_sketch_line(const char *line)
{
    return begins_with(line, "void setup(") || begins_with(line, "void loop(") ||
           begins_with(line, "#include <Arduino.h>");
}

static bool is_python_line(const char *line)
{
    struct span all = span_rest_of_line(line);
    if (begins_with(line, "import ")) {
        const char *end = line + strlen("import ");
        end += strspn(end, "abcdefghijklmnopqrstuvwxyzGIOPR0123456789_.,");
        return (at_line_end(end) || end[-1] == ',' || begins_with(end, " as ")) && strchr(end, '(');
    }
    return (begins_with(line, "from ") && span_has(all, " import ") && strchr(line, '(')) ||
           (begins_with(line, "def ") && ends_with(all, ":") && span_has(all, "(")) ||
           (begins_with(line, "#!") && span_has(all, "python"));
}

/* A directive, or a statement that calls something: `lcd.print(x)` or `f(x);`. */
static bool is_code_line(const char *line)
{
    struct span all = span_rest_of_line(line), name;
    if (begins_with(line, "#!/") || begins_with(line, "#include ") || ends_with(all, ");") ||
        ends_with(all, ") {"))
        return true;
    return scan_name(&line, &name) && scan_char(&line, '.') && scan_name(&line, &name) &&
           *line == '(' && ends_with(all, ")");
}

static const char *refusal_of_program(const char *text)
{
    return scan_finds_line(text, is_sketch_line)   ? sketch
           : scan_finds_line(text, is_python_line) ? script
           : scan_finds_line(text, is_code_line)   ? program
                                                   : NULL;
}

static bool writes_literal(const char *text)
{
    while ((text = strstr(text, "write("))) {
        text += strlen("write(");
        if (is_among(*text, "0123456789\"'"))
            return true;
    }
    return false;
}

/* A sketch's arrays are its traffic only if it writes them, and prints nothing besides. Another
 * program's may be if it writes anything, or if they are spelt as bytes are. */
const char *refusal_of_source(const char *text)
{
    bool sends_arrays = strstr(text, "write(") && !strstr(text, ".print") && !writes_literal(text);
    const char *refusal = refusal_of_program(text);
    if (refusal == sketch)
        return sends_arrays ? NULL : sketch;
    if (refusal == program && strstr(text, " main(") && !strcasestr(text, "write"))
        return program;
    bool has_bytes = strstr(text, "write") || strstr(text, "0x") || strstr(text, "\\x") ||
                     strstr(text, "byte") || strstr(text, "b'") || strstr(text, "b\"");
    return !has_bytes && (refusal == script || strstr(text, " main(")) ? refusal : NULL;
}

/* ---- Tables and logs ---- */

/* In prose a blank and a word follow a comma. */
static size_t count_separators(const char *line, char separator)
{
    size_t count = 0;
    for (bool quoted = false; !at_line_end(line); line++) {
        quoted ^= *line == '"';
        count += *line == separator && !quoted &&
                 !(ispunct((unsigned char)separator) && separator != '|' &&
                   (at_line_end(line + 1) || (line[1] == ' ' && isalpha((unsigned char)line[2]))));
    }
    return count;
}

/* Whether the lines that follow, but for a last that may be cut short, have as many cells. */
static bool heads_rows(const char *line, char separator)
{
    size_t columns = 1 + count_separators(line, separator), rows = 1;
    for (line = next_line(line); *line; line = next_line(line)) {
        bool fits = 1 + count_separators(line, separator) == columns;
        if (!fits && *line != '\n' && *line_end(line))
            return false;
        rows += fits;
    }
    /* A tab also moves a display's cursor. */
    return columns >= (separator == '\t' ? 3U : 2U) && rows >= 2 && rows * columns >= 6;
}

/* Cells with a tab or several blanks between them, or those that words would make. */
static size_t count_aligned_cells(const char *line, size_t gap)
{
    size_t count = 0;
    for (size_t blanks = gap; !at_line_end(line); line++) {
        count += blanks >= gap && !isblank((unsigned char)*line);
        blanks = *line == '\t' ? gap : *line == ' ' ? blanks + 1 : 0;
    }
    return count;
}

static bool has_digit(const char *line)
{
    return isdigit((unsigned char)line[strcspn(line, "0123456789\n")]);
}

/* Text for a display is set out in columns too, but it has no row of titles above its figures, and
 * no more rows than the glass. */
static bool is_aligned_table(const char *text)
{
    enum { FEWEST_COLUMNS = 3, MOST_ROWS_OF_A_GLASS = 8 };
    size_t titles = has_digit(text) ? 0 : count_aligned_cells(text, 2);
    size_t lines = 0, rows = 0, fitting = 0;
    for (const char *line = next_line(text); *line; line = next_line(line)) {
        size_t words = count_aligned_cells(line, 1);
        bool is_row = has_digit(line) && count_aligned_cells(line, 2) > 1;
        lines += isalnum((unsigned char)line[strspn(line, " \t-=+|")]) != 0;
        rows += is_row && words >= FEWEST_COLUMNS;
        fitting += is_row && words >= titles;
    }
    return (titles >= FEWEST_COLUMNS && fitting >= 2 && fitting + 1 >= lines) ||
           (rows > MOST_ROWS_OF_A_GLASS && 4 * rows >= 3 * lines);
}

static bool is_table(const char *text)
{
    while (*text == '#' || *text == ';' || *text == '\n')
        text = next_line(text);
    return heads_rows(text, ',') || heads_rows(text, ';') || heads_rows(text, '\t') ||
           heads_rows(text, '|') || is_aligned_table(text);
}

/* Rows of a rising time and some levels, with no titles. */
static bool is_bare_levels(const char *line)
{
    size_t rows = 0;
    for (uint64_t time, last = 0; *line; line = next_line(line), last = time) {
        if (!scan_number(&line, 10, &time) || (rows++ && time <= last) || at_line_end(line))
            return false;
        for (; !at_line_end(line); line++)
            if (!strchr(",; \t", *line) && (digit_value(*line) > 1 || !at_word_end(line + 1)))
                return false;
    }
    return rows >= 4;
}

/* An analyser's export with no channel chosen: one column of times. Without a title each needs
 * three decimals, so that a list of prices is not taken for one. */
static bool is_times_alone(const char *line)
{
    struct span title = span_rest_of_line(line);
    bool has_title =
        span_is(title, "Time [s]") || span_is(title, "Time[s]") || span_is(title, "Time(s)");
    size_t rows = 0;
    for (line = has_title ? next_line(line) : line; *line; line = next_line(line), rows++) {
        line += strspn(line, "-0123456789");
        size_t decimals = scan_char(&line, '.') ? count_digits(line, 10) : 0;
        if (!at_line_end(line + decimals) || (!has_title && decimals < 3))
            return false;
    }
    return has_title || rows >= 3;
}

/* More figures than a display would be given without words to explain them. */
static bool is_mostly_numbers(const char *at)
{
    size_t words = 0, figures = 0;
    for (struct span word; *at;) {
        if (!scan_name(&at, &word)) {
            at++;
            continue;
        }
        words++;
        figures += isdigit((unsigned char)*word.start) ||
                   (word.length == 2 && count_digits(word.start, 16) == 2);
    }
    return figures >= 16 && 4 * figures >= 3 * words;
}

const char *refusal_of_numbers(const char *text)
{
    const char *at = text;
    struct span title;
    scan_char(&at, '"');
    bool has_titles = isalpha((unsigned char)*at) && !log_prefix_scan(&at).direction &&
                      scan_name(&at, &title) && count_digits(title.start, 16) + 1 < title.length;
    return (has_titles && is_table(text)) || is_bare_levels(text) ? table : NULL;
}

static bool is_log_line(const char *line)
{
    static const char *const levels[] = {"INFO", "DEBUG", "TRACE", "WARN", NULL};
    const char *at = line;
    struct log_prefix prefix = log_prefix_scan(&at);
    if (prefix.has_time || (prefix.direction && !prefix.is_arrow))
        return !at_line_end(at);
    size_t digits = count_digits(line, 10); /* seconds since 1970, or ESP-IDF's "I (312) tag: " */
    if ((digits == strlen("1900000000") && line[digits] == '.') ||
        (is_among(*line, "EWIDV") && begins_with(line + 1, " (") &&
         span_has(span_rest_of_line(line), ": ")))
        return true;
    at = line + strnlen(line, strlen("Jun 30 ")); /* syslog's "Jun 30 08:00:00 host program: " */
    if (at < line_end(line) && scan_clock(&at, &(int64_t){0}))
        return span_has(span_rest_of_line(at), ": ");
    at = line;
    bool bracketed = scan_char(&at, '[');
    scan_blanks(&at);
    struct span word;
    if (bracketed && scan_decimal(&at, VFD_SECOND, &(int64_t){0}))
        return *at == ']' && memchr(line, '.', (size_t)(at - line));
    return scan_name(&at, &word) && span_is_among(word, levels) && isupper((unsigned char)at[-1]);
}

static bool is_monitor_line(const char *line)
{
    scan_char(&line, '"'); /* a spreadsheet has saved it */
    struct log_prefix prefix = log_prefix_scan(&line);
    return prefix.is_event || (prefix.has_time && prefix.direction);
}

const char *refusal_of_strings(const char *text)
{
    return *text == '"' && scan_finds_line(text, is_monitor_line) ? quoted_log : NULL;
}

static bool is_log(const char *text)
{
    size_t lines = 0, logged = 0;
    for (const char *line = text; *line; line = next_line(line)) {
        lines += *line != '\n';
        logged += is_log_line(line);
    }
    return (logged >= 2 && 2 * logged >= lines) || scan_finds_line(text, is_monitor_line);
}

static bool is_json(const char *text)
{
    const char *first = text + strspn(text, "[{ \t\n");
    return *first == '"' && memchr(text, '{', (size_t)(first - text)) && strstr(first, "\":");
}

const char *refusal_of_text(const char *path, const char *text)
{
    const char *refusal = is_times_alone(text) ? times_alone : refusal_of_program(text);
    return refusal          ? refusal
           : is_json(text)  ? document
           : is_log(text)   ? text_log
           : is_table(text) ? table
           : is_mostly_numbers(text)
               ? numbers
               : refusal_of_name(path, text_extensions, COUNT(text_extensions));
}
