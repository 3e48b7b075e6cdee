/* Events kept in a temporary file, so that any trace, even from a pipe, can be played again from
 * any point without being held in memory. */
#ifndef APP_SPOOL_H
#define APP_SPOOL_H

#include "formats/trace/event.h"
#include "util/error.h"

struct spool;

struct spool *spool_open(struct error *error);
void spool_close(struct spool *spool);

/* Events lie at positions from 0 up to this one, where the next will be added. */
uint64_t spool_end(const struct spool *spool);
bool spool_append(struct spool *spool, const struct trace_event *event, struct error *error);

/* Reads the event at *position, and moves that on to the next. */
bool spool_read(struct spool *spool, uint64_t *position, struct trace_event *event,
                struct error *error);

#endif
