#include "formats/trace/vcd_writer.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "formats/trace/pin_names.h"
#include "formats/trace/waveform.h"

/* Bytes start at time 0, where a viewer would show no edge. Pins bring their own lead-in. */
#define LEAD_IN (100 * VFD_US)

enum { QUEUE_SIZE = 4096, FIRST_CODE = 'a' };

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
    vfd_time lead_in;
    vfd_time time; /* in the file */
    vfd_pins levels, written;
};

static void write_levels(struct vcd_writer *writer, vfd_pins pins)
{
    for (int bit = 0; bit < PIN_COUNT; bit++) {
        if (pins >> bit & 1)
            writer_printf(writer->out, "%c%c\n", writer->levels >> bit & 1 ? '1' : '0',
                          FIRST_CODE + bit);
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

static void move_to(struct vcd_writer *writer, vfd_time module_time)
{
    if (module_time + writer->lead_in > writer->time) {
        write_moment(writer);
        writer->time = module_time + writer->lead_in;
    }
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
    for (int bit = 0; bit < PIN_COUNT; bit++)
        if (writer->signals >> bit & 1)
            writer_printf(writer->out, "$var wire 1 %c %s $end\n", FIRST_CODE + bit, pin_name(bit));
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
    writer->lead_in = from_pins ? 0 : LEAD_IN;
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

static void on_transfer(void *context, const vfd_transfer *transfer)
{
    struct vcd_writer *writer = context;
    if (!writer->host_kind)
        writer->host_kind = transfer->from_pins ? HOST_MOVES_PINS : HOST_SENDS_BYTES;
    if (transfer->action != VFD_RESET)
        begin(writer);
    if (transfer->from_pins)
        return;
    if (writer->signals)
        write_queue(writer, transfer->start);
    enqueue_all(writer, waveform_of_transfer(&writer->host, transfer));
}

/* The data lines show the module's answer while it drives them. */
static vfd_pins wires(vfd_pins inputs, vfd_pins outputs)
{
    vfd_pins driven = outputs & VFD_PIN_DRIVING ? OUTPUT_PINS | VFD_PIN_DATA : OUTPUT_PINS;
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
    enqueue(writer, (struct pin_change){time, changed, levels & changed});
    if (writer->signals)
        write_queue(writer, time);
}

struct vcd_writer *vcd_writer_open(struct writer *out, vfd *module)
{
    struct vcd_writer *writer = calloc(1, sizeof *writer);
    if (!writer)
        return NULL;
    vfd_pins levels = wires(vfd_get_inputs(module), vfd_get_pins(module, vfd_now(module)));
    int64_t address = 0;
    vfd_get_value(module, "i2c_address", &address);
    writer->out = out;
    writer->module = module;
    writer->info = vfd_get_info(module);
    writer->host = (struct waveform_host){.info = writer->info, .address = (uint8_t)address};
    writer->listener = (vfd_listener){.context = writer, .transfer = on_transfer, .pins = on_pins};
    writer->link = writer->info->link;
    writer->levels = writer->last_seen = levels;
    vfd_add_listener(module, &writer->listener);
    return writer;
}

void vcd_writer_close(struct vcd_writer *writer)
{
    vfd_time now = vfd_now(writer->module);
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
