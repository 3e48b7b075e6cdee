#include "render/gif_recorder.h"

#include <gif_lib.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "render/phosphor.h"
#include "util/minmax.h"

enum { DEFAULT_WIDTH = 700, MAX_DELAY = 65000, TRANSPARENT = SHADE_COUNT - 1 };

/* A GIF divides a lit dot's brightness into this many steps, for the dots and for their glow. */
enum { DOT_STEPS = 8, GLOW_STEPS = 24 };

/* Delays count hundredths of a second, and browsers slow down any that is under two. */
#define CENTISECOND (10 * VFD_MS)
#define TICK (2 * CENTISECOND)
#define LAST_HOLD VFD_SECOND

struct gif_recorder {
    vfd *module;
    struct frame *held;        /* not written until the glass changes, which gives its delay */
    vfd_time start, limit;     /* of the recording */
    vfd_time held_since, next; /* whole ticks from the start */
    bool cut, failed;

    GifFileType *file;
    enum style_kind kind;
    struct phosphor *phosphor;
    const struct tube_layout *layout;
    size_t size;        /* of each of the three pictures below */
    uint8_t *unlit;     /* the dark tube */
    uint8_t *wanted;    /* the frame being written */
    uint8_t *stored;    /* what the frames so far add up to */
    uint32_t backlight; /* in the last of them */
};

/* ---- Writing frames ---- */

static int write_bytes(GifFileType *file, const GifByteType *bytes, int count)
{
    if (file->UserData)
        writer_put(file->UserData, bytes, (size_t)count);
    return count;
}

static ColorMapObject colour_map(const struct gif_recorder *gif, GifColorType colours[SHADE_COUNT])
{
    for (int shade = 0; shade < SHADE_COUNT; shade++) {
        uint32_t rgb = phosphor_picture(gif->phosphor)->palette[shade];
        colours[shade] = (GifColorType){(uint8_t)(rgb >> 16), (uint8_t)(rgb >> 8), (uint8_t)rgb};
    }
    return (ColorMapObject){.ColorCount = SHADE_COUNT, .BitsPerPixel = 8, .Colors = colours};
}

static bool put_header(struct gif_recorder *gif)
{
    static const uint8_t loop_for_ever[] = {1, 0, 0};
    const struct phosphor_picture *picture = phosphor_picture(gif->phosphor);
    GifColorType colours[SHADE_COUNT];
    ColorMapObject map = colour_map(gif, colours);
    EGifSetGifVersion(gif->file, true);
    return EGifPutScreenDesc(gif->file, picture->layout.width, picture->layout.height, 8, 0,
                             &map) &&
           EGifPutExtensionLeader(gif->file, APPLICATION_EXT_FUNC_CODE) &&
           EGifPutExtensionBlock(gif->file, 11, "NETSCAPE2.0") &&
           EGifPutExtensionBlock(gif->file, sizeof loop_for_ever, loop_for_ever) &&
           EGifPutExtensionTrailer(gif->file);
}

