/* What the page shows as text: the choices on offer, and a module's commands, state and verdict. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "app/demo/demo.h"
#include "app/verdict.h"
#include "formats/trace/pin_names.h"
#include "formats/trace/reader.h"
#include "frontends/web/c/bridge.h"
#include "render/ocr/ocr.h"
#include "util/duration.h"
#include "util/minmax.h"

enum { MAX_COMMANDS = 96, MAX_FIELDS = 48, MAX_WINDOWS = 16 };
enum { CONTROL_PINS = VFD_PIN_RESET_N | VFD_PIN_SS_N | VFD_PIN_HB };

static void reply_bytes(const char *key, const uint8_t *bytes, size_t count)
{
    reply_open(key, '[');
    for (size_t i = 0; i < count; i++)
        reply_number(NULL, bytes[i]);
    reply_close(']');
}

/* ---- Choices ---- */

static void reply_model(const vfd_info *info)
{
    reply_string("name", info->name);
    reply_string("maker", info->maker);
    reply_string("commandSet", info->command_set);
    reply_number("width", info->width);
    reply_number("height", info->height);
}

static void reply_model_named(const char *name)
{
    vfd *module = vfd_create(&(vfd_config){.model = name}, NULL);
    if (!module)
        return;
    reply_open(NULL, '{');
    reply_model(vfd_get_info(module));
    reply_close('}');
    vfd_destroy(module);
}

/* The built-in models, and each glass of the family with the usual endings. Some come twice. */
EXPORTED const char *web_models(void)
{
    static const char *const endings[] = {"7000", "7000b", "7003", "7003b"};
    reply_open(NULL, '[');
    for (size_t i = 0; vfd_model_name(i); i++)
        reply_model_named(vfd_model_name(i));
    for (size_t i = 0; vfd_glass_name(i / COUNT(endings)); i++) {
        char name[VFD_NAME_SIZE];
        snprintf(name, sizeof name, "%s-%s", vfd_glass_name(i / COUNT(endings)),
                 endings[i % COUNT(endings)]);
        reply_model_named(name);
    }
    return reply_end(']');
}

/* The words that a setting takes. */
EXPORTED const char *web_choices(const char *name)
{
    const struct setting *setting = setting_named(name);
    struct setting_words words = setting ? setting_words(setting) : (struct setting_words){{NULL}};
    reply_open(NULL, '[');
    for (size_t i = 0; words.items[i]; i++)
        reply_string(NULL, words.items[i]);
#define REPLY_FORMAT(format) reply_string(NULL, trace_format_##format.name);
    if (setting == setting_named("format")) {
        TRACE_FORMATS(REPLY_FORMAT)
    }
    return reply_end(']');
}

/* ---- What a module is ---- */

static void reply_pins(const char *key, vfd_pins pins)
{
    reply_open(key, '[');
    for (int bit = 0; bit < PIN_COUNT; bit++)
        if (pins >> bit & 1 && pin_name(bit))
            reply_string(NULL, pin_name(bit));
    reply_close(']');
}

EXPORTED const char *web_info(const struct web_run *run)
{
    const vfd_info *info = vfd_get_info(run->module);
    reply_open(NULL, '{');
    reply_model(info);
    reply_flag("isBuiltIn", strcmp(info->name, info->base) == 0);
    reply_string("link", vfd_link_name(info->link));
    reply_number("baud", info->baud);
    reply_pins("inputs", info->link_inputs | (info->inputs & CONTROL_PINS));
    reply_pins("outputs", info->outputs & OUTPUT_PINS);
    return reply_end('}');
}

EXPORTED const char *web_commands(const struct web_run *run)
{
    static vfd_command commands[MAX_COMMANDS];
    size_t count = vfd_get_commands(run->module, commands, MAX_COMMANDS);
    reply_open(NULL, '[');
    for (size_t i = 0; i < count && i < MAX_COMMANDS; i++) {
        reply_open(NULL, '{');
        reply_string("name", commands[i].name);
        reply_string("parameters", commands[i].parameters);
        reply_bytes("example", commands[i].example, commands[i].example_size);
        reply_number("codeSize", (double)commands[i].code_size);
        reply_close('}');
    }
    return reply_end(']');
}

