/* Writes what goes over the link as a timed .vfd, which replays to the same nanosecond. */
#ifndef APP_LIVE_RECORDER_H
#define APP_LIVE_RECORDER_H

#include "formats/trace/event.h"
#include "util/error.h"

struct recorder;

/* Makes sure that the path can be written, but leaves what is there until the recording begins. */
struct recorder *recorder_open(const char *path, vfd *module, struct error *error);
void recorder_begin(struct recorder *recorder, const struct trace_header *header);

/* Hands whole lines to the system, where they outlive the process. */
bool recorder_flush(struct recorder *recorder, struct error *error);

/* Adds the time at which the run ended, and flushes. */
bool recorder_end(struct recorder *recorder, struct error *error);
void recorder_close(struct recorder *recorder);

#endif
