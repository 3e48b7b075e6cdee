/* Any bytes on a control socket. Each reply must be one line of JSON, in valid UTF-8. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include "app/live/control_commands.h"
#include "formats/json_parser.h"
#include "platform/control_server.h"
#include "platform/process.h"
#include "util/utf8.h"

static bool refuse_screenshot(void *owner, const char *path, struct error *error)
{
    (void)owner;
    return error_set(error, "cannot write %s", path);
}

static void check_reply(const char *reply)
{
    cJSON *json = cJSON_Parse(reply);
    if (!cJSON_IsBool(cJSON_GetObjectItem(json, "ok")) || strchr(reply, '\n'))
        abort();
    cJSON_Delete(json);

    uint32_t character;
    for (size_t left = strlen(reply), length; left > 0; reply += length, left -= length)
        if (!(length = utf8_decode(reply, left, &character)))
            abort();
}

static char *answer_and_check(void *context, struct control_request *request)
{
    struct control_wait wait = {.elapsed = request->now - request->received};
    char *reply = control_answer(context, request->line, request->length, &wait);
    if (reply)
        check_reply(reply);
    return reply;
}

static void send_requests(struct control_server *control, int client, const uint8_t *data,
                          size_t size)
{
    send(client, data, size, MSG_DONTWAIT | MSG_NOSIGNAL);
    shutdown(client, SHUT_WR);
    for (vfd_time now = 0; now < 60 * VFD_SECOND; now += 6 * VFD_SECOND) {
        char replies[65536];
        control_server_receive(control);
        control_server_answer(control, now);
        if (recv(client, replies, sizeof replies, MSG_DONTWAIT) == 0)
            return;
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct sockaddr_un address = {.sun_family = AF_UNIX};
    char *path = address.sun_path;
    process_prepare();
    snprintf(path, sizeof address.sun_path, "%s/vfdemu-fuzz-%d.ctl", P_tmpdir, (int)getpid());
    struct error error;
    struct settings settings = SETTINGS_DEFAULT;
    struct runner_options options = {.module = vfd_create(NULL, NULL), .settings = &settings};
    struct control_context context = {.runner = runner_open(&options, &error),
                                      .save_screenshot = refuse_screenshot};
    struct loop *loop = loop_open(&error);
    struct control_server *control =
        control_server_open(loop, path, answer_and_check, &context, &error);
    int client = socket(AF_UNIX, SOCK_STREAM, 0);
    if (!control || connect(client, (struct sockaddr *)&address, sizeof address) != 0)
        abort();
    send_requests(control, client, data, size);
    close(client);
    control_server_close(control);
    loop_close(loop);
    runner_close(context.runner);
    vfd_destroy(options.module);
    return 0;
}
