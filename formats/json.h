/* What cJSON leaves to its caller: syntax errors with a place, and one check for memory at the end
 * of building a tree instead of one at each step. */
#ifndef FORMATS_JSON_H
#define FORMATS_JSON_H

#include "util/error.h"
#include "util/writer.h"
#include <cJSON.h>

/* Returns a tree for cJSON_Delete(). `name` is the file's, for messages. */
cJSON *json_parse(const char *text, size_t length, const char *name, struct error *error);

/* A place in a tree. All the places of one tree share `whole`, which starts as true. */
struct json {
    cJSON *node;
    bool *whole;
};

/* Adds an item, which may be NULL, to an object or, with no key, an array. Returns its place. */
struct json json_add(struct json to, const char *key, cJSON *item);

/* The tree, for cJSON_Delete(); NULL if any of it is missing. */
cJSON *json_finish(struct json root);

/* Writes a tree, indented, and deletes it. NULL is taken to mean that memory ran out. */
bool json_write(cJSON *tree, struct writer *out, struct error *error);

#endif
