/* What the page shows as text: the choices on offer, and a module's commands, state and verdict. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "app/demo/demo.h"
#include "app/json_report.h"
#include "app/verdict.h"
#include "formats/trace/pin_names.h"
#include "formats/trace/reader.h"
#include "frontends/web/c/bridge.h"
#include "render/ocr/ocr.h"
#include "util/duration.h"
#include "util/minmax.h"

enum { MAX_COMMANDS = 96, MAX_FIELDS = 48, MAX_WINDOWS = 16 };
enum { CONTROL_PINS = VFD_PIN_RESET_N | VFD_PIN_SS_N | VFD_PIN_HB };

/* ---- Choices ---- */

static void write_model(struct json *json, const vfd_info *info)
{
    json_string(json, "name", info->name);
    json_string(json, "maker", info->maker);
    json_string(json, "commandSet", info->command_set);
    json_number(json, "width", info->width);
    json_number(json, "height", info->height);
}

static void write_model_named(struct json *json, const char *name)
{
    vfd *module = vfd_create(&(vfd_config){.model = name}, NULL);
    if (!module)
        return;
    json_open(json, NULL, '{');
    write_model(json, vfd_get_info(module));
    json_close(json, '}');
    vfd_destroy(module);
}

/* The built-in models, and each glass of the family with the usual endings. Some come twice. */
EXPORTED const char *web_models(void)
{
    static const char *const endings[] = {"7000", "7000b", "7003", "7003b"};
    struct json *json = reply_begin('[');
    for (size_t i = 0; vfd_model_name(i); i++)
        write_model_named(json, vfd_model_name(i));
    for (size_t i = 0; vfd_glass_name(i / COUNT(endings)); i++) {
        char name[VFD_NAME_SIZE];
        snprintf(name, sizeof name, "%s-%s", vfd_glass_name(i / COUNT(endings)),
                 endings[i % COUNT(endings)]);
        write_model_named(json, name);
    }
    return reply_end(json, ']');
}

/* The words that a setting takes. */
EXPORTED const char *web_choices(const char *name)
{
    const struct setting *setting = setting_named(name);
    struct setting_words words = setting ? setting_words(setting) : (struct setting_words){{NULL}};
    struct json *json = reply_begin('[');
    for (size_t i = 0; words.items[i]; i++)
        json_string(json, NULL, words.items[i]);
#define WRITE_FORMAT(format) json_string(json, NULL, trace_format_##format.name);
    if (setting == setting_named("format")) {
        TRACE_FORMATS(WRITE_FORMAT)
    }
    return reply_end(json, ']');
}

/* ---- What a module is ---- */

static void write_pins(struct json *json, const char *key, vfd_pins pins)
{
    json_open(json, key, '[');
    for (int bit = 0; bit < PIN_COUNT; bit++)
        if (pins >> bit & 1 && pin_name(bit))
            json_string(json, NULL, pin_name(bit));
    json_close(json, ']');
}

EXPORTED const char *web_info(const struct web_run *run)
{
    const vfd_info *info = vfd_get_info(run->module);
    struct json *json = reply_begin('{');
    write_model(json, info);
    json_bool(json, "isBuiltIn", strcmp(info->name, info->base) == 0);
    json_string(json, "link", vfd_link_name(info->link));
    json_number(json, "baud", info->baud);
    write_pins(json, "inputs", info->link_inputs | (info->inputs & CONTROL_PINS));
    write_pins(json, "outputs", info->outputs & OUTPUT_PINS);
    return reply_end(json, '}');
}

EXPORTED const char *web_commands(const struct web_run *run)
{
    static vfd_command commands[MAX_COMMANDS];
    size_t count = vfd_get_commands(run->module, commands, MAX_COMMANDS);
    struct json *json = reply_begin('[');
    for (size_t i = 0; i < count && i < MAX_COMMANDS; i++) {
        json_open(json, NULL, '{');
        json_string(json, "name", commands[i].name);
        json_string(json, "parameters", commands[i].parameters);
        json_bytes(json, "example", commands[i].example, commands[i].example_size);
        json_number(json, "codeSize", (double)commands[i].code_size);
        json_close(json, '}');
    }
    return reply_end(json, ']');
}

static const char *reply_with_text(char *text)
{
    if (!error_if_null(text, &web_error))
        return NULL;
    struct json *json = reply_begin('{');
    json_string(json, "text", text);
    free(text);
    return reply_end(json, '}');
}

EXPORTED const char *web_tour(const struct web_run *run)
{
    return reply_with_text(demo_write_tour(vfd_get_info(run->module)));
}

/* ---- Its state at the moment that is shown ---- */

EXPORTED const char *web_text(const struct web_run *run)
{
    return reply_with_text(ocr_read_glass(run->shown));
}

EXPORTED bool web_is_busy(const struct web_run *run)
{
    return vfd_get_status(run->shown).busy;
}

/* Which keys of the state are the firmware's modes. */
static void write_mode_keys(struct json *json, const vfd *module)
{
    vfd_field fields[MAX_FIELDS];
    size_t count = vfd_get_fields(module, fields, MAX_FIELDS);
    json_open(json, "modes", '[');
    for (size_t i = 0; i < count && i < MAX_FIELDS; i++)
        json_string(json, NULL, fields[i].key);
    json_close(json, ']');
}

/* The selected window's cursor, in memory. */
static void write_cursor(struct json *json, const vfd *module)
{
    vfd_window windows[MAX_WINDOWS];
    size_t count = vfd_get_windows(module, windows, MAX_WINDOWS);
    for (size_t i = 0; i < count && i < MAX_WINDOWS; i++) {
        if (!windows[i].selected)
            continue;
        json_open(json, "cursor", '{');
        json_number(json, "window", windows[i].number);
        json_number(json, "x", windows[i].cursor_x);
        json_number(json, "y", windows[i].cursor_y);
        json_close(json, '}');
    }
}

/* What `--print state` gives, and what the inspector needs besides. */
EXPORTED const char *web_inspect(const struct web_run *run)
{
    struct json *json = reply_begin('{');
    json_report_state(json, "state", run->shown, NULL);
    json_number(json, "bufferSize", (double)vfd_get_status(run->shown).buffer_size);
    write_mode_keys(json, run->shown);
    write_cursor(json, run->shown);
    return reply_end(json, '}');
}

/* ---- The verdict on all the input so far ---- */

/* What `check --json` gives, and the code of the diagnostic that can explain the others. */
EXPORTED const char *web_verdict(const struct web_run *run)
{
    const vfd_diagnostic *cause = verdict_first_cause(run->module);
    struct json *json = reply_begin('{');
    json_report_state(json, "state", run->module, run->session);
    json_string(json, "cause", cause ? cause->code : NULL);
    return reply_end(json, '}');
}

EXPORTED const char *web_duration(double time)
{
    static struct duration_text formatted;
    formatted = duration_format((vfd_time)time);
    return formatted.text;
}
