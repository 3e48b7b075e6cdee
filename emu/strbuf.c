#include "emu/strbuf.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

void vfd_strbuf_add_text(struct strbuf *out, const char *text)
{
    size_t length = out->length;
    while (*text && length + 1 < sizeof out->text)
        out->text[length++] = *text++;
    out->text[out->length = length] = '\0';
}

bool vfd_strbuf_add(struct strbuf *out, const char *format, ...)
{
    char *end = out->text + out->length;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(end, sizeof out->text - out->length, format, arguments);
    va_end(arguments);
    out->length += strlen(end);
    return false;
}

void vfd_strbuf_add_item(struct strbuf *out, size_t start, const char *item)
{
    vfd_strbuf_add_text(out, out->length > start ? ", " : "");
    vfd_strbuf_add_text(out, item);
}

struct strbuf vfd_strbuf_hex(const uint8_t *bytes, size_t count)
{
    struct strbuf out = {0};
    for (size_t i = 0; i < count; i++)
        vfd_strbuf_add(&out, "%s%02X", i ? " " : "", bytes[i]);
    return out;
}

/* In whole numbers, because %f would follow the locale of the program that embeds us. */
struct strbuf vfd_strbuf_time(vfd_time time)
{
    struct strbuf out = {0};
    static const char *const units[] = {"ns", "us", "ms", "s"};
    int unit = 0;
    vfd_time scale = 1;
    for (; unit < 3 && time >= scale * 1000; unit++)
        scale *= 1000;

    int hundredths = (int)(time % scale * 100 / scale);
    vfd_strbuf_add(&out, "%llu", (unsigned long long)(time / scale));
    if (hundredths % 10)
        vfd_strbuf_add(&out, ".%02d", hundredths);
    else if (hundredths)
        vfd_strbuf_add(&out, ".%d", hundredths / 10);
    vfd_strbuf_add(&out, " %s", units[unit]);
    return out;
}
