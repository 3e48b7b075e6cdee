/* The words of the .vfd notation, which its reader and its writer share. */
#ifndef FORMATS_TRACE_VFD_READER_H
#define FORMATS_TRACE_VFD_READER_H

#include "formats/trace/reader.h"

#define RECORDING_MARK "# vfdemu recording"

struct directive {
    const char *name; /* after the ! */
    enum trace_event_kind kind;
    vfd_action action;
    bool takes_byte;
};

/* Ends with a NULL name. */
extern const struct directive directives[];

/* Each is indexed by its enum, and holds "" for "not given". */
extern const char *const link_words[], *const level_words[], *const bus_words[],
                                                                 *const flow_words[];

/* Whether a header line, such as `baud 9600`, begins here. */
bool is_setting(const char *at);

/* Reads that line into the reader's header. */
bool read_setting(struct reader *reader);

#endif
