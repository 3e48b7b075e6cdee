/* The mistake `no-input`: a host has ended, and no byte of it has reached the module. */
#ifndef APP_NO_INPUT_H
#define APP_NO_INPUT_H

#include "util/writer.h"
#include "vfdemu.h"

/* Notes what the host does, to explain why no byte came. It must not move while it is started. */
struct input_watch {
    vfd *module; /* NULL once it has stopped */
    vfd_listener listener;
    uint64_t received; /* before it began */
    vfd_pins levels, moved;
    bool has_read, has_written; /* with E */
};

void input_watch_start(struct input_watch *watch, vfd *module);

/* Stopping twice is harmless. The second form stops only if a byte has come, which saves time. */
void input_watch_stop(struct input_watch *watch);
void input_watch_stop_if_fed(struct input_watch *watch);

/* Writes what the host did that the module could not see, as a clause such as "pin 3 moved". */
typedef void host_describer(const void *host, struct writer *out);

/* Stops, and reports `no-input` unless a byte has come. */
void input_watch_report(struct input_watch *watch, host_describer *describe, const void *host);

enum { I2C_ADDRESSES = 128 };

/* For a describer: writes `before` and the first few addresses, if any. Returns how many there are.
 */
int no_input_list_addresses(const bool called[I2C_ADDRESSES], const char *before,
                            struct writer *out);

#endif