/* What differs from the stored picture; one pixel if nothing does. */
static struct rect changed_area(const struct gif_recorder *gif)
{
    int width = gif->layout->width;
    int left = width;
    int right = 0;
    int top = -1;
    int bottom = 0;
    for (int y = 0; y < gif->layout->height; y++) {
        const uint8_t *now = gif->wanted + y * width;
        const uint8_t *before = gif->stored + y * width;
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

/* A frame in the file is the rectangle that changed, with unchanged pixels transparent. */
static bool put_frame(struct gif_recorder *gif, int delay)
{
    GifColorType colours[SHADE_COUNT];
    ColorMapObject tinted = colour_map(gif, colours);
    if (gif->held->backlight != gif->backlight) /* every pixel changes its colour */
        memset(gif->stored, TRANSPARENT, gif->size);
    gif->backlight = gif->held->backlight;
    struct rect area = changed_area(gif);
    GraphicsControlBlock control = {DISPOSE_DO_NOT, false, delay, TRANSPARENT};
    GifByteType extension[4];
    EGifGCBToExtension(&control, extension);
    bool put = EGifPutExtension(gif->file, GRAPHICS_EXT_FUNC_CODE, sizeof extension, extension) &&
               EGifPutImageDesc(gif->file, area.x, area.y, area.width, area.height, false,
                                gif->backlight ? &tinted : NULL);
    for (int y = area.y; put && y < area.y + area.height; y++) {
        const uint8_t *wanted = gif->wanted + y * gif->layout->width + area.x;
        uint8_t *line = gif->stored + y * gif->layout->width + area.x;
        for (int x = 0; x < area.width; x++)
            line[x] = wanted[x] == line[x] ? TRANSPARENT : wanted[x];
        put = EGifPutLine(gif->file, line, area.width);
        memcpy(line, wanted, (size_t)area.width);
    }
    return put;
}

/* A smooth glow hardly compresses. In steps it looks much the same, in a quarter of the space. */
static void paint_coarsely(struct gif_recorder *gif, const struct frame *frame)
{
    const uint8_t *shades = phosphor_paint(gif->phosphor, frame)->shades;
    double full = style_shade(gif->kind, frame->brightness);
    uint8_t coarse[SHADE_COUNT];
    for (int shade = 0; shade < SHADE_COUNT; shade++) {
        double step = full / (shade < 0.6 * full ? GLOW_STEPS : DOT_STEPS);
        double rounded = fmin(round(shade / step) * step, SHADE_BRIGHTEST);
        /* The shades below SHADE_WIRE are the dark glass, so they must stay below it. */
        coarse[shade] = (uint8_t)(shade < SHADE_WIRE ? shade - shade % 4 : rounded);
    }
    int faintest = (int)(full / GLOW_STEPS / 2);
    for (size_t i = 0; i < gif->size; i++)
        gif->wanted[i] = shades[i] - gif->unlit[i] <= faintest ? gif->unlit[i] : coarse[shades[i]];
}

static void store_held(struct gif_recorder *gif, vfd_time until)
{
    if (gif->failed)
        return;
    paint_coarsely(gif, gif->held);
    for (vfd_time left = (until - gif->held_since) / CENTISECOND; left && !gif->failed;) {
        vfd_time delay = time_min(left, MAX_DELAY);
        gif->failed = !put_frame(gif, (int)delay);
        left -= delay;
    }
    gif->held_since = until;
}

static bool open_file(struct gif_recorder *gif, struct writer *stream, struct error *error)
{
    const struct phosphor_picture *picture = phosphor_picture(gif->phosphor);
    const struct tube_layout *layout = gif->layout = &picture->layout;
    if (layout->width > UINT16_MAX || layout->height > UINT16_MAX)
        return error_set(error, "a GIF is at most %d pixels each way: lower --scale", UINT16_MAX);
    gif->size = (size_t)layout->width * (size_t)layout->height;
    gif->unlit = malloc(gif->size);
    gif->wanted = malloc(gif->size);
    gif->stored = malloc(gif->size);
    gif->file = EGifOpen(stream, write_bytes, NULL);
    if (!gif->unlit || !gif->wanted || !gif->stored || !gif->file || !put_header(gif))
        return error_set(error, "out of memory for the GIF");
    memcpy(gif->unlit, picture->shades, gif->size);
    memset(gif->stored, TRANSPARENT, gif->size);
    return true;
}

/* ---- Choosing frames ---- */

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

void gif_recorder_sample(struct gif_recorder *gif, vfd_time quiet_until)
{
    if (vfd_now(gif->module) < gif_recorder_next_sample(gif))
        return;
    vfd_time tick = elapsed(gif) / TICK * TICK;
    if (tick < gif->limit)
        take_frame(gif, tick);
    vfd_time change = time_max(time_min(quiet_until, vfd_next_change(gif->module)), gif->start);
    gif->next = time_max(tick + TICK, (change - gif->start) / TICK * TICK);
}

/* Records until the module is at rest, or the limit. */
static void record_the_rest(struct gif_recorder *gif)
{
    while (vfd_next_change(gif->module) != VFD_NEVER &&
           gif_recorder_next_sample(gif) != VFD_NEVER && vfd_now(gif->module) < VFD_TIME_LIMIT) {
        vfd_advance(gif->module, gif_recorder_next_sample(gif));
        gif_recorder_sample(gif, VFD_NEVER);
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
    store_held(gif, time_max(end, gif->held_since + (hold ? hold : TICK)));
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
    gif->failed |= !EGifCloseFile(gif->file, NULL);
    gif->file = NULL;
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
    gif->kind = style->kind;
    gif->phosphor = phosphor_new(vfd_get_info(module), style, DEFAULT_WIDTH, error);
    if (!gif->phosphor || !open_file(gif, stream, error)) {
        gif_recorder_free(gif);
        return NULL;
    }
    gif_recorder_sample(gif, 0);
    return gif;
}

void gif_recorder_free(struct gif_recorder *gif)
{
    if (!gif)
        return;
    free(gif->held);
    if (gif->file) {
        gif->file->UserData = NULL; /* the stream may be closed already */
        EGifCloseFile(gif->file, NULL);
    }
    phosphor_free(gif->phosphor);
    free(gif->unlit);
    free(gif->wanted);
    free(gif->stored);
    free(gif);
}
