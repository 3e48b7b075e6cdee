/* Writes the JSON in which the page gets its answers. The program has cJSON for this. */
#include <stdlib.h>

#include "frontends/web/c/bridge.h"

static struct writer reply;

static void put_quoted(const char *text)
{
    writer_putc(&reply, '"');
    for (; *text; text++) {
        if ((uint8_t)*text < ' ' || *text == '"' || *text == '\\')
            writer_printf(&reply, "\\u%04x", *text);
        else
            writer_putc(&reply, *text);
    }
    writer_putc(&reply, '"');
}

static void begin_value(const char *key)
{
    if (reply.size && reply.bytes[reply.size - 1] != '[' && reply.bytes[reply.size - 1] != '{')
        writer_putc(&reply, ',');
    if (key) {
        put_quoted(key);
        writer_putc(&reply, ':');
    }
}

void reply_open(const char *key, char bracket)
{
    begin_value(key);
    writer_putc(&reply, bracket);
}

void reply_close(char bracket)
{
    writer_putc(&reply, bracket);
}

void reply_string(const char *key, const char *text)
{
    begin_value(key);
    put_quoted(text ? text : "");
}

void reply_number(const char *key, double number)
{
    begin_value(key);
    writer_printf(&reply, "%.17g", number);
}

void reply_flag(const char *key, bool flag)
{
    begin_value(key);
    writer_puts(&reply, flag ? "true" : "false");
}

const char *reply_end(char bracket)
{
    static char *text;
    reply_close(bracket);
    free(text);
    text = writer_take(&reply, NULL);
    return error_if_null(text, &web_error);
}
