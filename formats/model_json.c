/* The JSON syntax of model files. Their rules are in model_file.c. */
#include <stdlib.h>

#include "formats/json.h"
#include "formats/model_file.h"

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

cJSON *model_file_value(const vfd_property *property)
{
    if (property->type == VFD_FLAG)
        return cJSON_CreateBool(property->value != 0);
    return cJSON_CreateNumber((double)property->value);
}

cJSON *model_file_of(const vfd *module)
{
    struct json file = {cJSON_CreateObject(), &(bool){true}};
    json_add(file, "format", cJSON_CreateNumber(MODEL_FILE_FORMAT));
    json_add(file, "name", cJSON_CreateString(vfd_get_info(module)->name));
    json_add(file, "base", cJSON_CreateString(vfd_get_info(module)->base));

    struct properties properties;
    properties_of_module(module, &properties);
    for (size_t i = 0; i < properties.count; i++)
        json_add(file, properties.items[i].key, model_file_value(&properties.items[i]));
    return json_finish(file);
}
