/* The control socket's server: a line in and a line out, in order, for several clients at once.
 * What the lines mean is its handler's business. */
#ifndef PLATFORM_CONTROL_H
#define PLATFORM_CONTROL_H

#include "platform/pollset.h"
#include "util/error.h"

enum { CONTROL_LINE_SIZE = 16384, CONTROL_MAX_CLIENTS = 64 };

struct control;

struct control_request {
    const char *line; /* with no terminator; NULL if it does not fit in CONTROL_LINE_SIZE */
    size_t length;
    vfd_time asked, now;
    vfd_time ask_again; /* for the handler to set, when it has no answer yet */
    uint64_t memo;      /* the handler's, kept until it answers; 0 at first */
};

/* Returns a line for free(), without its newline. After NULL it is asked again at every turn, and
 * at `ask_again` at the latest. */
typedef char *control_handler(void *context, struct control_request *request);

struct control *control_open(const char *path, control_handler *handler, void *context,
                             struct error *error);
void control_close(struct control *control);
void control_watch(const struct control *control, struct pollset *pollset);

/* Serve the ports between these two, so that a request follows the bytes before it. */
void control_receive(struct control *control);
void control_answer(struct control *control, vfd_time now);

#endif
