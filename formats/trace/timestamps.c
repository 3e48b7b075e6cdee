/* Time stamps as moments: see struct timestamps. */
#include <inttypes.h>

#include "formats/trace/reader.h"
#include "util/duration.h"

static const vfd_time day = VFD_SECOND * 3600 * 24;
static const int64_t twenty_years = (int64_t)VFD_SECOND * 3600 * 24 * 365 * 20;

static vfd_time distance(int64_t from, int64_t to)
{
    return to > from ? (vfd_time)to - (vfd_time)from : 0;
}

void timestamps_wall_clock(struct reader *reader, struct timestamps *timestamps, int64_t time)
{
    if (!timestamps->started)
        *timestamps = (struct timestamps){.started = true, .origin = time, .last = time};
    bool undated = timestamps->last >= 0 && (vfd_time)timestamps->last <= day;
    if (undated && distance(time, timestamps->last) > day / 2)
        timestamps->days_passed++;
    timestamps->last = time;

    vfd_time ahead = timestamps->days_passed * day + distance(timestamps->origin, time);
    vfd_time behind = distance(time, timestamps->origin);
    vfd_time moment = ahead > behind ? ahead - behind : 0;
    if (moment > timestamps->moment)
        timestamps->moment = moment;
    reader_emit(reader, (struct trace_event){.kind = TRACE_MOMENT, .time = timestamps->moment});
}

bool timestamps_elapsed(struct reader *reader, struct timestamps *timestamps, int64_t time,
                        const char *at)
{
    if (!timestamps->started) {
        bool is_date = time > twenty_years;
        *timestamps = (struct timestamps){
            .started = true, .origin = time < 0 || is_date ? time : 0, .last = time};
    }
    if (time < timestamps->last)
        return reader_fail(reader, at,
                           "time runs backwards, by %s; the rows must be in the order "
                           "of their times",
                           duration_format(distance(time, timestamps->last)).text);
    timestamps->last = time;
    reader_emit(reader, (struct trace_event){.kind = TRACE_MOMENT,
                                             .time = distance(timestamps->origin, time)});
    return true;
}

bool timestamps_byte_time(struct reader *reader, struct timestamps *timestamps, int64_t time,
                          const char *at)
{
    const vfd_info *module = reader->module;
    vfd_time gap = timestamps->started ? distance(timestamps->last, time) : 0;
    if (gap && module->link == VFD_LINK_ASYNC && gap < 7 * VFD_SECOND / module->baud &&
        !timestamps->noted_pace) {
        timestamps->noted_pace = true;
        reader_note(reader,
                    "bytes come %s apart, too fast for %" PRIu32 " baud, so they are "
                    "delayed; give the capture's rate with --baud",
                    duration_format(gap).text, module->baud);
    }
    return timestamps_elapsed(reader, timestamps, time, at);
}
