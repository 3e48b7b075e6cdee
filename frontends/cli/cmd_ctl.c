/* vfdemu ctl: one request to a live module's control socket. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "app/live/control_commands.h"
#include "formats/json_parser.h"
#include "formats/json_writer.h"
#include "frontends/cli/commands.h"
#include "platform/control_client.h"
#include "platform/file.h"
#include "util/duration.h"

/* How long an emulator may take beyond the verb's own timeout, before we give up. */
#define REPLY_TIMEOUT (30 * VFD_SECOND)

static bool check_usage(const struct options *options, const struct control_verb *verb,
                        struct error *error)
{
    if (verb->argument && options->argument_count != 2)
        return error_set(error, "%s takes one argument, the %s", verb->name, verb->argument);
    if (!verb->argument && options->argument_count != 1)
        return error_set(error, "%s takes no argument", verb->name);
    return verb->waits || options->timeout == VFD_NEVER ||
           error_set(error, "%s does not wait, so it takes no --timeout", verb->name);
}

static char *write_request(const struct options *options, const struct control_verb *verb)
{
    struct json request = {.out = &(struct writer){0}};
    json_open(&request, NULL, '{');
    json_string(&request, "verb", verb->name);
    if (verb->argument) {
        const char *given = options->arguments[1];
        char *path = strcmp(verb->argument, "file") == 0 ? file_absolute_path(given) : NULL;
        json_string(&request, verb->argument, path ? path : given);
        free(path);
    }
    if (options->timeout != VFD_NEVER)
        json_string(&request, "timeout", duration_format_exact(options->timeout).text);
    json_close(&request, '}');
    return writer_take(request.out, NULL);
}

static cJSON *request_reply(struct control_client *client, const struct options *options,
                            const struct control_verb *verb)
{
    char *request = write_request(options, verb);
    char *line = request ? control_client_ask(client, request) : NULL;
    cJSON *reply = line ? cJSON_Parse(line) : NULL;
    free(request);
    free(line);
    return reply;
}

static bool print_result(const cJSON *result, struct error *error)
{
    if (cJSON_IsString(result)) {
        fputs(result->valuestring, stdout);
        return true;
    }
    char *indented = error_if_null(cJSON_Print(result), error);
    if (indented)
        puts(indented);
    cJSON_free(indented);
    return indented;
}

static int report(const cJSON *reply, const struct control_verb *verb, struct error *error)
{
    if (cJSON_IsTrue(cJSON_GetObjectItem(reply, "ok"))) {
        bool done = !verb->result || print_result(cJSON_GetObjectItem(reply, verb->result), error);
        return done ? EXIT_SUCCESS : EXIT_TROUBLE;
    }
    const char *code = cJSON_GetStringValue(cJSON_GetObjectItem(reply, "error"));
    const char *message = cJSON_GetStringValue(cJSON_GetObjectItem(reply, "message"));
    error_set(error, "%s",
              message ? message : "the emulator ended, or is stuck: it did not answer");
    return code && strcmp(code, "timeout") == 0 ? EXIT_UNMET : EXIT_TROUBLE;
}

int command_ctl(struct options *options, struct error *error)
{
    const char *path = options->control ? options->control : getenv("VFDEMU_CONTROL");
    const struct control_verb *verb = control_find_verb(options->arguments[0], error);
    if (!verb || !check_usage(options, verb, error))
        return EXIT_TROUBLE;
    if (!path) {
        error_set(error, "ctl needs --control PATH, the same as `vfdemu run` was given");
        return EXIT_TROUBLE;
    }
    vfd_time timeout = options->timeout == VFD_NEVER ? CONTROL_DEFAULT_TIMEOUT : options->timeout;
    struct control_client *client = control_client_open(path, timeout + REPLY_TIMEOUT, error);
    if (!client)
        return EXIT_TROUBLE;

    cJSON *reply = request_reply(client, options, verb);
    int status = report(reply, verb, error);
    cJSON_Delete(reply);
    if (status == EXIT_SUCCESS && strcmp(verb->name, "quit") == 0)
        control_client_await_end(client); /* which comes once its outputs are written */
    control_client_close(client);
    return status;
}
