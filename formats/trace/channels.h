/* Which port, direction or analyser of a capture leads to the module. --channel decides; without it
 * there must be just one that is likely. Otherwise the rest of the capture is read only to list
 * them all. */
#ifndef FORMATS_TRACE_CHANNELS_H
#define FORMATS_TRACE_CHANNELS_H

#include "formats/trace/tokenizer.h"

struct reader;

enum { MAX_CHANNELS = 16 };

struct channels {
    struct excerpt names[MAX_CHANNELS];
    size_t count;
    struct excerpt chosen;
    bool found, ambiguous;
};

/* Called for each piece of data: whether to take it. */
bool channels_accept(struct reader *reader, const char *name, bool likely);

/* At the end: fails, with the list, unless one channel was taken or there were none. */
bool channels_finish(struct reader *reader);

#endif
