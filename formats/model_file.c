#include "formats/model_file.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "util/path.h"
#include "util/suggest.h"
#include "util/utf8.h"

/* The keys that are not properties. */
static const char *const own_keys[] = {"format", "name", "base", "comment", NULL};

struct reader {
    const struct model_member *members;
    size_t count;
    struct model_file *model;
    struct model_properties properties; /* the base model's */
    struct error *why;
};

void model_file_properties(const vfd *module, struct model_properties *properties)
{
    size_t count = vfd_get_properties(module, properties->items, MODEL_MAX_PROPERTIES);
    properties->count = count < MODEL_MAX_PROPERTIES ? count : MODEL_MAX_PROPERTIES;
}

static bool properties_of_model(const char *name, struct model_properties *properties,
                                char message[VFD_MESSAGE_SIZE])
{
    vfd *module = vfd_create(&(vfd_config){.model = name}, message);
    if (!module)
        return false;
    model_file_properties(module, properties);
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
    const char *stem = path_base_name(path);
    const char *dot = strrchr(stem, '.');
    if (!dot || !set_name(model->name, stem, (size_t)(dot - stem)))
        snprintf(model->name, sizeof model->name, "custom");
}

static const struct model_member *find_member(const struct reader *reader, const char *key)
{
    for (size_t i = 0; i < reader->count; i++)
        if (strcasecmp(reader->members[i].key, key) == 0)
            return &reader->members[i];
    return NULL;
}

static bool read_name(const struct model_member *member, char name[VFD_NAME_SIZE],
                      struct error *why)
{
    const char *text = member->type == MEMBER_STRING ? member->string : NULL;
    if (text && set_name(name, text, strlen(text)))
        return true;
    return error_set(why, "\"%s\" must be a string of 1 to %d bytes, with no control characters",
                     member->key, VFD_NAME_SIZE - 1);
}

static bool read_base(struct reader *reader, const struct model_member *base)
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

static bool read_own_keys(struct reader *reader)
{
    const struct model_member *format = find_member(reader, "format");
    if (format && (format->type != MEMBER_NUMBER || format->number != MODEL_FILE_FORMAT))
        return error_set(reader->why,
                         "\"format\" must be the number %d; a later one needs a later vfdemu",
                         MODEL_FILE_FORMAT);
    const struct model_member *name = find_member(reader, "name");
    return (!name || read_name(name, reader->model->name, reader->why)) &&
           read_base(reader, find_member(reader, "base"));
}

static bool read_value(const vfd_property *property, const struct model_member *member,
                       int64_t *value, struct error *why)
{
    if (property->type == VFD_FLAG) {
        *value = member->number != 0;
        return member->type == MEMBER_BOOLEAN ||
               error_set(why, "\"%s\" must be true or false", property->key);
    }
    double number = member->number;
    if (member->type != MEMBER_NUMBER || number != floor(number) ||
        number < (double)property->min || number > (double)property->max)
        return error_set(why, "\"%s\" must be a whole number from %" PRId64 " to %" PRId64,
                         property->key, property->min, property->max);
    *value = (int64_t)number;
    return true;
}

static const vfd_property *find_property(const struct model_properties *properties, const char *key)
{
    for (size_t i = 0; i < properties->count; i++)
        if (strcmp(properties->items[i].key, key) == 0)
            return &properties->items[i];
    return NULL;
}

/* The first built-in model that has this property, or NULL. */
static const char *model_with_key(const char *key)
{
    struct model_properties properties;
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

    struct suggestion suggestion = {.typed = key};
    for (size_t i = 0; i < reader->properties.count; i++)
        suggest_offer(&suggestion, reader->properties.items[i].key);
    for (size_t i = 0; own_keys[i]; i++)
        suggest_offer(&suggestion, own_keys[i]);
    if (suggestion.nearest)
        return error_set(reader->why, "unknown key \"%.80s\"; did you mean \"%s\"?", key,
                         suggestion.nearest);
    return error_set(reader->why, "unknown key \"%.80s\"; `vfdemu models %s` lists the keys", key,
                     reader->model->base);
}

static bool read_override(struct reader *reader, const struct model_member *member)
{
    const vfd_property *property = find_property(&reader->properties, member->key);
    if (!property)
        return refuse_key(reader, member->key);
    vfd_override *override = &reader->model->overrides[reader->model->override_count++];
    override->key = property->key;
    return read_value(property, member, &override->value, reader->why);
}

/* As no key may come twice, there is room for every override. */
static bool read_overrides(struct reader *reader)
{
    for (size_t i = 0; i < reader->count; i++) {
        const struct model_member *member = &reader->members[i];
        if (find_member(reader, member->key) != member)
            return error_set(reader->why, "\"%.80s\" is given twice; keep one", member->key);
        if (suggest_find(own_keys, member->key) < 0 && !read_override(reader, member))
            return false;
    }
    return true;
}

/* Values that are each in range may still conflict, and only the library can tell. */
static bool check_combination(const struct model_file *model, struct error *why)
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

bool model_file_from_members(const struct model_member *members, size_t count, const char *path,
                             struct model_file *model, struct error *error)
{
    if (!members)
        return error_set(
            error, "%s: a model file is one JSON object; `vfdemu models NAME --json` prints one",
            path);
    *model = (struct model_file){0};
    name_after_file(model, path);
    struct error why;
    struct reader reader = {.members = members, .count = count, .model = model, .why = &why};
    return (read_own_keys(&reader) && read_overrides(&reader) && check_combination(model, &why)) ||
           error_set(error, "%s: %s", path, why.message);
}

void model_file_write(struct json *json, const vfd *module)
{
    struct model_properties properties;
    model_file_properties(module, &properties);
    json_open(json, NULL, '{');
    json_number(json, "format", MODEL_FILE_FORMAT);
    json_string(json, "name", vfd_get_info(module)->name);
    json_string(json, "base", vfd_get_info(module)->base);
    for (size_t i = 0; i < properties.count; i++) {
        const vfd_property *property = &properties.items[i];
        if (property->type == VFD_FLAG)
            json_bool(json, property->key, property->value);
        else
            json_number(json, property->key, (double)property->value);
    }
    json_close(json, '}');
}
