#include "platform/control.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <unistd.h>

#include "platform/control_socket.h"
#include "platform/fd.h"

/* The next request is not looked at until this one's reply has gone, which bounds the memory that
 * a client can take by not reading. */
struct client {
    int socket;
    bool input_is_over;
    bool skipping;                  /* the rest of a line that was too long */
    struct control_request request; /* the one that awaits its answer, if `waiting` */
    bool waiting;
    char *reply;
    size_t reply_length, reply_sent;
    size_t input_length;
    char input[CONTROL_LINE_SIZE];
};

struct control {
    const char *path;
    struct stat identity;
    int listener;
    control_handler *handler;
    void *context;
    size_t count;
    struct client *clients[CONTROL_MAX_CLIENTS];
};

struct control *control_open(const char *path, control_handler *handler, void *context,
                             struct error *error)
{
    struct control *control = malloc(sizeof *control);
    if (!control) {
        error_set_errno(error, "--control");
        return NULL;
    }
    *control = (struct control){.path = path, .handler = handler, .context = context};
    control->listener = control_socket_listen(path, error);
    if (control->listener < 0) {
        free(control);
        return NULL;
    }
    lstat(path, &control->identity);
    return control;
}

static void dismiss(struct control *control, size_t index)
{
    struct client *client = control->clients[index];
    control->clients[index] = control->clients[--control->count];
    close(client->socket);
    free(client->reply);
    free(client);
}

void control_close(struct control *control)
{
    if (!control)
        return;
    struct stat status;
    if (lstat(control->path, &status) == 0 && status.st_dev == control->identity.st_dev &&
        status.st_ino == control->identity.st_ino)
        unlink(control->path);
    close(control->listener);
    while (control->count > 0)
        dismiss(control, 0);
    free(control);
}

static bool wants_input(const struct client *client)
{
    return !client->input_is_over && client->input_length < CONTROL_LINE_SIZE;
}

void control_watch(const struct control *control, struct pollset *pollset)
{
    if (control->count < CONTROL_MAX_CLIENTS)
        pollset_add(pollset, control->listener, POLLIN);
    for (size_t i = 0; i < control->count; i++) {
        const struct client *client = control->clients[i];
        pollset_add(pollset, client->socket,
                    (wants_input(client) ? POLLIN : 0) | (client->reply ? POLLOUT : 0));
        if (client->waiting)
            pollset_until(pollset, client->request.ask_again);
    }
}

static bool admit(struct control *control)
{
    int connection = fd_accept(control->listener);
    struct client *client = connection >= 0 ? calloc(1, sizeof *client) : NULL;
    if (!client) {
        fd_close(&connection);
        return false;
    }
    client->socket = connection;
    control->clients[control->count++] = client;
    return true;
}

static void receive(struct client *client)
{
    ssize_t count = recv(client->socket, client->input + client->input_length,
                         CONTROL_LINE_SIZE - client->input_length, 0);
    if (count > 0)
        client->input_length += (size_t)count;
    else
        client->input_is_over = count == 0 || errno != EAGAIN;
}

void control_receive(struct control *control)
{
    while (control->count < CONTROL_MAX_CLIENTS && admit(control))
        continue;
    for (size_t i = 0; i < control->count; i++)
        if (wants_input(control->clients[i]))
            receive(control->clients[i]);
}

/* Returns whether no reply is left to send. One that cannot ever be sent is dropped. */
static bool send_reply(struct client *client)
{
    if (!client->reply)
        return true;
    ssize_t sent = send(client->socket, client->reply + client->reply_sent,
                        client->reply_length - client->reply_sent, MSG_NOSIGNAL);
    if (sent >= 0)
        client->reply_sent += (size_t)sent;
    if (sent >= 0 ? client->reply_sent < client->reply_length : errno == EAGAIN)
        return false;
    free(client->reply);
    client->reply = NULL;
    return true;
}

static bool ask(struct control *control, struct client *client, vfd_time now)
{
    client->request.now = now;
    client->request.ask_again = VFD_NEVER;
    client->reply = control->handler(control->context, &client->request);
    client->waiting = !client->reply;
    if (client->waiting)
        return false;
    client->reply_sent = 0;
    client->reply_length = strlen(client->reply) + 1;
    client->reply[client->reply_length - 1] = '\n';
    return true;
}

/* Returns false if there is no whole line, or no answer to it yet. The last needs no newline. */
static bool take_line(struct control *control, struct client *client, vfd_time now)
{
    const char *newline = memchr(client->input, '\n', client->input_length);
    size_t length = newline ? (size_t)(newline - client->input) + 1 : client->input_length;
    bool too_long = !newline && length == CONTROL_LINE_SIZE;
    if (length == 0 || !(newline || too_long || client->input_is_over))
        return false;

    if (!client->waiting)
        client->request = (struct control_request){
            .line = too_long ? NULL : client->input, .length = length, .asked = now};
    if (!client->skipping && !ask(control, client, now))
        return false;
    client->skipping = too_long;
    client->input_length -= length;
    memmove(client->input, client->input + length, client->input_length);
    return true;
}

static bool has_left(const struct client *client)
{
    if (client->input_is_over && client->input_length == 0 && !client->reply)
        return true;
    return client->waiting && fd_shows(client->socket, POLLHUP);
}

void control_answer(struct control *control, vfd_time now)
{
    for (size_t i = control->count; i-- > 0;) {
        struct client *client = control->clients[i];
        while (send_reply(client) && take_line(control, client, now))
            continue;
        if (has_left(client))
            dismiss(control, i);
    }
}
