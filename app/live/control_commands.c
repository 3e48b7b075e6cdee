#include "app/live/control_commands.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "app/export.h"
#include "formats/json.h"
#include "formats/state_json.h"
#include "platform/atomic_file.h"
#include "render/frame.h"
#include "render/ocr/ocr.h"
#include "util/duration.h"
#include "util/minmax.h"
#include "util/utf8.h"

enum outcome { DONE, NOT_YET, BAD_REQUEST, FAILED, TIMED_OUT };

/* One request, and what becomes of it. */
struct exchange {
    struct control_request *request;
    struct remote *remote;
    vfd *module;
    const struct verb *verb;
    const char *argument;
    vfd_time timeout;
    enum outcome outcome;
    struct error error;
    cJSON *result;
};

/* ---- The verbs ---- */

/* What --print gives under the verb's name. */
static void give_lines(struct exchange *exchange)
{
    still_writer *write = still_named(exchange->verb->name);
    struct writer out = {0};
    bool written = write(exchange->module, NULL, &out, &exchange->error);
    char *text = writer_take(&out, NULL);
    if (text && written)
        exchange->result = cJSON_CreateString(text);
    free(text);
}

static void give_state(struct exchange *exchange)
{
    exchange->result = state_to_json(exchange->module);
}

static bool write_screenshot(const struct exchange *exchange, struct error *error)
{
    const struct options *options = exchange->remote->options;
    const char *path = exchange->argument;
    still_writer *write = still_for_path(path);
    if (!write)
        return error_set(error, "%.1000s: end the name in .png, .pbm, .txt or .json", path);

    struct style look;
    struct atomic_file *file;
    if (!style_choose(options->settings.style, options->settings.filter, options->settings.scale,
                      &look, error) ||
        !(file = atomic_file_open(path, error)))
        return false;
    if (write(exchange->module, &look, atomic_file_writer(file), error))
        return atomic_file_commit(file, error);
    atomic_file_discard(file);
    return false;
}

static void take_screenshot(struct exchange *exchange)
{
    if (!write_screenshot(exchange, &exchange->error))
        exchange->outcome = FAILED;
}

/* Returns whether the wait has just timed out. */
static bool wait_on(struct exchange *exchange)
{
    struct control_request *request = exchange->request;
    request->ask_again = request->asked + exchange->timeout;
    exchange->outcome = request->now < request->ask_again ? NOT_YET : TIMED_OUT;
    return exchange->outcome == TIMED_OUT;
}

/* Reading text is costly, and a driver that polls CTS brings a turn for each poll. */
static bool glass_has_changed(struct exchange *exchange)
{
    struct frame *frame = frame_of_glass(exchange->module);
    if (!frame)
        return true;
    uint64_t hash = UINT64_C(14695981039346656037); /* FNV-1a */
    for (int i = 0; i < frame->width * frame->height; i++)
        hash = (hash ^ frame->dots[i]) * UINT64_C(1099511628211);
    free(frame);
    bool changed = hash != exchange->request->memo;
    exchange->request->memo = hash;
    return changed;
}

static void wait_for_text(struct exchange *exchange)
{
    bool shown =
        glass_has_changed(exchange) && ocr_glass_contains(exchange->module, exchange->argument);
    if (shown || !wait_on(exchange))
        return;
    char *text = ocr_read_glass(exchange->module);
    error_set(&exchange->error, "\"%.500s\" did not appear within %s; the glass shows:\n%s",
              exchange->argument, duration_format(exchange->timeout).text, text ? text : "");
    free(text);
}

static void wait_for_idle(struct exchange *exchange)
{
    const struct tx_queue *queue = exchange->remote->queue;
    bool idle = tx_queue_is_executed(queue) && tx_queue_is_clear_to_send(queue);
    if (!idle && wait_on(exchange))
        error_set(&exchange->error, "the module was still at work after %s",
                  duration_format(exchange->timeout).text);
}

