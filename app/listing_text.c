/* An entry of a listing as a line of the .vfd notation, with its meaning in a comment. */
#include <inttypes.h>
#include <string.h>

#include "app/listing.h"
#include "formats/trace/vfd_writer.h"
#include "util/duration.h"
#include "util/minmax.h"
#include "util/utf8.h"

enum { COMMENT_COLUMN = 40, PAYLOAD_INDENT = 4, PAYLOAD_PER_LINE = 16, STRING_SIZE = 256 };
enum { LONGEST_HEAD = 40, OFFSET_WIDTH = 6, TIME_WIDTH = 11 };

static bool is_text(struct wire_item item)
{
    return item.action == VFD_BYTE && item.role == VFD_ROLE_TEXT;
}

/* Writes the item, or the string that it begins, and returns how many items that took. */
static size_t put_item(struct vfd_writer *writer, const struct wire_item *items, size_t count,
                       bool has_times)
{
    if (has_times && items->moment)
        vfd_writer_put_event(writer,
                             &(struct trace_event){.kind = TRACE_MOMENT, .time = items->moment});
    uint8_t text[STRING_SIZE];
    size_t length = 0;
    for (; length < count && length < STRING_SIZE && is_text(items[length]) &&
           !(length && has_times && items[length].moment);
         length++)
        text[length] = items[length].value;
    if (length) {
        vfd_writer_put_string(writer, text, length);
        return length;
    }
    vfd_writer_put_event(
        writer,
        &(struct trace_event){.kind = items->kind, .action = items->action, .value = items->value});
    return 1;
}

static void put_items(struct vfd_writer *writer, const struct wire_item *items, size_t count,
                      bool has_times)
{
    for (size_t done = 0; done < count;)
        done += put_item(writer, items + done, count - done, has_times);
}

void listing_print_head(const struct listing_entry *entry, struct writer *out)
{
    bool is_cut = entry->item_count > LONGEST_HEAD;
    put_items(&(struct vfd_writer){.stream = out}, entry->items,
              is_cut ? PAYLOAD_PER_LINE : entry->item_count, false);
    if (is_cut)
        writer_puts(out, " ...");
}

/* Terminals differ on the no-break space and the soft hyphen, and have no user's glyph. */
static uint32_t visible(uint32_t character)
{
    return character == 0xA0 ? ' ' : character == 0xAD ? '-' : character ? character : 0xFFFD;
}

struct listing_text listing_text_of(const struct listing_entry *entry)
{
    enum { LONGEST_CHARACTER = 4 };
    struct listing_text shown;
    char text[sizeof shown.text];
    size_t length = 0;
    for (size_t i = 0; i < entry->item_count && length + LONGEST_CHARACTER < sizeof text; i++) {
        if (entry->items[i].role == VFD_ROLE_TEXT)
            length += utf8_encode(visible(entry->items[i].character), text + length);
    }
    utf8_printable(text, length, shown.text, sizeof shown.text);
    return shown;
}

/* Whether the strings before the comment are not already what the glass shows. */
static bool needs_text(const struct listing_entry *entry)
{
    for (size_t i = 0; i < entry->item_count; i++) {
        struct wire_item item = entry->items[i];
        if (item.role == VFD_ROLE_TEXT &&
            (item.value > '~' || item.character != item.value || (i && item.moment)))
            return true;
    }
    return false;
}

static void put_printable(const char *before, const char *text, struct writer *out)
{
    char printable[4 * VFD_MESSAGE_SIZE];
    writer_puts(out, before);
    writer_puts(out, utf8_printable(text, strlen(text), printable, sizeof printable));
}

static void put_diagnostic(const vfd_diagnostic *diagnostic, const struct listing_entry *entry,
                           struct writer *out)
{
    writer_printf(out, "  <- %s%s", diagnostic->severity == VFD_HINT ? "hint: " : "",
                  diagnostic->code);
    if (diagnostic->count > 1) {
        writer_printf(out, " again, as at byte %" PRIu64, diagnostic->offset);
        return;
    }
    if (diagnostic->offset != entry->offset)
        writer_printf(out, " at byte %" PRIu64, diagnostic->offset);
    put_printable(": ", diagnostic->message, out);
}

/* To the right of its width, and after one blank at least. */
static void put_aligned(const char *text, int width, struct writer *out)
{
    static const char blanks[COMMENT_COLUMN + 1] = "                                        ";
    size_t length = strlen(text);
    writer_put(out, blanks, (size_t)max(width - (int)length, 1));
    writer_put(out, text, length);
}

static void put_comment(struct vfd_writer *writer, const struct listing_entry *entry)
{
    struct writer *out = writer->stream;
    int gap = writer->column < COMMENT_COLUMN ? COMMENT_COLUMN - writer->column : 1;
    char digits[24] = "";
    put_aligned("#", gap + 1, out);
    put_aligned(digits_before(digits + sizeof digits - 1, entry->offset), OFFSET_WIDTH, out);
    put_aligned(duration_format(entry->time).text, TIME_WIDTH, out);
    put_aligned(entry->name, (int)strlen(entry->name) + 2, out);
    if (needs_text(entry))
        writer_printf(out, ": %s", listing_text_of(entry).text);
    if (*entry->detail)
        put_printable(": ", entry->detail, out);
    for (size_t i = 0; i < entry->diagnostic_count; i++)
        put_diagnostic(&entry->diagnostics[i], entry, out);
    writer_putc(out, '\n');
    writer->column = 0;
}

void listing_print_text(const struct listing_entry *entry, struct writer *out)
{
    struct vfd_writer writer = {.stream = out};
    size_t head = 0;
    while (head < entry->item_count && entry->items[head].role != VFD_ROLE_PAYLOAD)
        head++;
    put_items(&writer, entry->items, head, true);
    put_comment(&writer, entry);

    for (size_t i = head; i < entry->item_count; i += PAYLOAD_PER_LINE) {
        size_t left = entry->item_count - i;
        writer_printf(out, "%*s", PAYLOAD_INDENT, "");
        put_items(&writer, entry->items + i, left < PAYLOAD_PER_LINE ? left : PAYLOAD_PER_LINE,
                  true);
        vfd_writer_end_line(&writer);
    }
}
