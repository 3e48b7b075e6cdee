/* The readers of dots text, PBM and PNG: whatever they accept must survive being written again. */
#include <stdlib.h>

#include "render/frame_file.h"

static struct frame *read_bytes(const void *data, size_t size)
{
    struct failure failure;
    FILE *stream = fmemopen((void *)data, size, "r");
    if (!stream)
        return NULL;
    struct frame *frame = frame_read_stream(stream, "picture", &failure);
    fclose(stream);
    return frame;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct frame *frame = read_bytes(data, size);
    if (!frame)
        return 0;
    char *written = NULL;
    FILE *stream = open_memstream(&written, &size);
    frame_write_pbm(frame, stream);
    fclose(stream);

    struct frame *again = read_bytes(written, size);
    if (!again || !frame_equal(frame, again))
        abort();
    free(again);
    free(written);
    free(frame);
    return 0;
}