static const char *reply_with_text(char *text)
{
    if (!error_if_null(text, &web_error))
        return NULL;
    reply_open(NULL, '{');
    reply_string("text", text);
    free(text);
    return reply_end('}');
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

static void reply_fields(const vfd *module)
{
    vfd_field fields[MAX_FIELDS];
    size_t count = vfd_get_fields(module, fields, MAX_FIELDS);
    reply_open("fields", '{');
    for (const vfd_field *field = fields; field < fields + min((int)count, MAX_FIELDS); field++) {
        if (field->type == VFD_BYTES)
            reply_bytes(field->key, field->bytes, (size_t)field->number);
        else if (field->type == VFD_WORD)
            reply_string(field->key, field->word);
        else if (field->type == VFD_FLAG)
            reply_flag(field->key, field->number);
        else
            reply_number(field->key, (double)field->number);
    }
    reply_close('}');
}

static void reply_windows(const vfd *module)
{
    vfd_window windows[MAX_WINDOWS];
    size_t count = vfd_get_windows(module, windows, MAX_WINDOWS);
    reply_open("windows", '[');
    for (size_t i = 0; i < count && i < MAX_WINDOWS; i++) {
        reply_open(NULL, '{');
        reply_number("number", windows[i].number);
        reply_flag("selected", windows[i].selected);
        reply_number("x", windows[i].x);
        reply_number("y", windows[i].y);
        reply_number("width", windows[i].width);
        reply_number("height", windows[i].height);
        reply_number("cursorX", windows[i].cursor_x);
        reply_number("cursorY", windows[i].cursor_y);
        reply_close('}');
    }
    reply_close(']');
}

EXPORTED const char *web_state(const struct web_run *run)
{
    vfd_status status = vfd_get_status(run->shown);
    reply_open(NULL, '{');
    reply_flag("busy", status.busy);
    reply_flag("power", status.power);
    reply_number("brightness", status.brightness);
    reply_number("cursorX", status.cursor_x);
    reply_number("cursorY", status.cursor_y);
    reply_number("viewX", status.view_x);
    reply_number("buffered", (double)status.buffered);
    reply_number("bufferSize", (double)status.buffer_size);
    reply_fields(run->shown);
    reply_windows(run->shown);
    return reply_end('}');
}

/* ---- The verdict on all the input so far ---- */

static void reply_diagnostics(const struct web_run *run, vfd_diagnostics list)
{
    for (const vfd_diagnostic *item = list.items; item < list.items + list.count; item++) {
        reply_open(NULL, '{');
        reply_string("severity", item->severity == VFD_HINT ? "hint" : "mistake");
        reply_flag("isCause", item == verdict_first_cause(run->module));
        reply_string("code", item->code);
        reply_string("message", item->message);
        reply_number("offset", (double)item->offset);
        reply_number("line", run->session ? (double)session_line(run->session, item) : 0);
        reply_number("count", (double)item->count);
        reply_number("time", (double)item->time);
        reply_string("timeText", duration_format(item->time).text);
        reply_close('}');
    }
}

EXPORTED const char *web_verdict(const struct web_run *run)
{
    vfd_diagnostics mistakes = vfd_get_diagnostics(run->module, VFD_MISTAKE);
    vfd_diagnostics hints = vfd_get_diagnostics(run->module, VFD_HINT);
    vfd_status status = vfd_get_status(run->module);
    reply_open(NULL, '{');
    reply_number("mistakes", (double)(mistakes.count + mistakes.omitted));
    reply_number("hints", (double)(hints.count + hints.omitted));
    reply_number("received", (double)status.received);
    reply_number("lost", (double)status.lost);
    reply_string("waited", status.waited ? duration_format(status.waited).text : NULL);
    reply_open("diagnostics", '[');
    reply_diagnostics(run, mistakes);
    reply_diagnostics(run, hints);
    reply_close(']');
    return reply_end('}');
}
