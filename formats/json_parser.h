/* cJSON's parser, with syntax errors that give a position. The page's build leaves it out. */
#ifndef FORMATS_JSON_PARSER_H
#define FORMATS_JSON_PARSER_H

#include <cJSON.h>

#include "util/error.h"

/* Returns a tree for cJSON_Delete(). `name` is the file's, for messages. */
cJSON *json_parse(const char *text, size_t length, const char *name, struct error *error);

#endif
