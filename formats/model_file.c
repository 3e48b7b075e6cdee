#include "formats/model_file.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "formats/json.h"
#include "util/suggest.h"
#include "util/utf8.h"

enum { MODEL_FORMAT = 1 };

/* The keys that are no property. */
static const char *const own_keys[] = {"format", "name", "base", "comment", NULL};

struct reader {
    struct model_file *model;
    struct properties properties; /* the base model's */
    struct error *why;
};

void properties_of_module(const vfd *module, struct properties *properties)
{
    size_t count = vfd_get_properties(module, properties->items, MODEL_MAX_PROPERTIES);
    properties->count = count < MODEL_MAX_PROPERTIES ? count : MODEL_MAX_PROPERTIES;
}

static bool properties_of_model(const char *name, struct properties *properties,
                                char message[VFD_MESSAGE_SIZE])
{
    vfd *module = vfd_create(&(vfd_config){.model = name}, message);
    if (!module)
        return false;
    properties_of_module(module, properties);
    vfd_destroy(module);
    return true;
}

void model_file_configure(const struct model_file *model, vfd_config *config)
{
    config->model = model->base;
    config->name = model->name;
    config->overrides = model->overrides;
    config->override_count = model->override_count;
}

/* A name goes into messages and JSON as it is, so it must be printable already. */
static bool set_name(char name[VFD_NAME_SIZE], const char *text, size_t length)
{
    utf8_printable(text, length, name, VFD_NAME_SIZE);
    return length > 0 && strlen(name) == length && memcmp(name, text, length) == 0;
}

static void name_after_file(struct model_file *model, const char *path)
{
    const char *slash = strrchr(path, '/'), *stem = slash ? slash + 1 : path;
    const char *dot = strrchr(stem, '.');
    if (!dot || !set_name(model->name, stem, (size_t)(dot - stem)))
        snprintf(model->name, sizeof model->name, "custom");
}

static bool read_name(const cJSON *item, char name[VFD_NAME_SIZE], struct error *why)
{
    const char *text = cJSON_GetStringValue(item);
    if (text && set_name(name, text, strlen(text)))
        return true;
    return error_set(why, "\"%s\" must be a string of 1 to %d bytes, with no control characters",
                     item->string, VFD_NAME_SIZE - 1);
}

static bool read_base(struct reader *reader, const cJSON *base)
{
    if (!base)
        return error_set(reader->why,
                         "\"base\" is missing: it names the built-in model to start from, "
                         "as in \"base\": \"nagp1250ab\"");
    if (!read_name(base, reader->model->base, reader->why))
        return false;

    char message[VFD_MESSAGE_SIZE];
    return properties_of_model(reader->model->base, &reader->properties, message) ||
           error_set(reader->why, "\"base\": %s", message);
}

static bool read_own_keys(struct reader *reader, const cJSON *root)
{
    const cJSON *format = cJSON_GetObjectItem(root, "format");
    if (format && cJSON_GetNumberValue(format) != MODEL_FORMAT)
        return error_set(reader->why,
                         "\"format\" must be the number %d; a later one needs a later vfdemu",
                         MODEL_FORMAT);
    const cJSON *name = cJSON_GetObjectItem(root, "name");
    return (!name || read_name(name, reader->model->name, reader->why)) &&
           read_base(reader, cJSON_GetObjectItem(root, "base"));
}

static bool read_value(const vfd_property *property, const cJSON *item, int64_t *value,
                       struct error *why)
{
    if (property->type == VFD_FLAG) {
        *value = cJSON_IsTrue(item);
        return cJSON_IsBool(item) || error_set(why, "\"%s\" must be true or false", property->key);
    }
    if (property->type == VFD_WORD) {
        char choices[256];
        *value = cJSON_IsString(item) ? suggest_find(property->words, item->valuestring) : -1;
        return *value >= 0 || error_set(why, "\"%s\" must be one of the strings %s", property->key,
                                        suggest_choices(property->words, choices, sizeof choices));
    }
    double number = cJSON_GetNumberValue(item);
    if (number != floor(number) || number < (double)property->min || number > (double)property->max)
        return error_set(why, "\"%s\" must be a whole number from %" PRId64 " to %" PRId64,
                         property->key, property->min, property->max);
    *value = (int64_t)number;
    return true;
}

static const vfd_property *find_property(const struct properties *properties, const char *key)
{
    for (size_t i = 0; i < properties->count; i++)
        if (strcmp(properties->items[i].key, key) == 0)
            return &properties->items[i];
    return NULL;
}

