#include "frontends/sketch/compiler_errors.h"

#include <stdio.h>
#include <string.h>

#include "util/path.h"
#include "util/utf8.h"

enum { MAX_LINES = 60 };

static struct path line_at(const char *text)
{
    return path_of("%.*s", (int)strcspn(text, "\n"), text);
}

static const char *next_line(const char *line)
{
    line += strcspn(line, "\n");
    return line + (*line != '\0');
}

/* The linker's errors do not have the word, but end with a line that does. */
static struct path first_error(const char *messages)
{
    for (const char *at = messages; *at; at = next_line(at)) {
        struct path line = line_at(at);
        if (strstr(line.text, "error: ") || strstr(line.text, ": undefined reference") ||
            strstr(line.text, ": multiple definition"))
            return line;
    }
    return line_at(messages);
}

struct path compiler_errors_name(const char *messages)
{
    struct path line = first_error(messages), name;
    const char *error = strstr(line.text, "error: ");
    char quote;
    if (!error || sscanf(error, "%*[^']'%127[A-Za-z0-9_]%c", name.text, &quote) != 2 ||
        quote != '\'')
        name.text[0] = '\0';
    return name;
}

static bool is_noise(const char *line, const char *cache)
{
    bool is_trail = strstr(line, "In file included from ") || strstr(line, "    from ") ||
                    strstr(line, ": in function `");
    return (is_trail && strstr(line, cache)) || strncmp(line, "collect2:", 9) == 0 ||
           strncmp(line, "compilation terminated", 22) == 0;
}

/* With one line, the summary says all. */
void compiler_errors_print(const char *messages, const char *cache, struct writer *out)
{
    char shown[4 * sizeof(struct path)];
    int count = 0;
    for (const char *at = messages; *next_line(messages) && *at && count < MAX_LINES;
         at = next_line(at)) {
        struct path line = line_at(at);
        if (is_noise(line.text, cache))
            continue;
        writer_printf(out, "%s\n",
                      utf8_printable(line.text, strlen(line.text), shown, sizeof shown));
        count++;
    }
}

static bool find_missing_header(const char *line, char header[256])
{
    const char *error = strstr(line, "fatal error: ");
    int used = 0;
    return error &&
           ((sscanf(error, "fatal error: %255[^:]: No such%n", header, &used) == 1 && used) ||
            (sscanf(error, "fatal error: '%255[^']' file not%n", header, &used) == 1 && used));
}

bool compiler_errors_explain(const char *messages, const struct project *project,
                             struct error *error)
{
    struct path line = first_error(messages);
    struct path file = path_of("%.*s", (int)strcspn(line.text, ":"), line.text);
    const char *brief =
        line.text + (line.text[0] == '/' ? path_base_name(file.text) - file.text : 0);
    char header[256];
    if (!find_missing_header(line.text, header))
        return error_set(error, "cannot build: %s%s", brief,
                         strstr(messages, "_vect)") || strstr(messages, "'TCCR")
                             ? ". For an AVR's timers and interrupt vectors, use `vfdemu avr`"
                             : "");
    return error_set(error,
                     "cannot build: %.*s: no library has %s. Give its library's directory with "
                     "--library, or %s. If it is part of a chip's core, as a web server or a file "
                     "system is, put its uses within #ifndef VFDEMU, or give --library a stand-in",
                     (int)(strstr(brief, "fatal error: ") - brief) - 2, brief, header,
                     project->is_platformio ? "fetch it with `pio pkg install`"
                                            : "install it with the IDE's Library Manager");
}
