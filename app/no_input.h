/* The mistake `no-input`: a host has ended, and no byte of it has reached the module. */
#ifndef APP_NO_INPUT_H
#define APP_NO_INPUT_H

#include "vfdemu.h"

/* Notes what the host does, in case no byte comes of it. It must not move while it is started. */
struct input_watch {
    vfd *module; /* NULL once it has stopped */
    vfd_listener listener;
    uint64_t received; /* before it began */
    vfd_pins levels, moved;
};

void input_watch_start(struct input_watch *watch, vfd *module);

/* Stopping twice is harmless. The second form stops only if a byte has come, which saves time. */
void input_watch_stop(struct input_watch *watch);
void input_watch_stop_if_fed(struct input_watch *watch);

/* Stops, and reports `no-input` unless a byte has come. `seen` is what else the caller saw the host
 * do, as a clause such as "the firmware toggled D3"; or NULL. */
void input_watch_report(struct input_watch *watch, const char *seen);

#endif
