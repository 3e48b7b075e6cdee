/* What the page's controls are made from: the settings, and the values that each can take. */
#include <stdio.h>

#include "app/host/arduino.h"
#include "app/module_factory.h"
#include "formats/trace/pin_names.h"
#include "formats/trace/reader.h"
#include "formats/trace/signal_table.h"
#include "frontends/web/c/bridge.h"
#include "util/minmax.h"

enum { CONTROL_PINS = VFD_PIN_RESET_N | VFD_PIN_SS_N | VFD_PIN_HB };
enum { MOST_BITS_OFFERED = 32 }; /* of one vector */

static void write_words(struct json *json, const struct setting *setting)
{
    struct setting_words words = setting_words(setting);
    json_open(json, "words", '[');
    for (size_t i = 0; words.items[i]; i++)
        json_string(json, NULL, words.items[i]);
#define WRITE_FORMAT(format) json_string(json, NULL, trace_format_##format.name);
    if (setting == setting_named("format")) {
        TRACE_FORMATS(WRITE_FORMAT)
    }
    json_close(json, ']');
}

EXPORTED const char *web_settings(void)
{
    static const char *const topics[] = {
        [TOPIC_OTHER] = "other", [TOPIC_MODULE] = "module",   [TOPIC_CAPTURE] = "capture",
        [TOPIC_WIRES] = "wires", [TOPIC_PICTURE] = "picture", [TOPIC_HOST] = "host",
        [TOPIC_LOOK] = "look"};
    struct json *json = reply_begin('[');
    const struct setting *setting;
    for (size_t i = 0; (setting = setting_at(i)); i++) {
        json_open(json, NULL, '{');
        json_string(json, "name", setting->name);
        json_string(json, "topic", topics[setting->topic]);
        json_bool(json, "isSwitch", setting->kind == SETTING_SWITCH);
        json_bool(json, "isList", setting->kind == SETTING_LIST);
        write_words(json, setting);
        json_close(json, '}');
    }
    return reply_end(json, ']');
}

/* ---- Models ---- */

static void write_model_named(struct json *json, const char *name)
{
    vfd *module = vfd_create(&(vfd_config){.model = name}, NULL);
    if (!module)
        return;
    const vfd_info *info = vfd_get_info(module);
    json_open(json, NULL, '{');
    json_string(json, "name", info->name);
    json_string(json, "maker", info->maker);
    json_number(json, "width", info->width);
    json_number(json, "height", info->height);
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

/* ---- What one run offers ---- */

static void write_pins(struct json *json, const vfd *module, bool with_outputs)
{
    const vfd_info *info = vfd_get_info(module);
    vfd_pins pins = info->link_inputs | (info->inputs & CONTROL_PINS) |
                    (with_outputs ? info->outputs & OUTPUT_PINS : 0);
    for (int bit = 0; bit < PIN_COUNT; bit++)
        if (pins >> bit & 1 && pin_name(bit))
            json_string(json, NULL, pin_name(bit));
}

static void write_signal(struct json *json, const struct trace_signal *signal)
{
    int64_t width = signal_width(signal);
    if (width == 1)
        json_string(json, NULL, signal->path);
    for (int i = 0; width > 1 && i < width && i < MOST_BITS_OFFERED; i++) {
        char name[256];
        snprintf(name, sizeof name, "%s[%d]", signal->path,
                 signal->right + (signal->left > signal->right ? i : -i));
        json_string(json, NULL, name);
    }
}

static void write_board_pins(struct json *json, const struct board *board)
{
    for (int number = 0; number < board->first_analog + board->analog_count; number++) {
        char name[16];
        bool is_analog = number >= board->first_analog;
        snprintf(name, sizeof name, "%s%d", is_analog ? "A" : "",
                 is_analog ? number - board->first_analog : number);
        json_string(json, NULL, name);
    }
}

/* A run that has failed for want of a pin has no module, so one is made to ask. */
EXPORTED const char *web_offers(const struct web_run *run)
{
    const struct board *board = web_live_board(run);
    const struct signal_table *signals = run->session ? session_signals(run->session) : NULL;
    vfd *spare =
        run->module ? NULL : module_create(&run->settings, &web_environment, &(struct error){""});
    struct json *json = reply_begin('{');
    json_open(json, "pins", '[');
    if ((board || signals) && (run->module || spare))
        write_pins(json, spare ? spare : run->module, board);
    json_close(json, ']');
    vfd_destroy(spare);

    json_open(json, "wires", '[');
    for (size_t i = 0; signals && i < signals->count; i++)
        write_signal(json, &signals->items[i]);
    if (board)
        write_board_pins(json, board);
    json_close(json, ']');

    json_open(json, "channels", '[');
    for (size_t i = 0; run->session && session_channel(run->session, i); i++)
        json_string(json, NULL, session_channel(run->session, i));
    json_close(json, ']');
    return reply_end(json, '}');
}
