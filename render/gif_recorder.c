/* A GIF frame carries its own delay, so each is held back until the glass shows another. */
#include "render/gif_recorder.h"

#include <stdlib.h>

#include "render/gif_writer.h"

/* Delays count hundredths of a second, and browsers slow down any that is under two. */
#define CENTISECOND (10 * VFD_MS)
#define TICK (2 * CENTISECOND)
#define LAST_HOLD VFD_SECOND

struct gif_recorder {
    vfd *module;
    struct gif_writer *writer;
    struct frame *held;
    vfd_time start, limit;     /* of the recording */
    vfd_time held_since, next; /* whole ticks from the start */
    bool cut, failed;
};

static void store_held(struct gif_recorder *gif, vfd_time until)
{
    gif->failed = gif->failed ||
                  !gif_writer_put(gif->writer, gif->held, (until - gif->held_since) / CENTISECOND);
    gif->held_since = until;
}

/* Takes the glass as it is now to be what shows from the given tick on. */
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

static void play_out_and_return(struct gif_recorder *gif)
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

bool gif_recorder_finish(struct gif_recorder *gif, bool play_out, struct error *error)
{
    if (play_out)
        play_out_and_return(gif);
    else
        record_the_end(gif, 0);
    gif->failed |= !gif_writer_end(gif->writer);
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
    gif->writer = gif_writer_open(stream, vfd_get_info(module), style, error);
    if (!gif->writer) {
        free(gif);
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
    gif_writer_free(gif->writer);
    free(gif);
}
