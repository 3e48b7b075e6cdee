/* Seeded streams that are mostly commands with likely parameters, and partly noise. */
#ifndef TESTS_EMU_STREAMS_H
#define TESTS_EMU_STREAMS_H

#include "vfdemu.h"

struct stream {
    size_t count;
    uint8_t bytes[8192];
};

enum stream_kind {
    ANYTHING,
    WINDOW_BOUND /* GU-7000: only whole commands that must stay inside the current window */
};

/* Makes at least `least` bytes. */
void make_stream(struct stream *stream, const vfd_info *info, enum stream_kind kind, size_t least,
                 uint64_t *seed);

#endif
