#include "app/live/recorder.h"

#include <stdlib.h>

#include "app/module_factory.h"

static void write_event(void *context, struct trace_event event)
{
    struct recorder *recorder = context;
    if (event.kind == TRACE_MOMENT && event.time < recorder->moment)
        return;
    if (event.kind == TRACE_MOMENT)
        recorder->moment = event.time;
    vfd_writer_write(&recorder->writer, &event);
}

static void write_timestamp(struct recorder *recorder, vfd_time time)
{
    write_event(recorder, (struct trace_event){.kind = TRACE_MOMENT, .time = time});
}

/* A wait for BUSY is left for the replay to make again, so that a replay with --flow none shows
 * what the host would have lost without it. */
static vfd_time time_offered(struct recorder *recorder, const vfd_transfer *transfer)
{
    vfd_time waited = vfd_get_status(recorder->module).waited - recorder->waited;
    recorder->waited += waited;
    return transfer->action == VFD_RESET ? transfer->start : transfer->start - waited;
}

static void on_transfer(void *context, const vfd_transfer *transfer)
{
    struct recorder *recorder = context;
    if (transfer->action != VFD_RESET)
        recorder_write_header(recorder);
    vfd_time offered = time_offered(recorder, transfer);
    if (transfer->from_pins) {
        vfd_transfer as_offered = *transfer;
        as_offered.start = offered;
        as_offered.end -= transfer->start - offered;
        wire_copy_transfer(&recorder->wires, &as_offered);
        return;
    }
    if (offered > recorder->link_free)
        write_timestamp(recorder, offered);
    recorder->link_free = transfer->end;

    struct trace_event event = {.kind = transfer->action == VFD_BYTE ? TRACE_BYTES : TRACE_ACTION,
                                .action = transfer->action,
                                .value = transfer->value,
                                .bytes = &transfer->value,
                                .count = 1};
    vfd_writer_write(&recorder->writer, &event);
}

static void on_diagnostic(void *context, const vfd_diagnostic *diagnostic)
{
    wire_copy_diagnostic(&((struct recorder *)context)->wires, diagnostic);
}

void recorder_begin(struct recorder *recorder, vfd *module, const struct settings *settings,
                    const struct environment *environment, struct writer *out)
{
    *recorder = (struct recorder){
        .module = module,
        .settings = settings,
        .environment = environment,
        .listener = {.context = recorder, .transfer = on_transfer, .diagnostic = on_diagnostic},
        .wires = {module, write_event, .context = recorder},
        .out = out,
        .writer.stream = &recorder->early};
    vfd_add_listener(module, &recorder->listener);
}

void recorder_write_header(struct recorder *recorder)
{
    if (recorder->writer.stream != &recorder->early)
        return;
    struct trace_header header =
        module_header(recorder->module, recorder->settings, recorder->environment);
    vfd_writer_end_line(&recorder->writer);
    recorder->writer.stream = recorder->out;
    vfd_writer_begin_recording(&recorder->writer, &header);
    if (recorder->early.size)
        writer_put(recorder->out, recorder->early.bytes, recorder->early.size);
    recorder->out->failed |= recorder->early.failed;
}

void recorder_end_line(struct recorder *recorder)
{
    if (recorder->module)
        vfd_writer_end_line(&recorder->writer);
}

void recorder_end(struct recorder *recorder)
{
    if (!recorder->module)
        return;
    recorder_write_header(recorder);
    wire_copy_end(&recorder->wires);
    write_timestamp(recorder, vfd_now(recorder->module));
    recorder_end_line(recorder);
    recorder_close(recorder);
}

void recorder_close(struct recorder *recorder)
{
    if (recorder->module)
        vfd_remove_listener(recorder->module, &recorder->listener);
    free(recorder->early.bytes);
    *recorder = (struct recorder){0};
}
