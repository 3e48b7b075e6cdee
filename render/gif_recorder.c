#include "render/gif_recorder.h"

#include <gif_lib.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "render/phosphor.h"

/* ---- Writing frames ---- */

enum { DEFAULT_WIDTH = 700, MAX_DELAY = 65000, TRANSPARENT = SHADE_COUNT - 1 };

/* How many shades a GIF keeps of a lit dot's range, for the dots and for the glow round them. */
enum { DOT_STEPS = 8, GLOW_STEPS = 18 };

/* Each frame in the file is the rectangle that changed, with unchanged pixels transparent. */
struct gif_writer {
    GifFileType *file;
    struct phosphor *phosphor;
    const struct tube_layout *layout;
    size_t size;     /* of each of the three pictures below */
    uint8_t *unlit;  /* the dark tube */
    uint8_t *wanted; /* the frame being written */
    uint8_t *stored; /* what the frames so far add up to */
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
    const struct phosphor_picture *picture = phosphor_picture(writer->phosphor);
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

static bool write_frame(struct gif_writer *writer, const struct frame *frame, uint64_t centiseconds)
{
    paint_coarsely(writer, frame);
    for (; centiseconds > MAX_DELAY; centiseconds -= MAX_DELAY)
        if (!put_frame(writer, MAX_DELAY))
            return false;
    return centiseconds == 0 || put_frame(writer, (int)centiseconds);
}

static bool close_file(struct gif_writer *writer)
{
    GifFileType *file = writer->file;
    writer->file = NULL;
    return EGifCloseFile(file, NULL);
}

static bool open_writer(struct gif_writer *writer, struct writer *stream, struct error *error)
{
    const struct phosphor_picture *picture = phosphor_picture(writer->phosphor);
    const struct tube_layout *layout = writer->layout = &picture->layout;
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

static void close_writer(struct gif_writer *writer)
{
    if (writer->file) {
        writer->file->UserData = NULL; /* the stream may be closed already */
        close_file(writer);
    }
    phosphor_free(writer->phosphor);
    free(writer->unlit);
    free(writer->wanted);
    free(writer->stored);
    free(writer->line);
}

/* ---- Choosing frames ---- */

/* Delays count hundredths of a second, and browsers slow down any that is under two. */
#define CENTISECOND (10 * VFD_MS)
#define TICK (2 * CENTISECOND)
#define LAST_HOLD VFD_SECOND

/* A GIF frame carries its own delay, so each is held back until the glass shows another. */
struct gif_recorder {
    vfd *module;
    struct gif_writer writer;
    struct frame *held;
    vfd_time start, limit;     /* of the recording */
    vfd_time held_since, next; /* whole ticks from the start */
    bool cut, failed;
};

static void store_held(struct gif_recorder *gif, vfd_time until)
{
    gif->failed = gif->failed ||
                  !write_frame(&gif->writer, gif->held, (until - gif->held_since) / CENTISECOND);
    gif->held_since = until;
}

/* Records the glass as it is now, as the frame that starts at this tick. */
static void take_frame(struct gif_recorder *gif, vfd_time tick)
{
    struct frame *frame = frame_of_glass(gif->module);
    gif->failed |= !frame;
    if (!frame || (gif->held && frame_equal(frame, gif->held))) {
        free(frame);
        return;
    }
    if (gif->held)
        store_held(gif, tick);
    free(gif->held);
    gif->held = frame;
}

static vfd_time elapsed(const struct gif_recorder *gif)
{
    return vfd_now(gif->module) - gif->start;
}

static vfd_time whole_ticks(vfd_time time)
{
    return (time + TICK - 1) / TICK * TICK;
}

vfd_time gif_recorder_next_sample(const struct gif_recorder *gif)
{
    return gif->next < gif->limit && !gif->failed ? gif->start + gif->next : VFD_NEVER;
}

void gif_recorder_sample(struct gif_recorder *gif)
{
    if (vfd_now(gif->module) < gif_recorder_next_sample(gif))
        return;
    vfd_time tick = elapsed(gif) / TICK * TICK;
    if (tick < gif->limit)
        take_frame(gif, tick);
    gif->next = tick + TICK;
}

/* Records until the module is at rest, or the limit. */
static void record_the_rest(struct gif_recorder *gif)
{
    while (vfd_next_change(gif->module) != VFD_NEVER &&
           gif_recorder_next_sample(gif) != VFD_NEVER && vfd_now(gif->module) < VFD_TIME_LIMIT) {
        vfd_advance(gif->module, gif_recorder_next_sample(gif));
        gif_recorder_sample(gif);
    }
    if (vfd_next_change(gif->module) != VFD_NEVER)
        vfd_advance(gif->module, gif->start + gif->limit + 1);
}

/* The last picture stays for a moment, or a looping animation would hardly show it. */
static void record_the_end(struct gif_recorder *gif, vfd_time hold)
{
    vfd_time end = whole_ticks(elapsed(gif));
    gif->cut = end > gif->limit;
    if (gif->cut) {
        store_held(gif, gif->limit);
        return;
    }
    take_frame(gif, hold || !end ? end : end - TICK);
    vfd_time least = gif->held_since + (hold ? hold : TICK);
    store_held(gif, end > least ? end : least);
}

static void finish_from_snapshot(struct gif_recorder *gif)
{
    size_t size = vfd_snapshot_size(gif->module);
    void *snapshot = malloc(size);
    if (!snapshot) {
        gif->failed = true;
        return;
    }
    vfd_save(gif->module, snapshot);
    if (vfd_get_status(gif->module).idle)
        record_the_rest(gif);
    record_the_end(gif, LAST_HOLD);
    vfd_restore(gif->module, snapshot, size);
    free(snapshot);
}

bool gif_recorder_finish(struct gif_recorder *gif, bool until_idle, struct error *error)
{
    if (until_idle)
        finish_from_snapshot(gif);
    else
        record_the_end(gif, 0);
    gif->failed |= !close_file(&gif->writer);
    return !gif->failed || error_set(error, "out of memory for the GIF");
}

vfd_time gif_recorder_cut_at(const struct gif_recorder *gif)
{
    return gif->cut ? gif->limit : 0;
}

struct gif_recorder *gif_recorder_open(struct writer *stream, vfd *module,
                                       const struct style *style, vfd_time limit,
                                       struct error *error)
{
    struct gif_recorder *gif = calloc(1, sizeof *gif);
    if (!gif) {
        error_set(error, "out of memory for the GIF");
        return NULL;
    }
    gif->module = module;
    gif->start = vfd_now(module);
    gif->limit = whole_ticks(limit ? limit : GIF_DEFAULT_LIMIT);
    gif->writer.phosphor = phosphor_new(vfd_get_info(module), style, DEFAULT_WIDTH, error);
    if (!gif->writer.phosphor || !open_writer(&gif->writer, stream, error)) {
        gif_recorder_free(gif);
        return NULL;
    }
    gif_recorder_sample(gif);
    return gif;
}

void gif_recorder_free(struct gif_recorder *gif)
{
    if (!gif)
        return;
    free(gif->held);
    close_writer(&gif->writer);
    free(gif);
}
