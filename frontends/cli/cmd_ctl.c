/* vfdemu ctl: one request to a live module's control socket. */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <time.h>
#include <unistd.h>

#include "app/live/control_commands.h"
#include "formats/json_parser.h"
#include "formats/json_writer.h"
#include "frontends/cli/commands.h"
#include "platform/file.h"
#include "platform/socket.h"
#include "util/duration.h"

/* An emulator that was started just before us may not be listening yet. */
enum { CONNECT_TRIES = 100, CONNECT_PAUSE_MS = 20 };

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

static int connect_with_retry(const char *path, struct error *error)
{
    for (int tries = 1;; tries++) {
        int connection = socket_connect_unix(path, error);
        if (connection >= 0) {
            error->message[0] = '\0';
            return connection;
        }
        if (tries == CONNECT_TRIES || (errno != ENOENT && errno != ECONNREFUSED))
            return -1;
        nanosleep(&(struct timespec){.tv_nsec = CONNECT_PAUSE_MS * VFD_MS}, NULL);
    }
}

static FILE *open_control(const char *path, vfd_time timeout, struct error *error)
{
    int connection = connect_with_retry(path, error);
    if (connection < 0)
        return NULL;
    vfd_time longest = (timeout == VFD_NEVER ? CONTROL_DEFAULT_TIMEOUT : timeout) + REPLY_TIMEOUT;
    struct timeval limit = {.tv_sec = (time_t)(longest / VFD_SECOND)};
    setsockopt(connection, SOL_SOCKET, SO_RCVTIMEO, &limit, sizeof limit);
    FILE *stream = fdopen(connection, "r");
    if (!stream) {
        error_set_errno(error, "%s", path);
        close(connection);
    }
    return stream;
}

static cJSON *request_reply(FILE *stream, const struct options *options,
                            const struct control_verb *verb)
{
    char *request = write_request(options, verb), *line = NULL;
    size_t size = 0;
    bool answered = request && dprintf(fileno(stream), "%s\n", request) > 0 &&
                    getline(&line, &size, stream) > 0;
    cJSON *reply = answered ? cJSON_Parse(line) : NULL;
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
    FILE *stream = open_control(path, options->timeout, error);
    if (!stream)
        return EXIT_TROUBLE;

    cJSON *reply = request_reply(stream, options, verb);
    int status = report(reply, verb, error);
    cJSON_Delete(reply);
    if (status == EXIT_SUCCESS && strcmp(verb->name, "quit") == 0)
        (void)fgetc(stream); /* it closes the socket once its outputs are written */
    fclose(stream);
    return status;
}
