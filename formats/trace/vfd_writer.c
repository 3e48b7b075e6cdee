#include "formats/trace/vfd_writer.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "util/duration.h"

enum { FOLD_COLUMN = 72, SHORTEST_STRING = 4, LONGEST_STRING = 64 };

const struct directive vfd_writer_directives[] = {
    {"reset", TRACE_ACTION, VFD_RESET, false},
    {"reset-hold", TRACE_RESET_HOLD, VFD_BYTE, false},
    {"reset-release", TRACE_RESET_RELEASE, VFD_BYTE, false},
    {"cmd", TRACE_ACTION, VFD_COMMAND, true},
    {"data", TRACE_ACTION, VFD_DATA, true},
    {"read", TRACE_ACTION, VFD_READ, false},
    {"status", TRACE_ACTION, VFD_STATUS, false},
    {"power-cycle", TRACE_ACTION, VFD_POWER_CYCLE, false},
    {"pin-setup", TRACE_PIN_SETUP, VFD_BYTE, false},
    {"mistake", TRACE_MISTAKE, VFD_BYTE, false},
    {"hint", TRACE_HINT, VFD_BYTE, false},
    {0},
};

struct trace_header vfd_writer_header_of(const vfd *module, const char *model, vfd_flow flow)
{
    const vfd_info *info = vfd_get_info(module);
    struct trace_header header = {.link = info->link, .flow = flow};
    if (info->link == VFD_LINK_ASYNC) {
        header.baud = info->baud;
        header.level = info->level == VFD_LEVEL_RS232 ? info->level : VFD_LEVEL_DEFAULT;
    }
    if (info->link == VFD_LINK_PARALLEL && info->inputs & VFD_PIN_RS)
        header.bus = info->bus;
    int64_t address;
    if (info->link == VFD_LINK_I2C && vfd_get_value(module, "i2c_address", &address))
        header.address = (uint32_t)address;

    snprintf(header.model, sizeof header.model, "%s", model ? model : info->name);
    return header;
}

static void put_char(struct vfd_writer *writer, int character)
{
    writer_putc(writer->stream, character);
    writer->column++;
}

static void put_text(struct vfd_writer *writer, const char *text)
{
    for (; *text; text++)
        put_char(writer, *text);
}

static void put_digits(struct vfd_writer *writer, uint8_t byte)
{
    static const char digits[] = "0123456789ABCDEF";
    put_char(writer, digits[byte >> 4]);
    put_char(writer, digits[byte & 0xF]);
}

static void begin_item(struct vfd_writer *writer, const char *text)
{
    if (writer->column)
        put_char(writer, ' ');
    put_text(writer, text);
}

void vfd_writer_end_line(struct vfd_writer *writer)
{
    if (writer->column)
        put_char(writer, '\n');
    writer->column = 0;
}

static void put_hex(struct vfd_writer *writer, uint8_t byte)
{
    begin_item(writer, "");
    put_digits(writer, byte);
}

void vfd_writer_put_string(struct vfd_writer *writer, const uint8_t *bytes, size_t count)
{
    begin_item(writer, "\"");
    for (size_t i = 0; i < count; i++) {
        if (!isprint(bytes[i])) {
            put_text(writer, "\\x");
            put_digits(writer, bytes[i]);
            continue;
        }
        if (bytes[i] == '"' || bytes[i] == '\\')
            put_char(writer, '\\');
        put_char(writer, bytes[i]);
    }
    put_char(writer, '"');
}

static const struct directive *directive_for(const struct trace_event *event)
{
    for (const struct directive *directive = vfd_writer_directives; directive->name; directive++)
        if (directive->kind == event->kind &&
            (event->kind != TRACE_ACTION || directive->action == event->action))
            return directive;
    return NULL;
}

void vfd_writer_put_event(struct vfd_writer *writer, const struct trace_event *event)
{
    bool is_byte = event->kind == TRACE_ACTION && event->action == VFD_BYTE;
    const struct directive *directive = is_byte ? NULL : directive_for(event);
    if (event->kind == TRACE_MOMENT || event->kind == TRACE_PAUSE) {
        begin_item(writer, event->kind == TRACE_MOMENT ? "@" : "+");
        put_text(writer, duration_format_exact(event->time).text);
    } else if (directive) {
        begin_item(writer, "!");
        put_text(writer, directive->name);
    }
    if (directive ? directive->takes_byte : event->kind == TRACE_ACTION)
        put_hex(writer, event->value);
    else if (directive && trace_event_has_bytes(event->kind))
        vfd_writer_put_string(writer, event->bytes, event->count);
}

static void fold(struct vfd_writer *writer)
{
    if (writer->column >= FOLD_COLUMN)
        vfd_writer_end_line(writer);
}

static void write_bytes(struct vfd_writer *writer, const uint8_t *bytes, size_t count)
{
    for (size_t i = 0; i < count;) {
        size_t run = 0;
        while (i + run < count && run < LONGEST_STRING && isprint(bytes[i + run]))
            run++;
        fold(writer);
        if (run >= SHORTEST_STRING) {
            vfd_writer_put_string(writer, bytes + i, run);
            i += run;
        } else {
            put_hex(writer, bytes[i++]);
        }
    }
}

void vfd_writer_write(struct vfd_writer *writer, const struct trace_event *event)
{
    if (event->kind == TRACE_BYTES) {
        write_bytes(writer, event->bytes, event->count);
        return;
    }
    if (event->kind == TRACE_MOMENT || event->kind == TRACE_PAUSE ||
        trace_event_has_bytes(event->kind))
        vfd_writer_end_line(writer);
    fold(writer);
    vfd_writer_put_event(writer, event);
}

static void write_model(struct vfd_writer *writer, const char *model)
{
    bool plain = true;
    for (const char *p = model; *p; p++)
        plain &= isgraph((unsigned char)*p) && *p != '"' && *p != '#';
    begin_item(writer, "model");
    if (plain)
        begin_item(writer, model);
    else
        vfd_writer_put_string(writer, (const uint8_t *)model, strlen(model));
    vfd_writer_end_line(writer);
}

void vfd_writer_put_header(struct vfd_writer *writer, const struct trace_header *header)
{
    struct writer *stream = writer->stream;
    if (*header->model)
        write_model(writer, header->model);
    if (header->link)
        writer_printf(stream, "link %s\n", vfd_link_name(header->link));
    if (header->baud)
        writer_printf(stream, "baud %" PRIu32 "\n", header->baud);
    if (header->level)
        writer_printf(stream, "level %s\n", vfd_level_name(header->level));
    if (header->bus)
        writer_printf(stream, "bus %s\n", vfd_bus_name(header->bus));
    if (header->address)
        writer_printf(stream, "address %02" PRIX32 "\n", header->address);
    if (header->flow != VFD_FLOW_WAIT)
        writer_printf(stream, "flow %s\n", trace_flow_name(header->flow));
    if (header->cold)
        writer_puts(stream, "cold\n");
    if (header->self_test)
        writer_puts(stream, "self-test\n");
}

void vfd_writer_begin_recording(struct vfd_writer *writer, const struct trace_header *header)
{
    writer_puts(writer->stream, RECORDING_MARK "\n");
    vfd_writer_put_header(writer, header);
}
