/* What the page shows as text: a module's commands, state and verdict. */
#include <stdlib.h>

#include "app/demo/demo.h"
#include "app/json_report.h"
#include "app/verdict.h"
#include "frontends/web/c/bridge.h"
#include "render/ocr/ocr.h"
#include "util/duration.h"

enum { MAX_COMMANDS = 96, MAX_FIELDS = 48, MAX_WINDOWS = 16 };

/* ---- What a module is ---- */

EXPORTED const char *web_info(const struct web_run *run)
{
    const vfd_info *info = vfd_get_info(run->module);
    struct json *json = reply_begin('{');
    json_string(json, "name", info->name);
    json_number(json, "width", info->width);
    json_number(json, "height", info->height);
    json_string(json, "link", vfd_link_name(info->link));
    json_number(json, "baud", info->baud);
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
    if (!run->session)
        json_report_suggestion(json, "suggestion", web_live_suggestion(run));
    json_string(json, "cause", cause ? cause->code : NULL);
    return reply_end(json, '}');
}

EXPORTED const char *web_duration(double time)
{
    static struct duration_text formatted;
    formatted = duration_format((vfd_time)time);
    return formatted.text;
}
