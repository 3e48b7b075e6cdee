/* Modules as JSON, and what cJSON leaves to its caller: syntax errors with a position, and one
 * check for memory when a tree is built. Only files that WebAssembly builds leave out include this.
 */
#ifndef FORMATS_JSON_H
#define FORMATS_JSON_H

#include <cJSON.h>

#include "util/error.h"
#include "util/writer.h"
#include "vfdemu.h"

/* Returns a tree for cJSON_Delete(). `name` is the file's, for messages. */
cJSON *json_parse(const char *text, size_t length, const char *name, struct error *error);

/* A node of a tree. All the nodes of one tree share `whole`, which starts as true. */
struct json {
    cJSON *node;
    bool *whole;
};

/* Adds an item, which may be NULL, to an object or, with no key, an array. Returns its node. */
struct json json_add(struct json to, const char *key, cJSON *item);

/* The tree, for cJSON_Delete(); NULL if any of it is missing. */
cJSON *json_finish(struct json root);

/* Writes a tree, indented, and deletes it. NULL is taken to mean that memory ran out. */
bool json_write(cJSON *tree, struct writer *out, struct error *error);

/* Each returns a tree for cJSON_Delete(), or NULL if memory has run out. */
cJSON *json_of_state(const vfd *module);
cJSON *json_of_diagnostic(const vfd_diagnostic *diagnostic);
cJSON *json_of_model(const vfd *module);
cJSON *json_of_property(const vfd_property *property);

#endif
