#include "app/export.h"

#include <stdlib.h>
#include <string.h>

#include "app/session_internal.h"
#include "formats/json.h"
#include "formats/trace/vfd_writer.h"
#include "render/frame_png.h"
#include "render/ocr/ocr.h"
#include "util/minmax.h"
#include "util/path.h"

static bool write_and_free(struct frame *frame,
                           void (*write)(const struct frame *, struct writer *), struct writer *out,
                           struct error *error)
{
    if (!frame)
        return error_set(error, "out of memory");
    write(frame, out);
    free(frame);
    return true;
}

static bool write_dots(const vfd *module, const struct style *style, struct writer *out,
                       struct error *error)
{
    (void)style;
    return write_and_free(frame_of_glass(module), frame_write_dots, out, error);
}

static bool write_memory(const vfd *module, const struct style *style, struct writer *out,
                         struct error *error)
{
    (void)style;
    return write_and_free(frame_of_memory(module), frame_write_dots, out, error);
}

static bool write_pbm(const vfd *module, const struct style *style, struct writer *out,
                      struct error *error)
{
    (void)style;
    return write_and_free(frame_of_glass(module), frame_write_pbm, out, error);
}

static bool write_png(const vfd *module, const struct style *style, struct writer *out,
                      struct error *error)
{
    struct frame *frame = frame_of_glass(module);
    if (!frame)
        return error_set(error, "out of memory");
    bool written = frame_png_write(frame, vfd_get_info(module), style, out, error);
    free(frame);
    return written;
}

static bool write_text(const vfd *module, const struct style *style, struct writer *out,
                       struct error *error)
{
    (void)style;
    char *lines = ocr_read_glass(module);
    if (!lines)
        return error_set(error, "out of memory");
    writer_puts(out, lines);
    free(lines);
    return true;
}

static bool write_state(const vfd *module, const struct style *style, struct writer *out,
                        struct error *error)
{
    (void)style;
    return json_write(json_of_state(module), out, error);
}

static const struct {
    const char *name, *extension;
    exporter *write;
} formats[] = {
    {"dots", ".txt", write_dots},    {"memory", NULL, write_memory}, {"text", NULL, write_text},
    {"state", ".json", write_state}, {NULL, ".pbm", write_pbm},      {NULL, ".png", write_png},
};

exporter *export_named(const char *name)
{
    for (size_t i = 0; i < COUNT(formats); i++)
        if (formats[i].name && strcmp(formats[i].name, name) == 0)
            return formats[i].write;
    return NULL;
}

exporter *export_for_path(const char *path)
{
    for (size_t i = 0; i < COUNT(formats); i++)
        if (formats[i].extension && path_has_extension(path, formats[i].extension))
            return formats[i].write;
    return NULL;
}

/* ---- The listing and the report ---- */

static cJSON *bytes_of(const struct listing_entry *entry)
{
    struct vfd_writer writer = {.stream = &(struct writer){0}};
    for (size_t i = 0; i < entry->item_count; i++)
        vfd_writer_put_event(&writer, &(struct trace_event){.kind = TRACE_ACTION,
                                                            .action = entry->items[i].action,
                                                            .value = entry->items[i].value});
    char *text = writer_take(writer.stream, NULL);
    cJSON *bytes = text ? cJSON_CreateString(text) : NULL;
    free(text);
    return bytes;
}

static void add_diagnostics(struct json object, const char *key, const struct listing_entry *entry,
                            vfd_severity severity)
{
    struct json list = json_add(object, key, cJSON_CreateArray());
    for (size_t i = 0; i < entry->diagnostic_count; i++)
        if (entry->diagnostics[i].severity == severity)
            json_add(list, NULL, json_of_diagnostic(&entry->diagnostics[i]));
}

void export_listing_entry(const struct listing_entry *entry, struct writer *out)
{
    struct json object = {cJSON_CreateObject(), &(bool){true}};
    json_add(object, "offset", cJSON_CreateNumber((double)entry->offset));
    json_add(object, "time_us", cJSON_CreateNumber((double)entry->time / (double)VFD_US));
    json_add(object, "bytes", bytes_of(entry));
    json_add(object, "name", cJSON_CreateString(entry->name));
    json_add(object, "detail", cJSON_CreateString(entry->detail));
    add_diagnostics(object, "diagnostics", entry, VFD_MISTAKE);
    add_diagnostics(object, "hints", entry, VFD_HINT);

    cJSON *tree = json_finish(object);
    char *line = tree ? cJSON_PrintUnformatted(tree) : NULL;
    cJSON_Delete(tree);
    if (line)
        writer_printf(out, "%s\n", line);
    else
        out->failed = true;
    cJSON_free(line);
}

static void add_lines(struct json state, const char *key, const struct session *session,
                      vfd_severity severity)
{
    vfd_diagnostics diagnostics = vfd_get_diagnostics(session_module(session), severity);
    cJSON *list = cJSON_GetObjectItem(state.node, key);
    for (size_t i = 0; i < diagnostics.count; i++) {
        uint64_t line = session_line(session, &diagnostics.items[i]);
        if (line)
            json_add((struct json){cJSON_GetArrayItem(list, (int)i), state.whole}, "line",
                     cJSON_CreateNumber((double)line));
    }
}

bool export_report(const struct session *session, struct writer *out, struct error *error)
{
    struct json state = {json_of_state(session_module(session)), &(bool){true}};
    add_lines(state, "diagnostics", session, VFD_MISTAKE);
    add_lines(state, "hints", session, VFD_HINT);
    if (session->glass)
        json_add(state, "differing_dots",
                 session->diff.same_size ? cJSON_CreateNumber(session->diff.count)
                                         : cJSON_CreateNull());
    json_add(state, "passed", cJSON_CreateBool(session_passes(session)));
    return json_write(json_finish(state), out, error);
}
