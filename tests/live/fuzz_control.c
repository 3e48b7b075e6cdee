/* Any bytes on a control socket. Each reply must be one line of JSON, in valid UTF-8. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "app/live/control_commands.h"
#include "platform/control_socket.h"
#include "tests/live/fixture.h"
#include "util/utf8.h"

static bool would_write_a_file(const struct control_request *request)
{
    cJSON *json = cJSON_ParseWithLength(request->line, request->length);
    bool names_one = cJSON_IsString(cJSON_GetObjectItem(json, "file"));
    cJSON_Delete(json);
    return names_one;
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
    if (request->line && would_write_a_file(request))
        return strdup("{}");
    char *reply = verbs_answer(context, request);
    if (reply)
        check_reply(reply);
    return reply;
}

static void converse(struct control *control, int client, const uint8_t *data, size_t size)
{
    send(client, data, size, MSG_DONTWAIT | MSG_NOSIGNAL);
    shutdown(client, SHUT_WR);
    for (vfd_time now = 0; now < 60 * VFD_SECOND; now += 6 * VFD_SECOND) {
        char replies[65536];
        control_receive(control);
        control_answer(control, now);
        if (recv(client, replies, sizeof replies, MSG_DONTWAIT) == 0)
            return;
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char path[64];
    snprintf(path, sizeof path, "%s/vfdemu-fuzz-%d.ctl", P_tmpdir, (int)getpid());
    struct rig rig;
    rig_open(&rig, NULL, VFD_FLOW_WAIT);
    struct remote remote = {.options = &(struct options){0}, .queue = rig.queue};

    struct error error;
    struct control *control = control_open(path, answer_and_check, &remote, &error);
    int client = control ? control_socket_connect(path, &error) : -1;
    if (client < 0)
        abort();
    converse(control, client, data, size);
    close(client);
    control_close(control);
    rig_close(&rig);
    return 0;
}
