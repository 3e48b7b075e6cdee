/* A GIF frame carries its own delay, so a picture is held back until the next one differs from it.
 * It is then stored as the rectangle that changed, with what stayed the same left transparent. */
#include "render/gif.h"

#include <gif_lib.h>
#include <stdlib.h>
#include <string.h>

#include "render/phosphor.h"

/* Delays count hundredths of a second, and browsers slow down any that is under two. */
#define CENTISECOND (10 * VFD_MS)
#define TICK (2 * CENTISECOND)
#define LAST_HOLD VFD_SECOND

enum { DEFAULT_WIDTH = 700, MAX_DELAY = 65000, TRANSPARENT = SHADE_COUNT - 1 };

struct gif {
    vfd *module;
    GifFileType *file;
    struct phosphor *phosphor;
    struct frame *held;        /* painted, but not yet stored */
    uint8_t *stored;           /* the picture that the file has built up so far */
    uint8_t *line;             /* of a frame on its way to the file */
    vfd_time start, limit;     /* of the recording */
    vfd_time held_since, next; /* whole ticks from the start */
    bool cut, failed;
};

static int write_bytes(GifFileType *file, const GifByteType *bytes, int count)
{
    if (file->UserData)
        fwrite(bytes, 1, (size_t)count, file->UserData);
    return count;
}

static bool put_header(struct gif *gif)
{
    static const uint8_t loop_for_ever[] = {1, 0, 0};
    const struct picture *picture = phosphor_picture(gif->phosphor);
    GifColorType colours[SHADE_COUNT];
    for (int shade = 0; shade < SHADE_COUNT; shade++) {
        uint32_t rgb = picture->palette[shade];
        colours[shade] = (GifColorType){(uint8_t)(rgb >> 16), (uint8_t)(rgb >> 8), (uint8_t)rgb};
    }
    ColorMapObject map = {.ColorCount = SHADE_COUNT, .BitsPerPixel = 8, .Colors = colours};
    EGifSetGifVersion(gif->file, true);
    return EGifPutScreenDesc(gif->file, picture->layout.width, picture->layout.height, 8, 0,
                             &map) &&
           EGifPutExtensionLeader(gif->file, APPLICATION_EXT_FUNC_CODE) &&
           EGifPutExtensionBlock(gif->file, 11, "NETSCAPE2.0") &&
           EGifPutExtensionBlock(gif->file, sizeof loop_for_ever, loop_for_ever) &&
           EGifPutExtensionTrailer(gif->file);
}

