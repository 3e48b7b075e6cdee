/* On a bus with an RS line, a plain byte is data unless the command prefix is involved. Listings
 * and transcripts write such data as plain bytes, which lets text be strings. */
#ifndef FORMATS_TRACE_PLAIN_H
#define FORMATS_TRACE_PLAIN_H

#include "vfdemu.h"

enum { COMMAND_PREFIX = 0x0F };

/* `prefixed` says that the transfer before this one was the prefix, as a plain byte. */
static inline vfd_action plainest_action(const vfd_transfer *transfer, bool prefixed)
{
    bool plain = transfer->action == VFD_DATA && transfer->value != COMMAND_PREFIX && !prefixed;
    return plain ? VFD_BYTE : transfer->action;
}

#endif
