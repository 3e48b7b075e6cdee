#include "app/wire_copy.h"

#include <stdio.h>
#include <string.h>

#include "util/minmax.h"

static vfd_time time_of(const struct wire_copy *copy, const char *key)
{
    int64_t time = 0;
    vfd_get_value(copy->module, key, &time);
    return (vfd_time)time;
}

static void write_moment(struct wire_copy *copy, vfd_time time)
{
    copy->write(copy->context, (struct trace_event){.kind = TRACE_MOMENT, .time = time});
}

static void write_mark(struct wire_copy *copy, enum trace_event_kind kind)
{
    copy->write(copy->context, (struct trace_event){.kind = kind});
}

/* A pulse is reported only as it ends, so its start is written then, or before a byte it loses. */
static void hold_reset(struct wire_copy *copy, vfd_time time)
{
    if (copy->holds_reset)
        return;
    copy->holds_reset = true;
    write_moment(copy, time);
    write_mark(copy, TRACE_RESET_HOLD);
}

static bool is_in_reset(const vfd *module)
{
    return !(vfd_get_inputs(module) & VFD_PIN_RESET_N);
}

/* A host that is running begins with text or a command, or on an LCD's bus with a function set. */
static bool may_be_stray(const vfd_transfer *first)
{
    if (first->action != VFD_BYTE)
        return first->action != VFD_COMMAND || first->value < 0x20 || first->value > 0x3F;
    return (first->value < ' ' || first->value > '~') && !is_among(first->value, "\x0C\x1B\x1F");
}

/* Whether bytes are lost depends on when each arrives. A replay gives a byte the link's usual
 * time, or the shortest gap that it has seen between two moments (formats/trace/pacing.h). So each
 * byte is put that long before its end, and the fastest so far has its end written too. */
static void write_byte(struct wire_copy *copy, const vfd_transfer *transfer)
{
    vfd_link link = vfd_get_info(copy->module)->link;
    vfd_time length = time_max(transfer->end - transfer->start, 1);
    if (link == VFD_LINK_I2C) /* whose times span eight of a byte's nine clocks */
        length = time_min(length * 9 / 8, transfer->end);
    bool is_fastest = link != VFD_LINK_ASYNC && length < copy->duration;
    if (is_fastest)
        copy->duration = length;
    write_moment(copy, link == VFD_LINK_ASYNC
                           ? transfer->start
                           : transfer->end - time_min(copy->duration, transfer->end));
    copy->write(copy->context, (struct trace_event){.kind = TRACE_ACTION,
                                                    .action = plainest_action(transfer, false),
                                                    .value = transfer->value});
    if (is_fastest)
        write_moment(copy, transfer->end);
}

/* The pause keeps the pulse valid in a replay that is behind its times. */
static void write_reset(struct wire_copy *copy, const vfd_transfer *transfer)
{
    if (!copy->holds_reset) {
        hold_reset(copy, transfer->start);
        copy->write(
            copy->context,
            (struct trace_event){.kind = TRACE_PAUSE, .time = time_of(copy, "min_reset_pulse_ns")});
    }
    copy->holds_reset = false;
    write_moment(copy, transfer->end);
    write_mark(copy, TRACE_RESET_RELEASE);
}

void wire_copy_transfer(struct wire_copy *copy, const vfd_transfer *transfer)
{
    if (transfer->action == VFD_RESET) {
        write_reset(copy, transfer);
        return;
    }
    if (is_in_reset(copy->module))
        hold_reset(copy, transfer->start);
    if (!copy->has_bytes) {
        copy->duration = time_of(copy, "byte_time_ns");
        copy->has_bytes = true;
        if (may_be_stray(transfer))
            write_mark(copy, TRACE_PIN_SETUP);
    }
    write_byte(copy, transfer);
}

void wire_copy_end(struct wire_copy *copy)
{
    if (is_in_reset(copy->module))
        hold_reset(copy, vfd_now(copy->module));
}

/* ---- Diagnostics ---- */

static const char *const MISTAKES_OF_BYTES[] = {"unknown-command",
                                                "unsupported-command",
                                                "bad-parameter",
                                                "undefined-window",
                                                "udf-full",
                                                "unfinished-command",
                                                "overrun",
                                                "no-input",
                                                NULL};

static const char *const HINTS_OF_WIRES[] = {"wrong-baud", "parity",       "inverted",
                                             "spi-mode",   "stray-clock",  "four-bit-bus",
                                             "not-ready",  "tight-timing", NULL};

static bool is_listed(const char *code, const char *const *list)
{
    while (*list && strcmp(*list, code) != 0)
        list++;
    return *list;
}

void wire_copy_diagnostic(struct wire_copy *copy, const vfd_diagnostic *diagnostic)
{
    bool is_hint = diagnostic->severity == VFD_HINT;
    if (diagnostic->count > 1 || (is_hint ? !is_listed(diagnostic->code, HINTS_OF_WIRES)
                                          : is_listed(diagnostic->code, MISTAKES_OF_BYTES)))
        return;
    char text[sizeof diagnostic->code + sizeof diagnostic->message + 1];
    int length = snprintf(text, sizeof text, "%s: %s", diagnostic->code, diagnostic->message);
    copy->write(copy->context, (struct trace_event){.kind = is_hint ? TRACE_HINT : TRACE_MISTAKE,
                                                    .bytes = (const uint8_t *)text,
                                                    .count = (size_t)length});
}
