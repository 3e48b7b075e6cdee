#include "app/export.h"

#include <stdlib.h>

#include "app/session_internal.h"
#include "formats/json.h"
#include "formats/trace/vfd_writer.h"
#include "render/frame_png.h"
#include "render/ocr/ocr.h"
#include "util/minmax.h"
#include "util/path.h"
#include "util/suggest.h"

enum export_format export_named(const char *name)
{
    int index = suggest_find((const char *const[]){EXPORT_NAMES, NULL}, name);
    return index < 0 ? EXPORT_NONE : (enum export_format)(EXPORT_DOTS + index);
}

enum export_format export_for_path(const char *path)
{
    static const char *const extensions[] = {[EXPORT_DOTS] = ".txt",
                                             [EXPORT_STATE] = ".json",
                                             [EXPORT_PBM] = ".pbm",
                                             [EXPORT_PNG] = ".png"};
    for (enum export_format format = EXPORT_DOTS; format < COUNT(extensions); format++)
        if (extensions[format] && path_has_extension(path, extensions[format]))
            return format;
    return EXPORT_NONE;
}

static bool write_text(const vfd *module, struct writer *out, struct error *error)
{
    char *lines = ocr_read_glass(module);
    if (!lines)
        return error_set(error, "out of memory");
    writer_puts(out, lines);
    free(lines);
    return true;
}

bool export_write(enum export_format format, const vfd *module, const struct style *style,
                  struct writer *out, struct error *error)
{
    if (format == EXPORT_STATE)
        return json_write(json_of_state(module), out, error);
    if (format == EXPORT_TEXT)
        return write_text(module, out, error);

    struct frame *frame =
        format == EXPORT_MEMORY ? frame_of_memory(module) : frame_of_glass(module);
    if (!frame)
        return error_set(error, "out of memory");
    bool written = true;
    if (format == EXPORT_PNG)
        written = frame_png_write(frame, vfd_get_info(module), style, out, error);
    else if (format == EXPORT_PBM)
        frame_write_pbm(frame, out);
    else
        frame_write_dots(frame, out);
    free(frame);
    return written;
}

/* ---- The listing and the report ---- */

/* Times are left out, and without them the two edges of a reset are just a reset. */
static cJSON *bytes_of(const struct listing_entry *entry)
{
    if (entry->item_count > 1 && entry->items[0].kind == TRACE_RESET_HOLD)
        return cJSON_CreateString("!reset");
    struct vfd_writer writer = {.stream = &(struct writer){0}};
    for (size_t i = 0; i < entry->item_count; i++)
        vfd_writer_put_event(&writer, &(struct trace_event){.kind = entry->items[i].kind,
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
    if (*listing_text_of(entry).text)
        json_add(object, "text", cJSON_CreateString(listing_text_of(entry).text));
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
