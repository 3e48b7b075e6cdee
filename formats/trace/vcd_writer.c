#include "formats/trace/vcd_writer.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "formats/trace/event.h"
#include "formats/trace/pin_names.h"
#include "formats/trace/waveform.h"

/* Bytes start at time 0, where a viewer would show no edge. Pins bring their own lead-in. Times in
 * the queue are always later by this much, so that a drawing can begin before its transfer. */
#define LEAD_IN (100 * VFD_US)

enum {
    QUEUE_SIZE = 4096,
    PORT_PINS = 0x7F << VFD_PIN_PORT_SHIFT,
    SIGNAL_COUNT = VFD_PIN_PORT_SHIFT + 7
};

/* The port's names are single words, so that a reader does not take them for the host's pins. */
static const char *signal_name(int bit)
{
    static const char *const port[] = {"PORTSCK", "PORTRXD", "PORTMOSI", "PORTMISO",
                                       "PORTTXD", "PORTMB",  "PORTHB"};
    return bit < VFD_PIN_PORT_SHIFT ? pin_name(bit) : port[bit - VFD_PIN_PORT_SHIFT];
}

static int signal_code(int bit)
{
    return bit < VFD_PIN_PORT_SHIFT ? 'a' + bit : 'A' + bit - VFD_PIN_PORT_SHIFT;
}

struct vcd_writer {
    struct writer *out;
    vfd *module;
    const vfd_info *info;
    vfd_listener listener;
    struct waveform_host host;

    /* The header names the link, so all changes wait here until the first byte has fixed that, or
     * the queue is full. Later, those of a drawn byte wait until the module reaches their times. */
    struct pin_change queue[QUEUE_SIZE];
    size_t queued;
    vfd_link link;      /* at the last pins event, */
    vfd_pins last_seen; /* and the wires then */

    enum { HOST_UNKNOWN, HOST_SENDS_BYTES, HOST_MOVES_PINS } host_kind; /* by its first action */
    vfd_pins signals; /* none until the header is written */
    vfd_time pbusy_fell, pbusy_wait;
    vfd_time time; /* in the file */
    vfd_pins levels, written;
};

static void write_levels(struct vcd_writer *writer, vfd_pins pins)
{
    for (int bit = 0; bit < SIGNAL_COUNT; bit++) {
        if (pins >> bit & 1)
            writer_printf(writer->out, "%c%c\n", writer->levels >> bit & 1 ? '1' : '0',
                          signal_code(bit));
    }
    writer->written = writer->levels;
}

/* Of several changes at one moment, only the outcome is written. */
static void write_moment(struct vcd_writer *writer)
{
    vfd_pins changed = writer->time ? writer->levels ^ writer->written : writer->signals;
    if (changed & writer->signals) {
        writer_printf(writer->out, "#%" PRIu64 "\n", writer->time);
        write_levels(writer, changed & writer->signals);
    }
}

static void move_to(struct vcd_writer *writer, vfd_time queued_time)
{
    vfd_time time = queued_time - (writer->host_kind == HOST_MOVES_PINS ? LEAD_IN : 0);
    if (time > writer->time) {
        write_moment(writer);
        writer->time = time;
    }
}

static vfd_time value_of(const vfd *module, const char *key)
{
    int64_t value = 0;
    vfd_get_value(module, key, &value);
    return (vfd_time)value;
}

static void write_header(struct vcd_writer *writer)
{
    const vfd_info *info = writer->info;
    writer_printf(writer->out, "$version vfdemu %s $end\n", VFDEMU_VERSION);
    writer_printf(writer->out, "$comment vfdemu model %s link %s", info->base,
                  vfd_link_name(info->link));
    if (info->link == VFD_LINK_ASYNC)
        writer_printf(writer->out, " baud %" PRIu32 " level %s", info->baud,
                      vfd_level_name(info->level));
    if (info->link == VFD_LINK_I2C)
        writer_printf(writer->out, " address %02X", writer->host.address);
    writer_puts(writer->out, " $end\n$timescale 1ns $end\n$scope module vfd $end\n");
    for (int bit = 0; bit < SIGNAL_COUNT; bit++)
        if (writer->signals >> bit & 1)
            writer_printf(writer->out, "$var wire 1 %c %s $end\n", signal_code(bit),
                          signal_name(bit));
    writer_puts(writer->out, "$upscope $end\n$enddefinitions $end\n");
}

