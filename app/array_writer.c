#include "app/array_writer.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "app/listing.h"
#include "util/path.h"
#include "util/utf8.h"

enum { COMMENT_COLUMN = 60, BYTES_PER_LINE = 12, NAME_SIZE = 64 };

/* In `opening`, each @ stands for the array's name, and each ^ for that in capitals. */
static const struct syntax {
    const char *opening, *closing;
    const char *line_start, *byte_start, *byte_end, *line_end;
    const char *comment_start, *comment_end;
} syntaxes[] = {
    [ARRAY_C] = {"#ifndef ^_H\n#define ^_H\n\n#ifdef __GNUC__\n__attribute__((unused))\n#endif\n"
                 "static const unsigned char @[] = {\n",
                 "};\n\n#endif\n", "   ", " 0x", ",", "", "/* ", " */"},
    [ARRAY_PYTHON] = {"@ = (\n", ")\n", "    b\"", "\\x", "", "\"", "# ", ""},
};

struct array_writer {
    struct writer *out;
    const struct syntax *syntax;
    vfd *module;
    struct listing *listing;
};

/* A blank goes between the characters that would end a C comment, or nest one. */
static void put_comment(const struct syntax *syntax, const char *text, struct writer *out)
{
    char printable[4 * VFD_MESSAGE_SIZE];
    utf8_printable(text, strlen(text), printable, sizeof printable);
    writer_puts(out, syntax->comment_start);
    for (const char *at = printable; *at; at++) {
        writer_putc(out, *at);
        if (!strncmp(at, "*/", 2) || !strncmp(at, "/*", 2))
            writer_putc(out, ' ');
    }
    writer_printf(out, "%s\n", syntax->comment_end);
}

/* Returns the length of the line so far. */
static int put_bytes(const struct syntax *syntax, const struct wire_item *items, size_t count,
                     struct writer *out)
{
    writer_puts(out, syntax->line_start);
    for (size_t i = 0; i < count; i++)
        writer_printf(out, "%s%02X%s", syntax->byte_start, items[i].value, syntax->byte_end);
    writer_puts(out, syntax->line_end);
    size_t each = strlen(syntax->byte_start) + 2 + strlen(syntax->byte_end);
    return (int)(strlen(syntax->line_start) + count * each + strlen(syntax->line_end));
}

static void put_meaning(const struct syntax *syntax, const struct listing_entry *entry,
                        struct writer *out)
{
    char meaning[2 * VFD_MESSAGE_SIZE];
    if (entry->items[0].role == VFD_ROLE_TEXT)
        snprintf(meaning, sizeof meaning, "\"%s\"", listing_text_of(entry).text);
    else
        snprintf(meaning, sizeof meaning, "%s%s%s", entry->name, *entry->detail ? ": " : "",
                 entry->detail);
    put_comment(syntax, meaning, out);
}

/* A command and its comment take one line, and its data the lines below. */
static void put_entry(const struct syntax *syntax, const struct listing_entry *entry,
                      struct writer *out)
{
    size_t head = 1, count = entry->item_count;
    if (!count)
        return;
    while (head < count && head < BYTES_PER_LINE && entry->items[head].role != VFD_ROLE_PAYLOAD)
        head++;
    int length = put_bytes(syntax, entry->items, head, out);
    writer_printf(out, "%*s", length + 2 < COMMENT_COLUMN ? COMMENT_COLUMN - length : 2, "");
    put_meaning(syntax, entry, out);
    for (size_t i = head; i < count; i += BYTES_PER_LINE) {
        put_bytes(syntax, entry->items + i, count - i < BYTES_PER_LINE ? count - i : BYTES_PER_LINE,
                  out);
        writer_putc(out, '\n');
    }
}

static void put_c_entry(const struct listing_entry *entry, struct writer *out)
{
    put_entry(&syntaxes[ARRAY_C], entry, out);
}

static void put_python_entry(const struct listing_entry *entry, struct writer *out)
{
    put_entry(&syntaxes[ARRAY_PYTHON], entry, out);
}

/* "logo_bytes" for logo.h. With that ending it is no keyword, and no function of the C library. */
static void put_name(const char *path, bool in_capitals, struct writer *out)
{
    const char *name = path ? path_base_name(path) : "screen";
    const char *dot = strrchr(name, '.');
    size_t length = dot ? (size_t)(dot - name) : strlen(name);
    char identifier[NAME_SIZE + sizeof "vfd_bytes"] = "vfd_";
    size_t used = isalpha((unsigned char)*name) ? 0 : strlen(identifier);
    for (size_t i = 0; i <= length && used < NAME_SIZE; i++) {
        if (i < length && isalnum((unsigned char)name[i]))
            identifier[used++] = name[i];
        else if (identifier[used - 1] != '_')
            identifier[used++] = '_';
    }
    memcpy(identifier + used, "bytes", sizeof "bytes");
    for (const char *at = identifier; *at; at++)
        writer_putc(out, in_capitals ? toupper((unsigned char)*at) : *at);
}

static void put_opening(const struct array_writer *writer, const char *path)
{
    const vfd_info *info = vfd_get_info(writer->module);
    char title[VFD_MESSAGE_SIZE];
    snprintf(title, sizeof title, "Bytes for a %s, written by vfdemu convert.", info->base);
    put_comment(writer->syntax, title, writer->out);
    if (info->inputs & VFD_PIN_RS)
        put_comment(writer->syntax,
                    "On the parallel bus, send no 0Fh before a command: lower RS instead.",
                    writer->out);
    for (const char *at = writer->syntax->opening; *at; at++) {
        if (*at == '@' || *at == '^')
            put_name(path, *at == '^', writer->out);
        else
            writer_putc(writer->out, *at);
    }
}

struct array_writer *array_writer_open(enum array_language language, const char *path, vfd *module,
                                       struct writer *out)
{
    struct array_writer *writer = malloc(sizeof *writer);
    if (writer) {
        *writer =
            (struct array_writer){.out = out, .syntax = &syntaxes[language], .module = module};
        listing_printer *print = language == ARRAY_C ? put_c_entry : put_python_entry;
        writer->listing = listing_open(module, VFD_FLOW_WAIT, print, out);
    }
    if (!writer || !writer->listing) {
        free(writer);
        vfd_destroy(module);
        return NULL;
    }
    put_opening(writer, path);
    return writer;
}

void array_writer_put(struct array_writer *writer, const void *bytes, size_t count)
{
    if (vfd_send(writer->module, bytes, count, VFD_FLOW_WAIT, VFD_TIME_LIMIT) < count)
        writer->out->failed = true;
}

void array_writer_close(struct array_writer *writer)
{
    if (!writer)
        return;
    vfd_finish(writer->module, VFD_TIME_LIMIT);
    listing_close(writer->listing);
    writer_puts(writer->out, writer->syntax->closing);
    vfd_destroy(writer->module);
    free(writer);
}
