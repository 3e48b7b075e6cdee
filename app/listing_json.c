#include <stdlib.h>

#include "app/listing_entry.h"
#include "formats/json.h"
#include "formats/trace/vfd_writer.h"

static cJSON *bytes_of(const struct entry *entry)
{
    struct vfd_writer writer = {.stream = &(struct writer){0}};
    for (size_t i = 0; i < entry->symbol_count; i++)
        vfd_writer_put_event(&writer, &(struct trace_event){.kind = TRACE_ACTION,
                                                            .action = entry->symbols[i].action,
                                                            .value = entry->symbols[i].value});
    char *text = writer_take(writer.stream, NULL);
    cJSON *bytes = text ? cJSON_CreateString(text) : NULL;
    free(text);
    return bytes;
}

static void add_diagnostics(struct json object, const char *key, const struct entry *entry,
                            vfd_severity severity)
{
    struct json list = json_add(object, key, cJSON_CreateArray());
    for (size_t i = 0; i < entry->diagnostic_count; i++)
        if (entry->diagnostics[i].severity == severity)
            json_add(list, NULL, diagnostic_to_json(&entry->diagnostics[i]));
}

bool entry_print_json(const struct entry *entry, struct writer *out)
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
    if (!line)
        return false;
    writer_printf(out, "%s\n", line);
    cJSON_free(line);
    return true;
}
