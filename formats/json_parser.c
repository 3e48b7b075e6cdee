#include "formats/json_parser.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "formats/model_file.h"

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

/* ---- Model files, whose rules are in model_file.c ---- */

static struct model_member member_of(const cJSON *item)
{
    struct model_member member = {.key = item->string};
    if (cJSON_IsString(item)) {
        member.type = MEMBER_STRING;
        member.string = item->valuestring;
    } else if (cJSON_IsNumber(item)) {
        member.type = MEMBER_NUMBER;
        member.number = item->valuedouble;
    } else if (cJSON_IsBool(item)) {
        member.type = MEMBER_BOOLEAN;
        member.number = cJSON_IsTrue(item);
    }
    return member;
}

static bool read_tree(const cJSON *root, const char *path, struct model_file *model,
                      struct error *error)
{
    if (!cJSON_IsObject(root))
        return model_file_from_members(NULL, 0, path, model, error);
    struct model_member *members = calloc((size_t)cJSON_GetArraySize(root) + 1, sizeof *members);
    if (!members)
        return error_set(error, "out of memory");
    size_t count = 0;
    for (const cJSON *item = root->child; item; item = item->next)
        members[count++] = member_of(item);
    bool read = model_file_from_members(members, count, path, model, error);
    free(members);
    return read;
}

bool model_file_parse(const char *text, size_t length, const char *path, struct model_file *model,
                      struct error *error)
{
    cJSON *root = json_parse(text, length, path, error);
    bool read = root && read_tree(root, path, model, error);
    cJSON_Delete(root);
    return read;
}
