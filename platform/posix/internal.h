/* Within posix/ and linux/: what they share, and what POSIX leaves to each system. */
#ifndef PLATFORM_POSIX_INTERNAL_H
#define PLATFORM_POSIX_INTERNAL_H

#include <sys/types.h>

#include "platform/internal.h"

/* ---- Shared ---- */

/* Wakes the loop while a descriptor is readable. Returns NULL if it cannot, as for -1. Give it to
 * handle_close() before the descriptor is closed. */
struct watch *watch_open(struct loop *loop, int descriptor);

/* While input is not wanted, only a hang-up wakes the loop. */
void watch_want_input(struct watch *watch, bool wanted);

/* Ignores -1, and keeps errno. */
void descriptor_close(int descriptor);

/* Whether poll() reports any of these events now. */
bool descriptor_has_event(int descriptor, int events);

/* Reading a terminal from the background would stop the program. */
bool terminal_is_in_background(int descriptor);

/* ---- From linux/, or else not_linux.c ---- */

/* Sets any terminal to raw 8N1 with no flow control. `mark_errors` is PARMRK. */
bool serial_make_raw(int descriptor, uint32_t baud, bool mark_errors);
uint32_t serial_get_baud(int descriptor);

/* Whether another program has set TIOCEXCL, to which the kernel does not hold root. */
bool serial_is_exclusive(int descriptor);

/* Reports each open and close of a terminal. Opening returns NULL if the system cannot. */
enum client_event { CLIENT_NONE, CLIENT_OPENED, CLIENT_CLOSED, CLIENT_EVENTS_LOST };
struct client_events *client_events_open(struct loop *loop, const char *terminal);
void client_events_close(struct client_events *events);
enum client_event client_events_next(struct client_events *events);

/* Any more are left for the next round of signals. */
enum { MAX_PROCESSES = 1024 };

struct process_list {
    size_t count;
    pid_t ids[MAX_PROCESSES];
};

static inline bool process_list_has(const struct process_list *list, pid_t id)
{
    for (size_t i = 0; i < list->count; i++)
        if (list->ids[i] == id)
            return true;
    return false;
}

/* From now on, orphans among our descendants become our children. */
void descendants_adopt(void);

/* Those that we may signal, but for the `excluded` and their own descendants. */
struct process_list descendants_list(const struct process_list *excluded);

#endif
