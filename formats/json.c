#include "formats/json.h"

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

/* ---- State and diagnostics ---- */

enum { STATE_FORMAT = 1, MAX_FIELDS = 64, MAX_WINDOWS = 8 };

static cJSON *whole_number(uint64_t value)
{
    return cJSON_CreateNumber((double)value);
}

static cJSON *microseconds(vfd_time time)
{
    return cJSON_CreateNumber((double)time / VFD_US);
}

static void add_point(struct json to, const char *key, int x, int y)
{
    struct json point = json_add(to, key, cJSON_CreateObject());
    json_add(point, "x", cJSON_CreateNumber(x));
    json_add(point, "y", cJSON_CreateNumber(y));
}

static void add_field(struct json state, const vfd_field *field)
{
    if (field->type == VFD_NUMBER) {
        json_add(state, field->key, cJSON_CreateNumber((double)field->number));
    } else if (field->type == VFD_FLAG) {
        json_add(state, field->key, cJSON_CreateBool(field->number != 0));
    } else if (field->type == VFD_WORD) {
        json_add(state, field->key, cJSON_CreateString(field->word));
    } else {
        struct json bytes = json_add(state, field->key, cJSON_CreateArray());
        for (int64_t i = 0; i < field->number; i++)
            json_add(bytes, NULL, whole_number(field->bytes[i]));
    }
}

static void add_fields(struct json state, const vfd *module)
{
    vfd_field fields[MAX_FIELDS];
    size_t total = vfd_get_fields(module, fields, MAX_FIELDS);
    for (size_t i = 0; i < total && i < MAX_FIELDS; i++)
        add_field(state, &fields[i]);
}

static void add_windows(struct json state, const vfd *module)
{
    vfd_window windows[MAX_WINDOWS];
    size_t total = vfd_get_windows(module, windows, MAX_WINDOWS);
    struct json list = json_add(state, "windows", cJSON_CreateArray());
    for (size_t i = 0; i < total && i < MAX_WINDOWS; i++) {
        struct json window = json_add(list, NULL, cJSON_CreateObject());
        json_add(window, "number", cJSON_CreateNumber(windows[i].number));
        json_add(window, "x", cJSON_CreateNumber(windows[i].x));
        json_add(window, "y", cJSON_CreateNumber(windows[i].y));
        json_add(window, "width", cJSON_CreateNumber(windows[i].width));
        json_add(window, "height", cJSON_CreateNumber(windows[i].height));
    }
}

static void add_traffic(struct json state, const vfd_status *status)
{
    struct json bytes = json_add(state, "bytes", cJSON_CreateObject());
    json_add(bytes, "received", whole_number(status->received));
    json_add(bytes, "lost", whole_number(status->lost));
    json_add(bytes, "buffered", whole_number(status->buffered));
    json_add(bytes, "peak_buffered", whole_number(status->peak_buffered));
    json_add(state, "waited_us", microseconds(status->waited));
}

static void add_diagnostics(struct json state, const char *key, const char *omitted_key,
                            vfd_diagnostics diagnostics)
{
    struct json list = json_add(state, key, cJSON_CreateArray());
    for (size_t i = 0; i < diagnostics.count; i++)
        json_add(list, NULL, json_of_diagnostic(&diagnostics.items[i]));
    json_add(state, omitted_key, whole_number(diagnostics.omitted));
}

cJSON *json_of_diagnostic(const vfd_diagnostic *diagnostic)
{
    struct json object = {cJSON_CreateObject(), &(bool){true}};
    json_add(object, "code", cJSON_CreateString(diagnostic->code));
    json_add(object, "offset", whole_number(diagnostic->offset));
    json_add(object, "time_us", microseconds(diagnostic->time));
    json_add(object, "count", whole_number(diagnostic->count));
    json_add(object, "message", cJSON_CreateString(diagnostic->message));
    return json_finish(object);
}

cJSON *json_of_state(const vfd *module)
{
    vfd_status status = vfd_get_status(module);
    struct json state = {cJSON_CreateObject(), &(bool){true}};
    json_add(state, "format", whole_number(STATE_FORMAT));
    json_add(state, "model", cJSON_CreateString(vfd_get_info(module)->name));
    json_add(state, "time_us", microseconds(vfd_now(module)));
    json_add(state, "busy", cJSON_CreateBool(status.busy));
    json_add(state, "idle", cJSON_CreateBool(status.idle));
    json_add(state, "power", cJSON_CreateBool(status.power));
    json_add(state, "brightness", cJSON_CreateNumber(status.brightness));
    add_fields(state, module);
    add_point(state, "cursor", status.cursor_x, status.cursor_y);
    json_add(state, "view_x", cJSON_CreateNumber(status.view_x));
    add_windows(state, module);
    add_traffic(state, &status);
    add_diagnostics(state, "diagnostics", "diagnostics_omitted",
                    vfd_get_diagnostics(module, VFD_MISTAKE));
    add_diagnostics(state, "hints", "hints_omitted", vfd_get_diagnostics(module, VFD_HINT));
    return json_finish(state);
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

cJSON *json_of_property(const vfd_property *property)
{
    if (property->type == VFD_FLAG)
        return cJSON_CreateBool(property->value != 0);
    return cJSON_CreateNumber((double)property->value);
}

cJSON *json_of_model(const vfd *module)
{
    struct json file = {cJSON_CreateObject(), &(bool){true}};
    json_add(file, "format", cJSON_CreateNumber(MODEL_FILE_FORMAT));
    json_add(file, "name", cJSON_CreateString(vfd_get_info(module)->name));
    json_add(file, "base", cJSON_CreateString(vfd_get_info(module)->base));

    struct model_properties properties;
    model_file_properties(module, &properties);
    for (size_t i = 0; i < properties.count; i++)
        json_add(file, properties.items[i].key, json_of_property(&properties.items[i]));
    return json_finish(file);
}
