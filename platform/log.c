#include "platform/log.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "util/utf8.h"

void log_message(const char *format, ...)
{
    char text[4096], shown[4 * sizeof text];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);

    fflush(stdout);
    const char *prefix = "vfdemu: ";
    for (char *rest = text, *line; (line = strsep(&rest, "\n")); prefix = "")
        fprintf(stderr, "%s%s\n", prefix, utf8_printable(line, strlen(line), shown, sizeof shown));
}

void log_path(const char *prefix, const char *path)
{
    char text[1024];
    utf8_printable(path, strlen(path), text, sizeof text);
    const char *quote = strpbrk(text, " &;()<>|*?#") ? "'" : "";
    fflush(stdout);
    fprintf(stderr, "%s%s%s%s\n", prefix, quote, text, quote);
}
