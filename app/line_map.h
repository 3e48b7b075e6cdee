/* Finds the line of the trace that each diagnostic is about, in bounded memory. */
#ifndef APP_LINE_MAP_H
#define APP_LINE_MAP_H

#include "app/player.h"

struct locator;

/* Call before the first byte. NULL if memory has run out. */
struct locator *locator_open(const struct player *player);
void locator_close(struct locator *locator);

/* For one of the diagnostics that the module keeps. 0 in a trace that has no lines. */
uint64_t locator_line(const struct locator *locator, const vfd_diagnostic *diagnostic);

#endif
