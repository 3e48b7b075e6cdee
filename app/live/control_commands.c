#include "app/live/control_commands.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "app/export.h"
#include "app/host/inputs.h"
#include "app/json_report.h"
#include "formats/json_parser.h"
#include "render/frame.h"
#include "render/ocr/ocr.h"
#include "util/duration.h"
#include "util/minmax.h"
#include "util/utf8.h"

enum outcome { DONE, NOT_YET, BAD_REQUEST, FAILED, TIMED_OUT };

/* One request and its outcome. */
struct control_call {
    struct control_wait *wait;
    struct control_context *context;
    vfd *module;
    const struct control_verb *verb;
    const char *argument;
    enum outcome outcome;
    struct error error;
    struct json reply; /* open, for the verb to add its result */
};

/* ---- The verbs ---- */

/* What --print gives under the verb's name. */
static void reply_with_text(struct control_call *call)
{
    struct writer out = {0};
    bool written =
        export_write(export_named(call->verb->name), call->module, NULL, &out, &call->error);
    char *text = writer_take(&out, NULL);
    if (!error_if_null(text, &call->error) || !written)
        call->outcome = FAILED;
    json_string(&call->reply, call->verb->result, text);
    free(text);
}

static void reply_with_state(struct control_call *call)
{
    json_report_state(&call->reply, call->verb->result, call->module, NULL);
}

static void take_screenshot(struct control_call *call)
{
    if (!call->context->save_screenshot(call->context->owner, call->argument, &call->error))
        call->outcome = FAILED;
}

/* For a condition that is not met yet. Returns whether the wait has timed out. */
static bool keep_waiting(struct control_call *call)
{
    call->outcome = call->wait->elapsed < call->wait->timeout ? NOT_YET : TIMED_OUT;
    return call->outcome == TIMED_OUT;
}

/* Reading text is costly, and a driver that polls CTS wakes the loop on each poll. */
static bool glass_has_changed(struct control_call *call)
{
    struct frame *frame = frame_of_glass(call->module);
    if (!frame)
        return true;
    uint64_t hash = UINT64_C(14695981039346656037); /* FNV-1a */
    for (int i = 0; i < frame->width * frame->height; i++)
        hash = (hash ^ frame->dots[i]) * UINT64_C(1099511628211);
    free(frame);
    bool changed = hash != call->wait->glass_hash;
    call->wait->glass_hash = hash;
    return changed;
}

static void wait_for_text(struct control_call *call)
{
    bool shown = glass_has_changed(call) && ocr_glass_contains(call->module, call->argument);
    if (shown || !keep_waiting(call))
        return;
    char *text = ocr_read_glass(call->module);
    error_set(&call->error, "\"%.500s\" did not appear within %s; the glass shows:\n%s",
              call->argument, duration_format(call->wait->timeout).text, text ? text : "");
    free(text);
}

static void wait_for_idle(struct control_call *call)
{
    const struct tx_queue *queue = runner_queue(call->context->runner);
    bool idle = tx_queue_is_executed(queue) && tx_queue_is_clear_to_send(queue);
    if (!idle && keep_waiting(call))
        error_set(&call->error, "the module was still at work after %s",
                  duration_format(call->wait->timeout).text);
}

static void set_input(struct control_call *call)
{
    struct wiring *wiring = runner_wiring(call->context->runner);
    if (!wiring)
        error_set(&call->error, "only a firmware, a sketch or a script has pins to drive");
    if (!wiring || !inputs_set(wiring, call->argument, &call->error))
        call->outcome = FAILED;
}

static void reset(struct control_call *call)
{
    runner_reset(call->context->runner);
}

static void restart(struct control_call *call)
{
    runner_restart(call->context->runner);
}

static void pause_host(struct control_call *call)
{
    runner_pause(call->context->runner, true);
}

static void resume_host(struct control_call *call)
{
    runner_pause(call->context->runner, false);
}

static void quit(struct control_call *call)
{
    call->context->quit = true;
}

static const struct control_verb verbs[] = {
    {"dots", .result = "dots", .run = reply_with_text},
    {"memory", .result = "memory", .run = reply_with_text},
    {"text", .result = "text", .run = reply_with_text},
    {"state", .result = "state", .run = reply_with_state},
    {"screenshot", .argument = "file", .run = take_screenshot},
    {"wait-text", .argument = "text", .waits = true, .run = wait_for_text},
    {"wait-idle", .waits = true, .run = wait_for_idle},
    {"input", .argument = "setting", .run = set_input},
    {"reset", .run = reset},
    {"restart", .run = restart},
    {"pause", .run = pause_host},
    {"resume", .run = resume_host},
    {"quit", .run = quit},
};

