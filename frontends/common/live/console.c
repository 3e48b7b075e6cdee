#include "frontends/common/live/console.h"

#include <stdio.h>

#include "platform/input.h"
#include "util/utf8.h"

static void show(struct console *console, const char *ending)
{
    char shown[4 * sizeof console->line + 8];
    fprintf(stderr, "%s%s", utf8_printable(console->line, console->length, shown, sizeof shown),
            ending);
    console->length = 0;
    console->line_is_open = *ending != '\n';
}

void console_write(struct console *console, uint8_t byte)
{
    bool ends_crlf = byte == '\n' && console->previous == '\r';
    console->previous = byte;
    if (!console->shows || ends_crlf)
        return;
    if (byte == '\r' || byte == '\n' || byte == '\t')
        show(console, byte == '\t' ? "\t" : "\n");
    else
        console->line[console->length++] = (char)byte;
    if (console->length == sizeof console->line)
        show(console, "");
    console->has_written = true;
}

void console_monitor(void *console, uint8_t byte)
{
    console_write(console, byte);
}

size_t console_waiting(struct console *console)
{
    console->is_wanted = true;
    return console->count - console->taken;
}

int console_read(struct console *console)
{
    return console_waiting(console) ? console->input[console->taken++] : -1;
}

void console_serve(struct console *console)
{
    if (console->length && !console->has_written)
        show(console, "");
    console->has_written = false;
    if (!console->reads || !console->is_wanted || console_waiting(console))
        return;
    ptrdiff_t count = input_poll_standard(console->input, sizeof console->input);
    console->reads = count >= 0;
    console->taken = 0;
    console->count = count > 0 ? (size_t)count : 0;
}

void console_end(struct console *console)
{
    if (console->length || console->line_is_open)
        show(console, "\n");
}
