/* The readers of dots text, PBM and PNG: whatever they accept must survive being written again. */
#include <stdlib.h>
#include <string.h>

#include "render/frame_png.h"

static struct frame *read_bytes(const void *data, size_t size)
{
    struct error error;
    return (frame_png_detect(data, size) ? frame_png_parse : frame_parse)(data, size, "picture",
                                                                          &error);
}

static uint32_t crc_of(const uint8_t *bytes, size_t count)
{
    uint32_t crc = UINT32_MAX;
    for (size_t bit = 0; bit < 8 * count; bit++)
        crc = crc >> 1 ^ ((crc ^ bytes[bit / 8] >> bit % 8) & 1 ? 0xEDB88320 : 0);
    return ~crc;
}

/* Otherwise no changed chunk of a PNG would get past libpng. */
static void mend_checksums(uint8_t *png, size_t size)
{
    for (size_t at = 8; at + 12 <= size;) {
        size_t length = (size_t)png[at + 2] << 8 | png[at + 3];
        if (at + 12 + length > size)
            return;
        uint32_t crc = crc_of(png + at + 4, 4 + length);
        for (size_t i = 0; i < 4; i++)
            png[at + 8 + length + i] = (uint8_t)(crc >> (24 - 8 * i));
        at += 12 + length;
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    uint8_t *mended = memcpy(malloc(size + 1), data, size);
    if (size && mended[0] == 0x89)
        mend_checksums(mended, size);
    struct frame *frame = read_bytes(mended, size);
    free(mended);
    if (!frame)
        return 0;
    struct writer *stream = &(struct writer){0};
    frame_write_pbm(frame, stream);
    char *written = writer_take(stream, &size);

    struct frame *again = read_bytes(written, size);
    if (!again || !frame_equal(frame, again))
        abort();
    free(again);
    free(written);
    free(frame);
    return 0;
}