/* Bytes use one link; a host at the pins may use any that the module listens to. */
static void begin(struct vcd_writer *writer)
{
    const vfd_info *info = writer->info;
    bool from_pins = writer->host_kind == HOST_MOVES_PINS;
    if (writer->signals)
        return;
    vfd_pins link_outputs =
        info->link == VFD_LINK_PARALLEL ? VFD_PIN_PBUSY : VFD_PIN_SBUSY | VFD_PIN_SOUT;
    writer->signals = from_pins
                          ? info->inputs | (info->outputs & OUTPUT_PINS)
                          : info->link_inputs | VFD_PIN_RESET_N | (info->outputs & link_outputs);
    if (info->link == VFD_LINK_PARALLEL && info->inputs & VFD_PIN_HB)
        writer->signals |= PORT_PINS;
    writer->host_kind = from_pins ? HOST_MOVES_PINS : HOST_SENDS_BYTES;
    writer->host.byte_time = value_of(writer->module, "byte_time_ns");
    writer->pbusy_wait = value_of(writer->module, "min_pbusy_wait_ns");
    write_header(writer);
}

static void write_queue(struct vcd_writer *writer, vfd_time until)
{
    size_t count = 0;
    for (; count < writer->queued && writer->queue[count].time <= until; count++) {
        const struct pin_change *change = &writer->queue[count];
        move_to(writer, change->time);
        writer->levels = (writer->levels & ~change->pins) | change->levels;
    }
    writer->queued -= count;
    memmove(writer->queue, writer->queue + count, writer->queued * sizeof *writer->queue);
}

static void enqueue(struct vcd_writer *writer, struct pin_change change)
{
    if (writer->queued == QUEUE_SIZE) {
        begin(writer);
        write_queue(writer, writer->queue[0].time);
    }
    size_t index = writer->queued++;
    for (; index > 0 && writer->queue[index - 1].time > change.time; index--)
        writer->queue[index] = writer->queue[index - 1];
    writer->queue[index] = change;
}

static void enqueue_all(struct vcd_writer *writer, struct waveform waveform)
{
    for (size_t i = 0; i < waveform.count; i++)
        enqueue(writer, waveform.changes[i]);
}

/* A drawn /WR must not fall just after PBUSY has, which is a mistake that the bytes did not make.
 * It falls later instead, and rises when it would have. */
static void delay_strobe(struct vcd_writer *writer)
{
    vfd_time safe = writer->pbusy_fell + writer->pbusy_wait;
    for (size_t i = 0; i + 1 < writer->queued && writer->queue[i].time < safe; i++) {
        struct pin_change fall = writer->queue[i];
        if (fall.pins != VFD_PIN_WR_N || fall.levels || fall.time < writer->pbusy_fell)
            continue;
        size_t next = i + 1;
        while (next < writer->queued && writer->queue[next].pins != VFD_PIN_WR_N)
            next++;
        if (next == writer->queued || writer->queue[next].time <= safe)
            return;
        writer->queue[i].pins = 0;
        enqueue(writer, (struct pin_change){safe, VFD_PIN_WR_N, 0});
        return;
    }
}

static void on_transfer(void *context, const vfd_transfer *transfer)
{
    struct vcd_writer *writer = context;
    if (!writer->host_kind)
        writer->host_kind = transfer->from_pins ? HOST_MOVES_PINS : HOST_SENDS_BYTES;
    if (!action_restarts(transfer->action))
        begin(writer);
    if (transfer->from_pins)
        return;
    if (writer->signals)
        write_queue(writer, transfer->start);
    vfd_transfer queued = *transfer;
    queued.start += LEAD_IN;
    queued.end += LEAD_IN;
    enqueue_all(writer, waveform_of_transfer(&writer->host, &queued));
    if (writer->info->link == VFD_LINK_PARALLEL)
        delay_strobe(writer);
}

