/* A module's state and diagnostics as JSON. */
#include "formats/json.h"

enum { STATE_FORMAT = 1, MAX_FIELDS = 64, MAX_WINDOWS = 8 };

static cJSON *count(uint64_t value)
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
            json_add(bytes, NULL, count(field->bytes[i]));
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
    json_add(bytes, "received", count(status->received));
    json_add(bytes, "lost", count(status->lost));
    json_add(bytes, "buffered", count(status->buffered));
    json_add(bytes, "peak_buffered", count(status->peak_buffered));
    json_add(state, "waited_us", microseconds(status->waited));
}

static void add_diagnostics(struct json state, const char *key, const char *omitted_key,
                            vfd_diagnostics diagnostics)
{
    struct json list = json_add(state, key, cJSON_CreateArray());
    for (size_t i = 0; i < diagnostics.count; i++)
        json_add(list, NULL, diagnostic_to_json(&diagnostics.items[i]));
    json_add(state, omitted_key, count(diagnostics.omitted));
}

cJSON *diagnostic_to_json(const vfd_diagnostic *diagnostic)
{
    struct json object = {cJSON_CreateObject(), &(bool){true}};
    json_add(object, "code", cJSON_CreateString(diagnostic->code));
    json_add(object, "offset", count(diagnostic->offset));
    json_add(object, "time_us", microseconds(diagnostic->time));
    json_add(object, "count", count(diagnostic->count));
    json_add(object, "message", cJSON_CreateString(diagnostic->message));
    return json_finish(object);
}

cJSON *state_to_json(const vfd *module)
{
    vfd_status status = vfd_get_status(module);
    struct json state = {cJSON_CreateObject(), &(bool){true}};
    json_add(state, "format", count(STATE_FORMAT));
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
