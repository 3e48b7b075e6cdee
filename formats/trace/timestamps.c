#include "formats/trace/timestamps.h"

#include <inttypes.h>

#include "util/duration.h"

static const vfd_time day = VFD_SECOND * 3600 * 24;
static const int64_t twenty_years = (int64_t)VFD_SECOND * 3600 * 24 * 365 * 20;

static vfd_time distance(int64_t from, int64_t to)
{
    return to > from ? (vfd_time)to - (vfd_time)from : 0;
}

void emit_wall_clock(struct reader *reader, struct timeline *timeline, int64_t time)
{
    if (!timeline->started)
        *timeline = (struct timeline){.started = true, .origin = time, .last = time};
    bool undated = timeline->last >= 0 && (vfd_time)timeline->last <= day;
    if (undated && distance(time, timeline->last) > day / 2)
        timeline->days_passed++;
    timeline->last = time;

    vfd_time ahead = timeline->days_passed * day + distance(timeline->origin, time);
    vfd_time behind = distance(time, timeline->origin);
    vfd_time moment = ahead > behind ? ahead - behind : 0;
    if (moment > timeline->moment)
        timeline->moment = moment;
    reader_emit(reader, (struct trace_event){.kind = TRACE_MOMENT, .time = timeline->moment});
}

bool emit_elapsed(struct reader *reader, struct timeline *timeline, int64_t time, const char *at)
{
    if (!timeline->started) {
        bool is_date = time > twenty_years;
        *timeline = (struct timeline){
            .started = true, .origin = time < 0 || is_date ? time : 0, .last = time};
    }
    if (time < timeline->last)
        return reader_fail(reader, at,
                           "time runs backwards, by %s; the rows must be in the order "
                           "of their times",
                           duration_format(distance(time, timeline->last)).text);
    timeline->last = time;
    reader_emit(reader, (struct trace_event){.kind = TRACE_MOMENT,
                                             .time = distance(timeline->origin, time)});
    return true;
}

bool emit_byte_time(struct reader *reader, struct timeline *timeline, int64_t time, const char *at)
{
    const vfd_info *module = reader->module;
    vfd_time gap = timeline->started ? distance(timeline->last, time) : 0;
    if (gap && module->link == VFD_LINK_ASYNC && gap < 7 * VFD_SECOND / module->baud &&
        !timeline->told_of_pace) {
        timeline->told_of_pace = true;
        reader_note(reader,
                    "bytes come %s apart, too fast for %" PRIu32 " baud, so they are "
                    "delayed; give the capture's rate with --baud",
                    duration_format(gap).text, module->baud);
    }
    return emit_elapsed(reader, timeline, time, at);
}
