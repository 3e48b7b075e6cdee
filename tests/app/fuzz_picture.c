/* The readers of dots text, Netpbm and PNG. Dots must survive being written again, and the commands
 * for any picture must have no mistake. */
#include <stdlib.h>
#include <string.h>

#include "app/session.h"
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

/* The bits of `choice` are the model and the options. */
static void play_as_trace(const uint8_t *file, size_t size, uint32_t choice)
{
    static const char *const models[] = {"nagp1250ab", "gp1209a04a", "gu256x64d-7000bx",
                                         "gu128x32f-7806a"};
    static const char *const places[] = {NULL, "centre", "1,3", "111,15"};
    struct settings settings = {.model = models[choice & 3], .format = "picture", .at = VFD_NEVER};
    settings.picture = (struct picture_settings){
        .place = places[choice >> 2 & 3],
        .size = choice & 0x10 ? "3x900" : NULL,
        .character = choice & 0x20 ? (choice & 3) == 3 ? "1" : "FF" : NULL,
        .fit = choice & 0x40,
        .tone = {choice & 0x80, choice & 0x100, (choice >> 9) % 100}};
    struct session_options options = {.environment.parse_png = picture_png_parse};
    struct error error;
    struct session *session = session_open(&settings, &options, &error);
    session_feed(session, file, size);
    session_end_input(session);
    enum session_status status = SESSION_RUNNING;
    while (status == SESSION_RUNNING)
        status = session_run(session, VFD_NEVER, &error);
    if (status == SESSION_DONE && !session_passes(session))
        abort();
    session_close(session);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    uint8_t *mended = memcpy(malloc(size + 1), data, size);
    if (size && mended[0] == 0x89)
        mend_checksums(mended, size);
    struct frame *frame = read_bytes(mended, size);
    play_as_trace(mended, size, crc_of(mended, size));
    free(mended);
    if (!frame)
        return 0;
    struct writer *stream = &(struct writer){0};
    bool has_mask = memchr(frame->dots, FRAME_EITHER, (size_t)frame->width * (size_t)frame->height);
    (has_mask ? frame_write_dots : frame_write_pbm)(frame, stream);
    char *written = writer_take(stream, &size);

    struct frame *again = read_bytes(written, size);
    if (!again || !frame_equal(frame, again))
        abort();
    free(again);
    free(written);
    free(frame);
    return 0;
}