static void reset(struct exchange *exchange)
{
    tx_queue_reset_now(exchange->remote->queue);
    exchange->remote->was_reset = true;
}

static void quit(struct exchange *exchange)
{
    exchange->remote->quit = true;
}

static const struct verb verbs[] = {
    {"dots", .result = "dots", .run = give_lines},
    {"memory", .result = "memory", .run = give_lines},
    {"text", .result = "text", .run = give_lines},
    {"state", .result = "state", .run = give_state},
    {"screenshot", .argument = "file", .run = take_screenshot},
    {"wait-text", .argument = "text", .waits = true, .run = wait_for_text},
    {"wait-idle", .waits = true, .run = wait_for_idle},
    {"reset", .run = reset},
    {"quit", .run = quit},
};

const struct verb *verb_find(const char *name, struct error *error)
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

static bool check_keys(const cJSON *json, const struct verb *verb, struct error *error)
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

static bool understand(struct exchange *exchange, const cJSON *json)
{
    struct error *error = &exchange->error, reason;
    const char *name = cJSON_IsObject(json) ? string_at(json, "verb") : NULL;
    if (!name)
        return error_set(error, "a request is one JSON object on a line: {\"verb\": \"text\"}");
    const struct verb *verb = exchange->verb = verb_find(name, error);
    if (!verb || !check_keys(json, verb, error))
        return false;
    if (verb->argument && !(exchange->argument = string_at(json, verb->argument)))
        return error_set(error, "%s needs a \"%s\"", verb->name, verb->argument);

    const char *timeout = string_at(json, "timeout");
    return !timeout || duration_parse(timeout, &exchange->timeout, &reason) ||
           error_set(error, "\"timeout\": %s", reason.message);
}

/* ---- Replies ---- */

/* A message may quote the request, and JSON must be valid UTF-8. */
static void mend_utf8(char *text)
{
    uint32_t character;
    for (size_t left = strlen(text), length; left > 0; text += length, left -= length) {
        if (!(length = utf8_decode(text, left, &character))) {
            *text = '?';
            length = 1;
        }
    }
}

static char *write_reply(struct exchange *exchange)
{
    static const char *const errors[] = {
        [BAD_REQUEST] = "bad-request", [FAILED] = "failed", [TIMED_OUT] = "timeout"};
    cJSON *reply = cJSON_CreateObject();
    cJSON_AddBoolToObject(reply, "ok", exchange->outcome == DONE);
    if (exchange->outcome != DONE) {
        mend_utf8(exchange->error.message);
        cJSON_AddStringToObject(reply, "error", errors[exchange->outcome]);
        cJSON_AddStringToObject(reply, "message", exchange->error.message);
    } else if (!cJSON_AddItemToObject(reply, exchange->verb->result, exchange->result)) {
        cJSON_Delete(exchange->result);
    }
    char *line = cJSON_PrintUnformatted(reply);
    cJSON_Delete(reply);
    return line;
}

static void carry_out(struct exchange *exchange)
{
    const struct control_request *request = exchange->request;
    if (!request->line) {
        error_set(&exchange->error, "a request is at most %d bytes long", CONTROL_LINE_SIZE - 1);
        return;
    }
    cJSON *json = json_parse(request->line, request->length, "request", &exchange->error);
    if (json && understand(exchange, json)) {
        exchange->outcome = DONE;
        exchange->verb->run(exchange);
        if (exchange->verb->result && !exchange->result) {
            exchange->outcome = FAILED;
            error_set(&exchange->error, "out of memory");
        }
    }
    cJSON_Delete(json);
}

char *verbs_answer(void *context, struct control_request *request)
{
    struct remote *remote = context;
    struct exchange exchange = {.request = request,
                                .remote = remote,
                                .module = tx_queue_module(remote->queue),
                                .timeout = VERB_DEFAULT_TIMEOUT,
                                .outcome = BAD_REQUEST};
    carry_out(&exchange);
    return exchange.outcome == NOT_YET ? NULL : write_reply(&exchange);
}
