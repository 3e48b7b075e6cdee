/* Listens to a module and lists what it is sent. Nothing is parsed here: the module tells what each
 * byte was to its firmware, and the listing only puts that back in the order of sending. */
#ifndef APP_LISTING_H
#define APP_LISTING_H

#include "app/listing_entry.h"
#include "util/writer.h"

struct listing;

/* NULL if memory has run out. */
struct listing *listing_open(vfd *module, entry_printer *print, struct writer *out);

/* Prints what is left and frees the listing. False if memory ran out on the way. */
bool listing_close(struct listing *listing);

#endif
