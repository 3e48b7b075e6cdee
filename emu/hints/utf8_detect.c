/* Notices text that was sent as UTF-8, which these modules show as a glyph for each byte. */
#include "emu/hints/hints.h"

struct span {
    uint32_t first, last;
};

/* The place, from 1, of the span that holds the character; 0 if none does. */
static int find_span(const struct span *spans, size_t count, uint32_t character)
{
    for (size_t i = 0; i < count; i++)
        if (character >= spans[i].first && character <= spans[i].last)
            return (int)i + 1;
    return 0;
}

static int script_of(uint32_t character)
{
    static const struct span latin_cyrillic_boxes_japanese[] = {
        {0xC0, 0x17F}, {0x400, 0x4FF}, {0x2500, 0x257F}, {0x3000, 0xFFFF}};
    return find_span(latin_cyrillic_boxes_japanese, COUNT(latin_cyrillic_boxes_japanese),
                     character);
}

/* Letters and signs that people put on displays. None can steer a terminal. */
static bool is_likely(uint32_t character)
{
    static const struct span likely[] = {{0xA0, 0x17F},    {0x218, 0x21B},   {0x386, 0x45F},
                                         {0x490, 0x491},   {0x2010, 0x2027}, {0x2030, 0x205E},
                                         {0x2070, 0x2BFF}, {0x3000, 0x9FFF}, {0xAC00, 0xD7A3},
                                         {0xFE0F, 0xFE0F}, {0xFEFF, 0xFFEF}, {0x1F300, 0x1FAFF}};
    return find_span(likely, COUNT(likely), character);
}

static void decode(struct utf8_watch *watch, uint8_t byte)
{
    bool continuation = byte < 0xC0;
    if (continuation != (watch->missing > 0) || byte == 0xC0 || byte == 0xC1 || byte > 0xF4) {
        watch->malformed = true;
    } else if (continuation) {
        bool overlong = watch->character == 0 && watch->missing > 1 &&
                        byte < (watch->missing == 2 ? 0xA0 : 0x90);
        watch->character = watch->character << 6 | (byte & 0x3F);
        watch->missing--;
        watch->malformed = overlong || (!watch->missing && !is_likely(watch->character));
    } else {
        watch->missing = byte >= 0xF0 ? 3 : byte >= 0xE0 ? 2 : 1;
        watch->character = byte & (0x3FU >> watch->missing);
    }
}

void utf8_watch_add(struct utf8_watch *watch, struct input input, uint32_t shown)
{
    if (!watch->open)
        *watch = (struct utf8_watch){.open = true,
                                     .after_letter = watch->after_letter,
                                     .script = script_of(shown),
                                     .offset = input.offset};
    if (watch->malformed)
        return;
    watch->mixed |= !watch->script || script_of(shown) != watch->script;
    decode(watch, input.value);
    if (!watch->first) {
        watch->spelling[watch->spelling_length++] = (char)input.value;
        watch->first = watch->missing ? 0 : watch->character;
    }
}

static int code_in(const struct code_table *table, uint32_t character)
{
    for (int i = 0; i < 128; i++)
        if (font_characters[table->characters[i]] == character)
            return 0x80 + i;
    return 0;
}

static void advise(struct phrase *message, uint32_t character, const struct code_tables *tables)
{
    for (size_t i = 0; i < tables->count; i++) {
        const struct code_table *table = &tables->items[(tables->selected + i) % tables->count];
        int code = code_in(table, character);
        if (code && i == 0) {
            say(message, "send %02X, its code in the selected table, %s", code, table->name);
            return;
        }
        if (code) {
            say(message, "select %s with ", table->name);
            say_bytes(message, table->selector, sizeof table->selector);
            say(message, ", then send %02X", code);
            return;
        }
    }
    say(message, "none of its tables has U+%04X, so leave it out or define a user character",
        character);
}

void utf8_watch_close(struct utf8_watch *watch, struct board *board, uint8_t next,
                      const struct code_tables *tables)
{
    watch->open = false;
    bool in_a_word = watch->script != script_of(0x410) && (watch->after_letter || is_letter(next));
    if (watch->malformed || watch->missing || !(watch->mixed || in_a_word))
        return;

    struct phrase message = {0};
    say_bytes(&message, (const uint8_t *)watch->spelling, watch->spelling_length);
    say(&message, " is UTF-8 for \"%s\", but the module draws a glyph for each byte; ",
        watch->spelling);
    advise(&message, watch->first, tables);
    board_hint(board, "utf-8", watch->offset, NULL, message.text);
}