/* The first built-in model that has this property, or NULL. */
static const char *model_with_key(const char *key)
{
    struct properties properties;
    for (size_t i = 0; vfd_model_name(i); i++)
        if (properties_of_model(vfd_model_name(i), &properties, NULL) &&
            find_property(&properties, key))
            return vfd_model_name(i);
    return NULL;
}

static bool refuse_key(const struct reader *reader, const char *key)
{
    const char *other = model_with_key(key);
    if (other)
        return error_set(reader->why, "\"%s\" does not apply to %s; it needs a base such as %s",
                         key, reader->model->base, other);

    struct suggestion spelling = {.typed = key};
    for (size_t i = 0; i < reader->properties.count; i++)
        suggest_offer(&spelling, reader->properties.items[i].key);
    for (size_t i = 0; own_keys[i]; i++)
        suggest_offer(&spelling, own_keys[i]);
    if (spelling.nearest)
        return error_set(reader->why, "unknown key \"%.80s\"; did you mean \"%s\"?", key,
                         spelling.nearest);
    return error_set(reader->why, "unknown key \"%.80s\"; `vfdemu models %s` lists the keys", key,
                     reader->model->base);
}

static bool read_override(struct reader *reader, const cJSON *item)
{
    const vfd_property *property = find_property(&reader->properties, item->string);
    if (!property)
        return refuse_key(reader, item->string);
    vfd_override *override = &reader->model->overrides[reader->model->override_count++];
    override->key = property->key;
    return read_value(property, item, &override->value, reader->why);
}

/* As no key may come twice, there is room for every override. */
static bool read_overrides(struct reader *reader, const cJSON *root)
{
    const cJSON *item;
    cJSON_ArrayForEach (item, root) {
        if (cJSON_GetObjectItem(root, item->string) != item)
            return error_set(reader->why, "\"%.80s\" is given twice; keep one", item->string);
        if (suggest_find(own_keys, item->string) < 0 && !read_override(reader, item))
            return false;
    }
    return true;
}

/* Values that are each in range may still be at odds, which only the library can tell. */
static bool is_possible(const struct model_file *model, struct error *why)
{
    char message[VFD_MESSAGE_SIZE];
    vfd_config config = {0};
    model_file_configure(model, &config);
    vfd *module = vfd_create(&config, message);
    if (!module)
        return error_set(why, "%s", message);
    vfd_destroy(module);
    return true;
}

static bool read_tree(const cJSON *root, struct model_file *model, struct error *why)
{
    if (!cJSON_IsObject(root))
        return error_set(why,
                         "a model file is one JSON object; `vfdemu models NAME --json` prints one");
    struct reader reader = {.model = model, .why = why};
    return read_own_keys(&reader, root) && read_overrides(&reader, root) && is_possible(model, why);
}

bool model_file_parse(const char *text, size_t length, const char *path, struct model_file *model,
                      struct error *error)
{
    cJSON *root = json_parse(text, length, path, error);
    if (!root)
        return false;
    *model = (struct model_file){0};
    name_after_file(model, path);
    struct error why;
    bool read = read_tree(root, model, &why) || error_set(error, "%s: %s", path, why.message);
    cJSON_Delete(root);
    return read;
}

bool model_file_read(const char *path, struct model_file *model, struct error *error)
{
    FILE *in = fopen(path, "rb");
    char *text = in ? malloc(MODEL_FILE_MAX_SIZE + 1) : NULL;
    size_t length = text ? fread(text, 1, MODEL_FILE_MAX_SIZE + 1, in) : 0;
    bool read;
    if (!text || ferror(in))
        read = error_set_errno(error, "cannot read the model file %s", path);
    else if (length > MODEL_FILE_MAX_SIZE)
        read = error_set(error, "%s: a model file can be at most 1 MiB", path);
    else
        read = model_file_parse(text, length, path, model, error);
    free(text);
    if (in)
        fclose(in);
    return read;
}

cJSON *model_file_value(const vfd_property *property)
{
    if (property->type == VFD_FLAG)
        return cJSON_CreateBool(property->value != 0);
    if (property->type == VFD_WORD)
        return cJSON_CreateString(property->words[property->value]);
    return cJSON_CreateNumber((double)property->value);
}

cJSON *model_file_of(const vfd *module)
{
    struct json file = {cJSON_CreateObject(), &(bool){true}};
    json_add(file, "format", cJSON_CreateNumber(MODEL_FORMAT));
    json_add(file, "name", cJSON_CreateString(vfd_get_info(module)->name));
    json_add(file, "base", cJSON_CreateString(vfd_get_info(module)->base));

    struct properties properties;
    properties_of_module(module, &properties);
    for (size_t i = 0; i < properties.count; i++)
        json_add(file, properties.items[i].key, model_file_value(&properties.items[i]));
    return json_finish(file);
}
