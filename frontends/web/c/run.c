/* What a replay and a live module have in common: their settings, and what they write. */
#include <stdlib.h>
#include <string.h>

#include "frontends/web/c/bridge.h"
#include "util/duration.h"
#include "util/utf8.h"

struct web_string {
    struct web_string *next;
    char text[];
};

EXPORTED struct web_run *web_run_new(void)
{
    struct web_run *run = error_if_null(calloc(1, sizeof *run), &web_error);
    if (run) {
        run->settings = SETTINGS_DEFAULT;
        run->settings.picture.fit_if_large = true;
    }
    return run;
}

EXPORTED void web_run_free(struct web_run *run)
{
    session_close(run->session);
    web_live_free(run);
    for (struct web_string *next; run->strings; run->strings = next) {
        next = run->strings->next;
        free(run->strings);
    }
    free(run->notes.bytes);
    free(run->listing.bytes);
    free(run->output.bytes);
    free(run->printed.bytes);
    free(run);
}

const char *web_keep(struct web_run *run, const char *text)
{
    size_t size = strlen(text) + 1;
    struct web_string *copy = error_if_null(malloc(sizeof *copy + size), &web_error);
    if (!copy)
        return NULL;
    copy->next = run->strings;
    run->strings = copy;
    return memcpy(copy->text, text, size);
}

EXPORTED bool web_set(struct web_run *run, const char *name, const char *value)
{
    const char *kept = web_keep(run, value);
    return kept && settings_set(&run->settings, name, kept, &web_error);
}

EXPORTED bool web_has_module(const struct web_run *run)
{
    return run->module;
}

struct json *reply_begin(char bracket)
{
    static struct writer text;
    static struct json json;
    text.size = 0;
    text.failed = false;
    json = (struct json){.out = &text};
    json_open(&json, NULL, bracket);
    return &json;
}

const char *reply_end(struct json *json, char bracket)
{
    json_close(json, bracket);
    return error_if_null(json->out->failed ? NULL : json->out->bytes, &web_error);
}

/* ---- Output, which the page takes as it comes ---- */

struct span {
    const char *bytes;
    size_t size;
};

/* Empties a stream, as src/run.ts numbers them. The bytes last until the next call. */
EXPORTED const struct span *web_take(struct web_run *run, int which)
{
    static struct span taken;
    struct writer *writer =
        (struct writer *[]){&run->notes, &run->listing, &run->output, &run->printed}[which];
    taken = (struct span){writer->bytes, writer->size};
    writer->size = 0;
    return &taken;
}

static void put_column(const char *text, struct writer *out)
{
    char printable[4 * VFD_MESSAGE_SIZE];
    writer_putc(out, '\t');
    writer_puts(out, utf8_printable(text, strlen(text), printable, sizeof printable));
}

void web_print_entry(const struct listing_entry *entry, struct writer *out)
{
    const struct web_run *run = (void *)((char *)out - offsetof(struct web_run, listing));
    unsigned long long line = run->session ? session_line_of_entry(run->session, entry) : 0;
    writer_printf(out, "%llu\t%llu\t%llu\t%llu\t%s\t", (unsigned long long)entry->visible,
                  (unsigned long long)entry->executed, line, (unsigned long long)entry->offset,
                  duration_format(entry->time).text);
    listing_print_head(entry, out);
    put_column(entry->name, out);
    put_column(entry->detail, out);
    for (size_t i = 0; i < entry->diagnostic_count; i++) {
        const vfd_diagnostic *diagnostic = &entry->diagnostics[i];
        uint64_t offset = diagnostic->count == 1 ? diagnostic->offset : entry->offset;
        writer_printf(out, "\t%s %s %llu", diagnostic->severity == VFD_HINT ? "hint" : "mistake",
                      diagnostic->code, (unsigned long long)offset);
    }
    writer_putc(out, '\n');
}
