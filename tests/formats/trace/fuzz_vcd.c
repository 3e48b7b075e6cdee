/* Any text as a VCD, played into the module that it asks for and written out again. */
#include <stdlib.h>

#include "formats/trace/vcd_writer.h"
#include "tests/formats/trace/feeder.h"

static bool discard(void *context, const void *bytes, size_t count)
{
    (void)context, (void)bytes, (void)count;
    return true;
}

static void play(struct feeder *feeder, vfd *module, struct writer *sink)
{
    struct error error;
    struct trace_event event;
    struct vcd_writer *writer = vcd_writer_open(sink, module);
    while (feeder_read(feeder, &event, &error) && event.kind == TRACE_PINS) {
        if (event.time < vfd_now(module) || event.pins & ~vfd_get_info(module)->inputs)
            abort();
        vfd_set_pins(module, event.time, event.pins);
    }
    vcd_writer_close(writer);
}

/* The first byte chooses the options. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const PINS[] = {"SIN=top.tx", "D=bus[7:0]", "WR_N=port[3]", "SCK=a b"};
    struct writer *sink = &(struct writer){.write = discard};
    if (size < 1)
        return 0;
    struct error error;
    struct trace_options options = {.format = "vcd",
                                    .pins = PINS + (data[0] & 1),
                                    .pin_count = data[0] >> 1 & 3,
                                    .notes = sink};
    struct feeder feeder = {
        .data = data + 1, .size = size - 1, .seed = size, .idles = data[0] & 16};
    bool opened = feeder_open(&feeder, "fuzz", &options, &error);

    const struct trace_header *header = trace_header(feeder.trace);
    vfd_config config = {.model = data[0] & 8 ? "gu128x32f-7806a" : NULL,
                         .link = header->link,
                         .level = header->level,
                         .bus = header->bus,
                         .baud = header->baud};
    vfd *module = opened ? vfd_create(&config, NULL) : NULL;
    if (module && trace_start(feeder.trace, vfd_get_info(module), &error))
        play(&feeder, module, sink);
    trace_free(feeder.trace);
    if (module)
        vfd_destroy(module);
    return 0;
}
