#include "app/demo/demo.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { TYPING_MS = 45, CLOCKED_BYTES_A_SECOND = 5000 };

void script_send(struct script *script, const uint8_t *bytes, size_t count)
{
    struct trace_event event = {.kind = TRACE_BYTES, .bytes = bytes, .count = count};
    vfd_writer_write(&script->writer, &event);
    script->sent += count;
}

void script_print(struct script *script, const char *format, ...)
{
    char text[128];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    script_send(script, (const uint8_t *)text, strlen(text));
}

void script_type(struct script *script, const char *text)
{
    for (; *text; text++) {
        SCRIPT_SEND(script, (uint8_t)*text);
        script_pause(script, TYPING_MS);
    }
}

void script_columns(struct script *script, const struct frame *picture, int left, int count)
{
    for (int x = left; x < left + count; x++) {
        unsigned dots = 0;
        for (int y = 0; y < picture->height; y++) {
            dots = dots << 1 | picture->dots[y * picture->width + x];
            if (y % 8 == 7)
                SCRIPT_SEND(script, (uint8_t)dots);
        }
    }
}

void script_pause(struct script *script, int milliseconds)
{
    struct trace_event event = {.kind = TRACE_PAUSE, .time = (vfd_time)milliseconds * VFD_MS};
    vfd_writer_write(&script->writer, &event);
    script->sent = 0;
}

void script_end_frame(struct script *script, int milliseconds)
{
    const vfd_info *info = script->info;
    size_t rate = info->link == VFD_LINK_ASYNC ? info->baud / 10 : CLOCKED_BYTES_A_SECOND;
    int taken = (int)(script->sent * 1000 / rate);
    script_pause(script, taken < milliseconds ? milliseconds - taken : 0);
}

char *demo_write_tour(const vfd_info *info)
{
    struct script script = {.info = info, .writer.stream = &(struct writer){0}};
    bool written = (strcmp(info->command_set, "gu7806") == 0 ? tour_gu7806 : tour_gu7000)(&script);
    vfd_writer_end_line(&script.writer);
    char *text = writer_take(script.writer.stream, NULL);
    if (written)
        return text;
    free(text);
    return NULL;
}
