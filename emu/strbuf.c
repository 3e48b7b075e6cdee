#include "emu/strbuf.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

bool say(struct phrase *phrase, const char *format, ...)
{
    char *end = phrase->text + phrase->length;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(end, sizeof phrase->text - phrase->length, format, arguments);
    va_end(arguments);
    phrase->length += strlen(end);
    return false;
}

void say_item(struct phrase *phrase, size_t start, const char *item)
{
    say(phrase, "%s%s", phrase->length > start ? ", " : "", item);
}

void say_bytes(struct phrase *phrase, const uint8_t *bytes, size_t count)
{
    for (size_t i = 0; i < count; i++)
        say(phrase, "%s%02X", i ? " " : "", bytes[i]);
}

/* In whole numbers, because %f would follow the locale of the program that embeds us. */
void say_time(struct phrase *phrase, vfd_time time)
{
    static const char *const units[] = {"ns", "us", "ms", "s"};
    int unit = 0;
    vfd_time scale = 1;
    for (; unit < 3 && time >= scale * 1000; unit++)
        scale *= 1000;

    int hundredths = (int)(time % scale * 100 / scale);
    say(phrase, "%llu", (unsigned long long)(time / scale));
    if (hundredths % 10)
        say(phrase, ".%02d", hundredths);
    else if (hundredths)
        say(phrase, ".%d", hundredths / 10);
    say(phrase, " %s", units[unit]);
}