static void on_reply(void *context, uint8_t byte)
{
    ((struct vcd_writer *)context)->host.reply = byte;
}

/* The data lines show the module's answer while it drives them. */
static vfd_pins wires(vfd_pins inputs, vfd_pins outputs)
{
    vfd_pins driven = OUTPUT_PINS | PORT_PINS | (outputs & VFD_PIN_DRIVING ? VFD_PIN_DATA : 0);
    return (inputs & ~driven & (outputs | ~(vfd_pins)OPEN_DRAIN_PINS)) | (outputs & driven);
}

/* Makes the past look as if the new link had been selected from the start: its inputs were at rest,
 * and an output that the selection has inverted always had that polarity. */
static void follow_link(struct vcd_writer *writer, vfd_pins levels)
{
    vfd_pins kept = VFD_PIN_RESET_N | OUTPUT_PINS, inverted = levels ^ writer->last_seen;
    writer->levels = ((writer->levels ^ inverted) & kept) | (levels & ~kept);
    for (struct pin_change *past = writer->queue; past < writer->queue + writer->queued; past++) {
        past->pins &= kept;
        past->levels = (past->levels ^ inverted) & past->pins;
    }
    writer->link = writer->info->link;
    writer->last_seen = levels;
}

static void on_pins(void *context, vfd_time time, vfd_pins inputs, vfd_pins outputs)
{
    struct vcd_writer *writer = context;
    vfd_pins levels = wires(inputs, outputs);
    if (writer->link != writer->info->link && !writer->signals)
        follow_link(writer, levels);
    vfd_pins changed = levels ^ writer->last_seen;
    writer->last_seen = levels;
    vfd_pins by_host = changed & writer->info->inputs;
    if (!writer->host_kind && by_host & ~(vfd_pins)VFD_PIN_RESET_N) /* bytes may hold /RESET too */
        writer->host_kind = HOST_MOVES_PINS;
    enqueue(writer, (struct pin_change){time + LEAD_IN, changed, levels & changed});
    if (changed & ~levels & VFD_PIN_PBUSY && writer->host_kind == HOST_SENDS_BYTES) {
        writer->pbusy_fell = time + LEAD_IN;
        delay_strobe(writer);
    }
    if (writer->signals)
        write_queue(writer, time);
}

struct vcd_writer *vcd_writer_open(struct writer *out, vfd *module)
{
    struct vcd_writer *writer = calloc(1, sizeof *writer);
    if (!writer)
        return NULL;
    vfd_pins levels = wires(vfd_get_inputs(module), vfd_get_pins(module, vfd_now(module)));
    writer->out = out;
    writer->module = module;
    writer->info = vfd_get_info(module);
    writer->host = (struct waveform_host){.info = writer->info,
                                          .address = (uint8_t)value_of(module, "i2c_address")};
    writer->listener = (vfd_listener){
        .context = writer, .transfer = on_transfer, .pins = on_pins, .reply = on_reply};
    writer->link = writer->info->link;
    writer->levels = writer->last_seen = levels;
    vfd_add_listener(module, &writer->listener);
    return writer;
}

void vcd_writer_close(struct vcd_writer *writer)
{
    vfd_time now = vfd_now(writer->module) + LEAD_IN;
    vfd_remove_listener(writer->module, &writer->listener);
    begin(writer);
    write_queue(writer, now);
    struct waveform end = waveform_of_end(&writer->host, now);
    if (end.count && !writer->queued) { /* no byte is cut short */
        enqueue_all(writer, end);
        now = end.changes[end.count - 1].time + 5 * VFD_US;
        write_queue(writer, now);
    }
    move_to(writer, now + 1); /* sigrok leaves out whatever happens at the last time */
    writer_printf(writer->out, "#%" PRIu64 "\n", writer->time);
    free(writer);
}
