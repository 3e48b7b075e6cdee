/* Decides which of a capture's signals is which pin: by --pin, then by name, then by alias. */
#ifndef FORMATS_TRACE_PIN_MAP_H
#define FORMATS_TRACE_PIN_MAP_H

#include "formats/trace/pin_binding.h"

/* Finds a signal for every pin that it can, and puts the link that they imply in the header. */
bool pin_map_propose(struct pin_map *map, const struct signal_table *signals,
                     struct reader *reader);

/* Once the module is known: keeps the pins that it listens to. If one is missing it fails, unless
 * the trace's options ask for its lines. */
bool pin_map_finish(struct pin_map *map, const struct signal_table *signals, struct reader *reader);

/* In pin_lines.c: turns the map of the bound pins into one of all the lines. */
void pin_map_list_lines(struct pin_map *map, const struct signal_table *signals,
                        struct trace_lines *lines);

#endif
