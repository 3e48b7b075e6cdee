#include "tests/formats/trace/reading.h"

#include <stdlib.h>
#include <string.h>

#include "formats/trace/vfd_writer.h"

static bool transcribe(struct feeder *feeder, struct writer *out, struct error *error)
{
    static const vfd_info module = {.link = VFD_LINK_ASYNC, .baud = 38400};
    struct vfd_writer writer = {.stream = out};
    struct trace_event event;
    if (!trace_start(feeder->trace, &module, error))
        return false;
    while (feeder_read(feeder, &event, error)) {
        if (event.kind == TRACE_END)
            return true;
        vfd_writer_put_event(&writer, &event);
        for (size_t i = 0; i < event.count; i++)
            vfd_writer_put_event(&writer, &(struct trace_event){.kind = TRACE_ACTION,
                                                                .action = VFD_BYTE,
                                                                .value = event.bytes[i]});
    }
    return false;
}

static void expect(const struct reading *reading, const char *data, size_t size)
{
    struct writer out = {0}, notes_out = {0};
    struct error error = {""};
    struct trace_options options = reading->options;
    options.notes = &notes_out;
    struct feeder feeder = {.data = data, .size = size, .seed = size};
    bool read = feeder_open(&feeder, "t", &options, &error) && transcribe(&feeder, &out, &error);
    trace_free(feeder.trace);
    char *events = writer_take(&out, NULL), *notes = writer_take(&notes_out, NULL);

    const char *said = read ? notes : error.message;
    ck_assert_msg(read == (reading->events != NULL), "%s\ngave %s %s", reading->text, events, said);
    ck_assert_msg(reading->says ? strstr(said, reading->says) != NULL : !*said, "%s\nsaid '%s'",
                  reading->text, said);
    if (read)
        ck_assert_str_eq(events, reading->events);
    free(events);
    free(notes);
}

void expect_reading(const struct reading *reading)
{
    char windows[4096] = "\xEF\xBB\xBF", wide[4096] = "\xFF\xFE";
    size_t length = strlen(reading->text), windows_length = strlen(windows);
    ck_assert_uint_lt(2 * length + 4, sizeof wide);
    for (size_t i = 0; i < length; i++) {
        if (reading->text[i] == '\n')
            windows[windows_length++] = '\r';
        windows[windows_length++] = wide[2 + 2 * i] = reading->text[i];
    }
    expect(reading, reading->text, length);
    expect(reading, windows, windows_length);
    expect(reading, wide, 2 + 2 * length);
}
