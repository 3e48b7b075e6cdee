#include "app/spool.h"

#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "formats/trace/event.h"

/* An event as it is stored. Its bytes follow it. */
struct record {
    uint64_t line;
    uint64_t amount; /* a time, or the count of bytes */
    vfd_pins pins;
    uint8_t kind, action, value, unused;
};

struct spool {
    FILE *stream;
    uint64_t end, position;
    bool writing;
    uint8_t bytes[TRACE_MAX_BYTES];
};

static const char *temporary_folder(void)
{
    const char *folder = getenv("TMPDIR");
    return folder && *folder ? folder : "/tmp";
}

static bool fail_spool(struct error *error)
{
    return error_set_errno(error,
                           "cannot keep a copy of the trace in %s (TMPDIR chooses the folder)",
                           temporary_folder());
}

static FILE *open_nameless_file(void)
{
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/vfdemu-XXXXXX", temporary_folder());
    int descriptor = mkostemp(path, O_CLOEXEC);
    if (descriptor < 0)
        return NULL;
    unlink(path);
    FILE *stream = fdopen(descriptor, "w+");
    if (!stream)
        close(descriptor);
    return stream;
}

struct spool *spool_open(struct error *error)
{
    struct spool *spool = calloc(1, sizeof *spool);
    if (spool && (spool->stream = open_nameless_file()))
        return spool;
    fail_spool(error);
    free(spool);
    return NULL;
}

void spool_close(struct spool *spool)
{
    if (spool)
        fclose(spool->stream);
    free(spool);
}

uint64_t spool_end(const struct spool *spool)
{
    return spool->end;
}

/* A stream must seek between reading and writing. Seeking more often would empty its buffer. */
static bool go_to(struct spool *spool, uint64_t position, bool writing)
{
    bool there = spool->position == position && spool->writing == writing;
    spool->position = position;
    spool->writing = writing;
    return there || fseeko(spool->stream, (off_t)position, SEEK_SET) == 0;
}

bool spool_append(struct spool *spool, const struct trace_event *event, struct error *error)
{
    struct record record = {.line = event->line,
                            .amount = event->kind == TRACE_BYTES ? event->count : event->time,
                            .pins = event->pins,
                            .kind = (uint8_t)event->kind,
                            .action = (uint8_t)event->action,
                            .value = event->value};
    if (!go_to(spool, spool->end, true) || fwrite(&record, sizeof record, 1, spool->stream) != 1 ||
        (event->count && fwrite(event->bytes, event->count, 1, spool->stream) != 1))
        return fail_spool(error);
    spool->position = spool->end += sizeof record + event->count;
    return true;
}

bool spool_read(struct spool *spool, uint64_t *position, struct trace_event *event,
                struct error *error)
{
    struct record record;
    if (!go_to(spool, *position, false) || fread(&record, sizeof record, 1, spool->stream) != 1)
        return fail_spool(error);
    size_t count = record.kind == TRACE_BYTES ? (size_t)record.amount : 0;
    if (count > sizeof spool->bytes || fread(spool->bytes, 1, count, spool->stream) != count)
        return fail_spool(error);

    *event = (struct trace_event){.kind = (enum trace_event_kind)record.kind,
                                  .action = (vfd_action)record.action,
                                  .value = record.value,
                                  .pins = record.pins,
                                  .time = count ? 0 : record.amount,
                                  .bytes = spool->bytes,
                                  .count = count,
                                  .line = record.line};
    spool->position = *position += sizeof record + count;
    return true;
}
