/* Notices text that was sent as UTF-8, which these modules show as a glyph for each byte. */
#include "emu/hints/hints.h"

struct code_range {
    uint32_t first, last;
};

/* The number, from 1, of the range that holds the character; 0 if none does. */
static int find_range(const struct code_range *ranges, size_t count, uint32_t character)
{
    for (size_t i = 0; i < count; i++)
        if (character >= ranges[i].first && character <= ranges[i].last)
            return (int)i + 1;
    return 0;
}

static int script_of(uint32_t character)
{
    static const struct code_range latin_cyrillic_boxes_japanese[] = {
        {0xC0, 0x17F}, {0x400, 0x4FF}, {0x2500, 0x257F}, {0x3000, 0xFFFF}};
    return find_range(latin_cyrillic_boxes_japanese, COUNT(latin_cyrillic_boxes_japanese),
                      character);
}

/* Letters and signs that people put on displays. None is a terminal control code. */
static bool is_likely(uint32_t character)
{
    static const struct code_range likely[] = {
        {0xA0, 0x17F},    {0x218, 0x21B},   {0x386, 0x45F},   {0x490, 0x491},
        {0x2010, 0x2027}, {0x2030, 0x205E}, {0x2070, 0x2BFF}, {0x3000, 0x9FFF},
        {0xAC00, 0xD7A3}, {0xFE0F, 0xFE0F}, {0xFEFF, 0xFFEF}, {0x1F300, 0x1FAFF}};
    return find_range(likely, COUNT(likely), character);
}

static void decode(struct utf8_run *run, uint8_t byte)
{
    bool continuation = byte < 0xC0;
    if (continuation != (run->missing > 0) || byte == 0xC0 || byte == 0xC1 || byte > 0xF4) {
        run->malformed = true;
    } else if (continuation) {
        bool overlong =
            run->character == 0 && run->missing > 1 && byte < (run->missing == 2 ? 0xA0 : 0x90);
        run->character = run->character << 6 | (byte & 0x3F);
        run->missing--;
        run->malformed = overlong || (!run->missing && !is_likely(run->character));
    } else {
        run->missing = byte >= 0xF0 ? 3 : byte >= 0xE0 ? 2 : 1;
        run->character = byte & (0x3FU >> run->missing);
    }
}

void vfd_hint_utf8_add(struct utf8_run *run, struct host_input input, uint32_t shown)
{
    if (!run->open)
        *run = (struct utf8_run){.open = true,
                                 .before = run->before,
                                 .script = script_of(shown),
                                 .offset = input.offset};
    if (run->malformed)
        return;
    run->mixed |= !run->script || script_of(shown) != run->script;
    decode(run, input.value);
    if (!run->first) {
        run->first_bytes[run->first_length++] = (char)input.value;
        run->first = run->missing ? 0 : run->character;
    }
}

static int code_in(const struct code_table *table, uint32_t character)
{
    for (int i = 0; i < 128; i++)
        if (vfd_font_characters[table->characters[i]] == character)
            return 0x80 + i;
    return 0;
}

static void advise(struct strbuf *message, uint32_t character, const struct firmware_base *base)
{
    struct code_tables tables;
    model_of(base)->firmware->get_code_tables(base, &tables);
    for (size_t i = 0; i < tables.count; i++) {
        const struct code_table *table = &tables.items[(tables.selected + i) % tables.count];
        int code = code_in(table, character);
        if (!code)
            continue;
        if (i == 0)
            vfd_strbuf_add(message, "send %02X, its code in the selected table, %s", code,
                           table->name);
        else
            vfd_strbuf_add(message, "select %s with %s, then send %02X", table->name,
                           vfd_strbuf_hex(table->selector, sizeof table->selector).text, code);
        return;
    }
    vfd_strbuf_add(message,
                   "none of its tables has U+%04X, so leave it out or define a user character",
                   character);
}

void vfd_hint_utf8_check(struct utf8_run *run, struct firmware_base *base, uint8_t next)
{
    bool valid = !run->malformed && !run->missing;
    bool beside_letter = is_letter(run->before) || is_letter(next);
    run->open = false;
    if (!valid || !(run->mixed || (beside_letter && run->script != script_of(0x410))))
        return;

    struct strbuf message = {0};
    vfd_strbuf_add(&message, "%s is UTF-8 for \"%s\", but the module draws a glyph for each byte; ",
                   vfd_strbuf_hex((const uint8_t *)run->first_bytes, run->first_length).text,
                   run->first_bytes);
    advise(&message, run->first, base);
    struct diag_request request = HINT("utf-8", run->offset, NULL);
    request.may_follow = true;
    vfd_diag_report(base, request, "%s", message.text);
}