const struct control_verb *control_verb_at(size_t index)
{
    return index < COUNT(verbs) ? &verbs[index] : NULL;
}

const struct control_verb *control_find_verb(const char *name, struct error *error)
{
    char list[256] = "";
    for (size_t i = 0; i < COUNT(verbs); i++) {
        if (strcmp(name, verbs[i].name) == 0)
            return &verbs[i];
        size_t length = strlen(list);
        snprintf(list + length, sizeof list - length, "%s%s", i ? ", " : "", verbs[i].name);
    }
    error_set(error, "\"%.100s\" is not a verb; the verbs are %s", name, list);
    return NULL;
}

/* ---- Requests ---- */

static const char *string_at(const cJSON *object, const char *key)
{
    return cJSON_GetStringValue(cJSON_GetObjectItemCaseSensitive(object, key));
}

static bool check_keys(const cJSON *json, const struct control_verb *verb, struct error *error)
{
    const cJSON *item;
    cJSON_ArrayForEach (item, json) {
        bool known = strcmp(item->string, "verb") == 0 ||
                     (verb->argument && strcmp(item->string, verb->argument) == 0) ||
                     (verb->waits && strcmp(item->string, "timeout") == 0);
        if (!known)
            return error_set(error, "%s takes no \"%.100s\"", verb->name, item->string);
        if (!cJSON_IsString(item))
            return error_set(error, "\"%s\" must be a string", item->string);
    }
    return true;
}

static bool parse_request(struct control_call *call, const cJSON *json)
{
    struct error *error = &call->error, reason;
    const char *name = cJSON_IsObject(json) ? string_at(json, "verb") : NULL;
    if (!name)
        return error_set(error, "a request is one JSON object on a line: {\"verb\": \"text\"}");
    const struct control_verb *verb = call->verb = control_find_verb(name, error);
    if (!verb || !check_keys(json, verb, error))
        return false;
    if (verb->argument && !(call->argument = string_at(json, verb->argument)))
        return error_set(error, "%s needs a \"%s\"", verb->name, verb->argument);

    const char *timeout = string_at(json, "timeout");
    return !timeout || duration_parse(timeout, &call->wait->timeout, &reason) ||
           error_set(error, "\"timeout\": %s", reason.message);
}

/* ---- Replies ---- */

/* A message may quote the request, and JSON must be valid UTF-8. */
static void replace_invalid_utf8(char *text)
{
    uint32_t character;
    for (size_t left = strlen(text), length; left > 0; text += length, left -= length) {
        if (!(length = utf8_decode(text, left, &character))) {
            *text = '?';
            length = 1;
        }
    }
}

static void begin_reply(struct control_call *call, struct writer *out, bool ok)
{
    out->size = 0;
    call->reply = (struct json){.out = out};
    json_open(&call->reply, NULL, '{');
    json_bool(&call->reply, "ok", ok);
}

/* A failure replaces whatever the verb has written. */
static char *end_reply(struct control_call *call)
{
    static const char *const errors[] = {
        [BAD_REQUEST] = "bad-request", [FAILED] = "failed", [TIMED_OUT] = "timeout"};
    if (call->outcome != DONE) {
        replace_invalid_utf8(call->error.message);
        begin_reply(call, call->reply.out, false);
        json_string(&call->reply, "error", errors[call->outcome]);
        json_string(&call->reply, "message", call->error.message);
    }
    json_close(&call->reply, '}');
    return writer_take(call->reply.out, NULL);
}

static void execute(struct control_call *call, const char *line, size_t length)
{
    if (!line)
        error_set(&call->error, "a request is at most %zu bytes long", length - 1);
    cJSON *json = line ? json_parse(line, length, "request", &call->error) : NULL;
    if (json && parse_request(call, json)) {
        call->outcome = DONE;
        call->verb->run(call);
    }
    cJSON_Delete(json);
}

char *control_answer(struct control_context *context, const char *line, size_t length,
                     struct control_wait *wait)
{
    wait->timeout = CONTROL_DEFAULT_TIMEOUT;
    struct control_call call = {.wait = wait,
                                .context = context,
                                .module = tx_queue_module(runner_queue(context->runner)),
                                .outcome = BAD_REQUEST};
    struct writer text = {0};
    begin_reply(&call, &text, true);
    execute(&call, line, length);
    if (call.outcome != NOT_YET)
        return end_reply(&call);
    free(text.bytes);
    return NULL;
}
