/* The layout and the digits are those of cJSON_Print(), since users have stored its output. */
#include "formats/json_writer.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void put_quoted(struct writer *out, const char *text)
{
    static const char escaped[] = "\"\\\b\f\n\r\t", letters[] = "\"\\bfnrt";
    writer_putc(out, '"');
    for (; *text; text++) {
        const char *found = strchr(escaped, *text);
        if (found)
            writer_printf(out, "\\%c", letters[found - escaped]);
        else if ((uint8_t)*text < ' ')
            writer_printf(out, "\\u%04x", (unsigned)*text);
        else
            writer_putc(out, *text);
    }
    writer_putc(out, '"');
}

static void break_line(const struct json *json)
{
    for (int i = 0; json->indented && i <= json->depth; i++)
        writer_putc(json->out, i ? '\t' : '\n');
}

static void begin_value(struct json *json, const char *key)
{
    if (json->after_value)
        writer_puts(json->out, json->indented && !key ? ", " : ",");
    json->after_value = true;
    if (key) {
        break_line(json);
        put_quoted(json->out, key);
        writer_puts(json->out, json->indented ? ":\t" : ":");
    }
}

static void put_literal(struct json *json, const char *key, const char *text)
{
    begin_value(json, key);
    writer_puts(json->out, text);
}

void json_open(struct json *json, const char *key, char bracket)
{
    put_literal(json, key, (char[]){bracket, '\0'});
    json->depth++;
    json->after_value = false;
}

void json_close(struct json *json, char bracket)
{
    json->depth--;
    json->after_value = true;
    if (bracket == '}')
        break_line(json);
    writer_putc(json->out, bracket);
    if (json->depth == 0)
        break_line(json);
}

void json_string(struct json *json, const char *key, const char *text)
{
    put_literal(json, key, text ? "" : "null");
    if (text)
        put_quoted(json->out, text);
}

void json_number(struct json *json, const char *key, double number)
{
    char text[32];
    snprintf(text, sizeof text, "%.15g", number);
    if (fabs(strtod(text, NULL) - number) > fabs(number) * DBL_EPSILON)
        snprintf(text, sizeof text, "%.17g", number);
    char *comma = strchr(text, ','); /* a Python script may have set a locale */
    if (comma)
        *comma = '.';
    put_literal(json, key, text);
}

void json_bool(struct json *json, const char *key, bool value)
{
    put_literal(json, key, value ? "true" : "false");
}

void json_bytes(struct json *json, const char *key, const uint8_t *bytes, size_t count)
{
    json_open(json, key, '[');
    for (size_t i = 0; i < count; i++)
        json_number(json, NULL, bytes[i]);
    json_close(json, ']');
}
