#include "formats/json.h"

#include <ctype.h>
#include <string.h>

static void refuse_syntax(const char *text, const char *fault, const char *name,
                          struct error *error)
{
    size_t line = 1, column = 1;
    for (; text < fault; text++) {
        line += *text == '\n';
        column = *text == '\n' ? 1 : column + 1;
    }
    error_set(error,
              "%s:%zu:%zu: this is not JSON; look near here for a missing or extra comma, quote or "
              "brace, or a comment",
              name, line, column);
}

cJSON *json_parse(const char *text, size_t length, const char *name, struct error *error)
{
    if (memchr(text, 0, length)) {
        error_set(error, "%s: this is UTF-16, or not text; save it as UTF-8", name);
        return NULL;
    }
    const char *end = text;
    cJSON *tree = cJSON_ParseWithLengthOpts(text, length, &end, false);
    while (tree && end < text + length && isspace((unsigned char)*end))
        end++;
    if (tree && end == text + length)
        return tree;
    cJSON_Delete(tree);
    refuse_syntax(text, end, name, error);
    return NULL;
}

struct json json_add(struct json to, const char *key, cJSON *item)
{
    if (key ? cJSON_AddItemToObject(to.node, key, item) : cJSON_AddItemToArray(to.node, item))
        return (struct json){item, to.whole};
    cJSON_Delete(item);
    *to.whole = false;
    return (struct json){NULL, to.whole};
}

cJSON *json_finish(struct json root)
{
    if (*root.whole)
        return root.node;
    cJSON_Delete(root.node);
    return NULL;
}

bool json_write(cJSON *tree, struct writer *out, struct error *error)
{
    char *text = cJSON_Print(tree);
    cJSON_Delete(tree);
    if (!text)
        return error_set(error, "out of memory");
    writer_printf(out, "%s\n", text);
    cJSON_free(text);
    return true;
}
