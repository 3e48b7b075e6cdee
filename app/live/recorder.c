#include "app/live/recorder.h"

#include <stdlib.h>
#include <unistd.h>

#include "formats/trace/vfd_writer.h"
#include "platform/file.h"

struct recorder {
    const char *path;
    vfd *module;
    vfd_listener listener;
    FILE *file;
    struct writer out;
    struct notation_writer writer;
    vfd_time link_free; /* what starts then needs no time of its own */
    vfd_time waited;    /* for BUSY, up to the last transfer */
    bool file_is_new, begun;
};

static void write_moment(struct recorder *recorder, vfd_time time)
{
    notation_write(&recorder->writer, &(struct trace_event){.kind = TRACE_MOMENT, .time = time});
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
    vfd_time offered = time_offered(recorder, transfer);
    if (offered > recorder->link_free)
        write_moment(recorder, offered);
    recorder->link_free = transfer->end;

    struct trace_event event = {.kind = transfer->action == VFD_BYTE ? TRACE_BYTES : TRACE_ACTION,
                                .action = transfer->action,
                                .value = transfer->value,
                                .bytes = &transfer->value,
                                .count = 1};
    notation_write(&recorder->writer, &event);
}

struct recorder *recorder_open(const char *path, vfd *module, struct error *error)
{
    bool file_is_new = access(path, F_OK) != 0;
    struct recorder *recorder = calloc(1, sizeof *recorder);
    if (!recorder || !(recorder->file = fopen(path, "ae"))) {
        error_set_errno(error, "cannot write %s", path);
        free(recorder);
        return NULL;
    }
    recorder->out = file_writer(recorder->file);
    recorder->writer.stream = &recorder->out;
    recorder->path = path;
    recorder->module = module;
    recorder->listener = (vfd_listener){.context = recorder, .transfer = on_transfer};
    recorder->file_is_new = file_is_new;
    return recorder;
}

void recorder_begin(struct recorder *recorder, const struct trace_header *header)
{
    int emptied = ftruncate(fileno(recorder->file), 0); /* a pipe cannot be, nor need be */
    (void)emptied;
    notation_begin_recording(&recorder->writer, header);
    vfd_add_listener(recorder->module, &recorder->listener);
    recorder->begun = true;
}

bool recorder_flush(struct recorder *recorder, struct error *error)
{
    notation_end_line(&recorder->writer);
    return file_flush(recorder->file, recorder->path, error);
}

bool recorder_end(struct recorder *recorder, struct error *error)
{
    write_moment(recorder, vfd_now(recorder->module));
    return recorder_flush(recorder, error);
}

void recorder_close(struct recorder *recorder)
{
    if (!recorder)
        return;
    if (recorder->begun)
        vfd_remove_listener(recorder->module, &recorder->listener);
    else if (recorder->file_is_new)
        unlink(recorder->path);
    fclose(recorder->file);
    free(recorder);
}