/* What differs from the stored picture; one pixel if nothing does. */
static struct rect changed_area(const struct picture *picture, const uint8_t *stored)
{
    int width = picture->layout.width;
    int left = width;
    int right = 0;
    int top = -1;
    int bottom = 0;
    for (int y = 0; y < picture->layout.height; y++) {
        const uint8_t *now = picture->shades + y * width;
        const uint8_t *before = stored + y * width;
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

static bool put_line(struct gif *gif, const uint8_t *now, uint8_t *stored, int count)
{
    for (int x = 0; x < count; x++)
        gif->line[x] = now[x] == stored[x] ? TRANSPARENT : now[x];
    memcpy(stored, now, (size_t)count);
    return EGifPutLine(gif->file, gif->line, count);
}

static bool put_frame(struct gif *gif, int delay)
{
    const struct picture *picture = phosphor_picture(gif->phosphor);
    struct rect area = changed_area(picture, gif->stored);
    GraphicsControlBlock control = {DISPOSE_DO_NOT, false, delay, TRANSPARENT};
    GifByteType extension[4];
    EGifGCBToExtension(&control, extension);
    bool put = EGifPutExtension(gif->file, GRAPHICS_EXT_FUNC_CODE, sizeof extension, extension) &&
               EGifPutImageDesc(gif->file, area.x, area.y, area.width, area.height, false, NULL);
    for (int y = area.y; put && y < area.y + area.height; y++) {
        int start = y * picture->layout.width + area.x;
        put = put_line(gif, picture->shades + start, gif->stored + start, area.width);
    }
    return put;
}

static void store_held(struct gif *gif, vfd_time until)
{
    uint64_t left = (until - gif->held_since) / CENTISECOND;
    while (left && !gif->failed) {
        int delay = left < MAX_DELAY ? (int)left : MAX_DELAY;
        gif->failed = !put_frame(gif, delay);
        left -= (uint64_t)delay;
    }
    gif->held_since = until;
}

/* Takes the glass as it is now to be what shows from the given tick on. */
static void take_frame(struct gif *gif, vfd_time tick)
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
    phosphor_paint(gif->phosphor, frame);
}

static vfd_time elapsed(const struct gif *gif)
{
    return vfd_now(gif->module) - gif->start;
}

static vfd_time whole_ticks(vfd_time time)
{
    return (time + TICK - 1) / TICK * TICK;
}

vfd_time gif_next_sample(const struct gif *gif)
{
    return gif->next < gif->limit && !gif->failed ? gif->start + gif->next : VFD_NEVER;
}

void gif_sample(struct gif *gif)
{
    if (vfd_now(gif->module) < gif_next_sample(gif))
        return;
    vfd_time tick = elapsed(gif) / TICK * TICK;
    if (tick < gif->limit)
        take_frame(gif, tick);
    gif->next = tick + TICK;
}

/* Records until the module is at rest, or the limit. */
static void record_the_rest(struct gif *gif)
{
    while (vfd_next_change(gif->module) != VFD_NEVER && gif_next_sample(gif) != VFD_NEVER &&
           vfd_now(gif->module) < VFD_TIME_LIMIT) {
        vfd_advance(gif->module, gif_next_sample(gif));
        gif_sample(gif);
    }
    if (vfd_next_change(gif->module) != VFD_NEVER)
        vfd_advance(gif->module, gif->start + gif->limit + 1);
}

/* The last picture stays for a moment, or a looping animation would hardly show it. */
static void record_the_end(struct gif *gif, vfd_time hold)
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

static void play_out_and_return(struct gif *gif)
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

bool gif_finish(struct gif *gif, bool play_out, struct failure *failure)
{
    if (play_out)
        play_out_and_return(gif);
    else
        record_the_end(gif, 0);
    gif->failed |= !EGifCloseFile(gif->file, NULL);
    gif->file = NULL;
    return !gif->failed || fail(failure, "out of memory for the GIF");
}

vfd_time gif_cut_at(const struct gif *gif)
{
    return gif->cut ? gif->limit : 0;
}

static bool begin(struct gif *gif, FILE *stream, struct failure *failure)
{
    const struct layout *layout = &phosphor_picture(gif->phosphor)->layout;
    if (layout->width > UINT16_MAX || layout->height > UINT16_MAX)
        return fail(failure, "a GIF is at most %d pixels each way: lower --scale", UINT16_MAX);
    size_t size = (size_t)layout->width * (size_t)layout->height;
    gif->stored = malloc(size);
    gif->line = malloc((size_t)layout->width);
    gif->file = EGifOpen(stream, write_bytes, NULL);
    if (!gif->stored || !gif->line || !gif->file || !put_header(gif))
        return fail(failure, "out of memory for the GIF");
    memset(gif->stored, TRANSPARENT, size);
    gif_sample(gif);
    return true;
}

struct gif *gif_open(FILE *stream, vfd *module, const struct look *look, vfd_time limit,
                     struct failure *failure)
{
    struct gif *gif = calloc(1, sizeof *gif);
    if (!gif) {
        fail(failure, "out of memory for the GIF");
        return NULL;
    }
    gif->module = module;
    gif->start = vfd_now(module);
    gif->limit = whole_ticks(limit ? limit : GIF_DEFAULT_LIMIT);
    gif->phosphor = phosphor_new(vfd_get_info(module), look, DEFAULT_WIDTH, failure);
    if (gif->phosphor && begin(gif, stream, failure))
        return gif;
    gif_free(gif);
    return NULL;
}

void gif_free(struct gif *gif)
{
    if (!gif)
        return;
    if (gif->file) {
        gif->file->UserData = NULL; /* The stream may be closed already. */
        EGifCloseFile(gif->file, NULL);
    }
    phosphor_free(gif->phosphor);
    free(gif->held);
    free(gif->stored);
    free(gif->line);
    free(gif);
}
