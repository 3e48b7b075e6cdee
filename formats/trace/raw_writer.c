#include "formats/trace/raw_writer.h"

static void on_transfer(void *context, const vfd_transfer *transfer)
{
    struct raw_writer *writer = context;
    writer->last_seen = *transfer;
}

void raw_writer_begin(struct raw_writer *writer, struct writer *stream, const vfd_info *module)
{
    *writer = (struct raw_writer){
        .stream = stream,
        .check_module =
            vfd_create(&(vfd_config){.model = module->base, .link = VFD_LINK_PARALLEL}, NULL),
        .listener = {.context = writer, .transfer = on_transfer},
    };
    if (writer->check_module && vfd_get_info(writer->check_module)->inputs & VFD_PIN_RS)
        vfd_add_listener(writer->check_module, &writer->listener);
    else
        raw_writer_end(writer);
}

void raw_writer_end(struct raw_writer *writer)
{
    if (writer->check_module)
        vfd_destroy(writer->check_module);
    writer->check_module = NULL;
}

static void write_bytes(struct raw_writer *writer, const uint8_t *bytes, size_t count)
{
    writer_put(writer->stream, bytes, count);
    writer->has_bytes = true;
    if (writer->check_module)
        vfd_send(writer->check_module, bytes, count, VFD_FLOW_WAIT, VFD_TIME_LIMIT);
}

static bool was_prefix(const struct raw_writer *writer)
{
    return writer->last_seen.value == COMMAND_PREFIX &&
           writer->last_seen.start == writer->last_seen.end;
}

static const char *write_with_rs(struct raw_writer *writer, bool rs, uint8_t value)
{
    if (!writer->check_module)
        return "a write with RS on a model that has no such line";
    if (!rs)
        write_bytes(writer, &(uint8_t){COMMAND_PREFIX}, 1);
    write_bytes(writer, &value, 1);
    if (writer->last_seen.rs == rs && !was_prefix(writer))
        return NULL;
    return rs ? "data that the 0Fh prefix would make a command"
              : "a command that cuts another short";
}

/* A module starts in its reset state, so a reset before the first byte can be left out. */
static const char *write_reset(const struct raw_writer *writer)
{
    return writer->has_bytes ? "a reset" : NULL;
}

const char *raw_writer_write(struct raw_writer *writer, const struct trace_event *event)
{
    if (event->kind == TRACE_BYTES)
        write_bytes(writer, event->bytes, event->count);
    if (event->kind == TRACE_RESET_HOLD || event->kind == TRACE_RESET_RELEASE)
        return write_reset(writer);
    if (event->kind != TRACE_ACTION)
        return NULL;
    switch (event->action) {
    case VFD_BYTE:
        write_bytes(writer, &event->value, 1);
        return NULL;
    case VFD_STATUS: /* which changes nothing */
        return NULL;
    case VFD_RESET:
    case VFD_POWER_CYCLE:
        return write_reset(writer);
    case VFD_READ:
        return "a read";
    default:
        return write_with_rs(writer, event->action == VFD_DATA, event->value);
    }
}
