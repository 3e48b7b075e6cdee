/* Writes JSON value by value, with no tree. A value's `key` is NULL in an array and at the top. */
#ifndef FORMATS_JSON_WRITER_H
#define FORMATS_JSON_WRITER_H

#include <stdint.h>

#include "util/writer.h"

struct json {
    struct writer *out;
    bool indented; /* each member has a line, and the text ends with a newline */

    int depth;
    bool after_value;
};

/* The brackets are { and }, or [ and ]. */
void json_open(struct json *json, const char *key, char bracket);
void json_close(struct json *json, char bracket);

/* A `text` of NULL is written as null. */
void json_string(struct json *json, const char *key, const char *text);
void json_number(struct json *json, const char *key, double number);
void json_bool(struct json *json, const char *key, bool value);

/* An array of numbers. */
void json_bytes(struct json *json, const char *key, const uint8_t *bytes, size_t count);

#endif
