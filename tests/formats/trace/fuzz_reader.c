/* Reads any input in the format that the program is named after, then in whichever is detected. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "tests/formats/trace/feeder.h"

enum { ENOUGH_BYTES = 1 << 16 }; /* a squeezed dump may stand for far more */

static void read_through(const uint8_t *data, size_t size, const struct trace_options *options,
                         const vfd_info *module)
{
    struct error error = {""};
    struct feeder feeder = {.data = data, .size = size, .seed = size, .idles = size % 3 == 0};
    bool well =
        feeder_open(&feeder, "input", options, &error) && trace_start(feeder.trace, module, &error);
    struct trace_event event = {.kind = TRACE_BYTES};
    for (size_t count = 0; well && event.kind != TRACE_END && count < ENOUGH_BYTES;
         count += event.count)
        well = feeder_read(&feeder, &event, &error);
    if (!well && !strstr(error.message, "input"))
        abort();
    trace_free(feeder.trace);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const vfd_info module = {.link = size % 7 < 4 ? VFD_LINK_ASYNC : VFD_LINK_SYNC,
                             .baud = 38400,
                             .link_inputs = VFD_PIN_SIN,
                             .inputs = VFD_PIN_SIN | (size % 7 == 6 ? VFD_PIN_RS : 0)};
    struct trace_options options = {.format = strrchr(program_invocation_name, '-') + 1,
                                    .sample_rate = size % 2 ? 1000000 : 0,
                                    .channel = size % 5 ? NULL : "RX"};
    read_through(data, size, &options, &module);
    options.format = NULL;
    read_through(data, size, &options, &module);
    return 0;
}
