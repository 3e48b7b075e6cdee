#include "render/gif_writer.h"

#include <gif_lib.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "render/phosphor.h"

enum { DEFAULT_WIDTH = 700, MAX_DELAY = 65000, TRANSPARENT = SHADE_COUNT - 1 };

/* How many shades a GIF keeps of a lit dot's range, for the dots and for the glow round them. */
enum { DOT_STEPS = 8, GLOW_STEPS = 18 };

struct gif_writer {
    GifFileType *file;
    struct phosphor *phosphor;
    const struct layout *layout;
    size_t size;     /* of each of these pictures: */
    uint8_t *unlit;  /* the dark tube, */
    uint8_t *wanted; /* the frame that is being put, */
    uint8_t *stored; /* and what the file has built up so far */
    uint8_t *line;
};

static int write_bytes(GifFileType *file, const GifByteType *bytes, int count)
{
    if (file->UserData)
        writer_put(file->UserData, bytes, (size_t)count);
    return count;
}

static bool put_header(struct gif_writer *writer)
{
    static const uint8_t loop_for_ever[] = {1, 0, 0};
    const struct picture *picture = phosphor_picture(writer->phosphor);
    GifColorType colours[SHADE_COUNT];
    for (int shade = 0; shade < SHADE_COUNT; shade++) {
        uint32_t rgb = picture->palette[shade];
        colours[shade] = (GifColorType){(uint8_t)(rgb >> 16), (uint8_t)(rgb >> 8), (uint8_t)rgb};
    }
    ColorMapObject map = {.ColorCount = SHADE_COUNT, .BitsPerPixel = 8, .Colors = colours};
    EGifSetGifVersion(writer->file, true);
    return EGifPutScreenDesc(writer->file, picture->layout.width, picture->layout.height, 8, 0,
                             &map) &&
           EGifPutExtensionLeader(writer->file, APPLICATION_EXT_FUNC_CODE) &&
           EGifPutExtensionBlock(writer->file, 11, "NETSCAPE2.0") &&
           EGifPutExtensionBlock(writer->file, sizeof loop_for_ever, loop_for_ever) &&
           EGifPutExtensionTrailer(writer->file);
}

/* What differs from the stored picture; one pixel if nothing does. */
static struct rect changed_area(const struct gif_writer *writer)
{
    int width = writer->layout->width;
    int left = width;
    int right = 0;
    int top = -1;
    int bottom = 0;
    for (int y = 0; y < writer->layout->height; y++) {
        const uint8_t *now = writer->wanted + y * width;
        const uint8_t *before = writer->stored + y * width;
        if (memcmp(now, before, (size_t)width) == 0)
            continue;
        top = top < 0 ? y : top;
        bottom = y;
        for (int x = 0; x < left; x++)
            left = now[x] != before[x] ? x : left;
        for (int x = width - 1; x > right; x--)
            right = now[x] != before[x] ? x : right;
    }
    return top < 0 ? (struct rect){0, 0, 1, 1}
                   : (struct rect){left, top, right - left + 1, bottom - top + 1};
}

static bool put_line(struct gif_writer *writer, const uint8_t *now, uint8_t *stored, int count)
{
    for (int x = 0; x < count; x++)
        writer->line[x] = now[x] == stored[x] ? TRANSPARENT : now[x];
    memcpy(stored, now, (size_t)count);
    return EGifPutLine(writer->file, writer->line, count);
}

static bool put_frame(struct gif_writer *writer, int delay)
{
    struct rect area = changed_area(writer);
    GraphicsControlBlock control = {DISPOSE_DO_NOT, false, delay, TRANSPARENT};
    GifByteType extension[4];
    EGifGCBToExtension(&control, extension);
    bool put =
        EGifPutExtension(writer->file, GRAPHICS_EXT_FUNC_CODE, sizeof extension, extension) &&
        EGifPutImageDesc(writer->file, area.x, area.y, area.width, area.height, false, NULL);
    for (int y = area.y; put && y < area.y + area.height; y++) {
        int start = y * writer->layout->width + area.x;
        put = put_line(writer, writer->wanted + start, writer->stored + start, area.width);
    }
    return put;
}

/* A smooth glow hardly compresses. In steps it looks much the same, in a quarter of the space. */
static void paint_coarsely(struct gif_writer *writer, const struct frame *frame)
{
    const uint8_t *shades = phosphor_paint(writer->phosphor, frame)->shades;
    double full = style_shade(frame->brightness);
    uint8_t coarse[SHADE_COUNT];
    for (int shade = 0; shade < SHADE_COUNT; shade++) {
        double step = full / (shade < 0.4 * full ? GLOW_STEPS : DOT_STEPS);
        coarse[shade] = (uint8_t)fmin(round(shade / step) * step, SHADE_BRIGHTEST);
    }
    int faintest = (int)ceil(full / GLOW_STEPS) - 1;
    for (size_t i = 0; i < writer->size; i++)
        writer->wanted[i] =
            shades[i] - writer->unlit[i] <= faintest ? writer->unlit[i] : coarse[shades[i]];
}

bool gif_writer_put(struct gif_writer *writer, const struct frame *frame, uint64_t centiseconds)
{
    paint_coarsely(writer, frame);
    for (; centiseconds > MAX_DELAY; centiseconds -= MAX_DELAY)
        if (!put_frame(writer, MAX_DELAY))
            return false;
    return centiseconds == 0 || put_frame(writer, (int)centiseconds);
}

bool gif_writer_end(struct gif_writer *writer)
{
    GifFileType *file = writer->file;
    writer->file = NULL;
    return EGifCloseFile(file, NULL);
}

static bool begin(struct gif_writer *writer, struct writer *stream, struct error *error)
{
    const struct picture *picture = phosphor_picture(writer->phosphor);
    const struct layout *layout = writer->layout = &picture->layout;
    if (layout->width > UINT16_MAX || layout->height > UINT16_MAX)
        return error_set(error, "a GIF is at most %d pixels each way: lower --scale", UINT16_MAX);
    writer->size = (size_t)layout->width * (size_t)layout->height;
    writer->unlit = malloc(writer->size);
    writer->wanted = malloc(writer->size);
    writer->stored = malloc(writer->size);
    writer->line = malloc((size_t)layout->width);
    writer->file = EGifOpen(stream, write_bytes, NULL);
    if (!writer->unlit || !writer->wanted || !writer->stored || !writer->line || !writer->file ||
        !put_header(writer))
        return error_set(error, "out of memory for the GIF");
    memcpy(writer->unlit, picture->shades, writer->size);
    memset(writer->stored, TRANSPARENT, writer->size);
    return true;
}

struct gif_writer *gif_writer_open(struct writer *stream, const vfd_info *info,
                                   const struct style *style, struct error *error)
{
    struct gif_writer *writer = calloc(1, sizeof *writer);
    if (!writer)
        error_set(error, "out of memory for the GIF");
    else if ((writer->phosphor = phosphor_new(info, style, DEFAULT_WIDTH, error)) &&
             begin(writer, stream, error))
        return writer;
    gif_writer_free(writer);
    return NULL;
}

void gif_writer_free(struct gif_writer *writer)
{
    if (!writer)
        return;
    if (writer->file) {
        writer->file->UserData = NULL; /* the stream may be closed already */
        gif_writer_end(writer);
    }
    phosphor_free(writer->phosphor);
    free(writer->unlit);
    free(writer->wanted);
    free(writer->stored);
    free(writer->line);
    free(writer);
}
