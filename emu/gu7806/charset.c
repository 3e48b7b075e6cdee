/* From a character code to its glyph (§7). */
#include "emu/gu7806/internal.h"

const char *const vfd_gu7806_charset_names[] = {
    [FONT_KATAKANA] = "Katakana",
    [FONT_INTERNATIONAL] = "International",
    [FONT_CYRILLIC] = "Cyrillic",
};

static enum font_size current_size(const struct gu7806 *self)
{
    return self->graphics.on ? self->graphics.size : FONT_7X7;
}

static enum font_7806_set current_set(const struct gu7806 *self)
{
    return self->graphics.on ? self->graphics.set : self->lcd.set;
}

static font_index index_of(const struct gu7806 *self, uint8_t code)
{
    enum font_size size = current_size(self);
    if (code < 0x80 || size == FONT_5X5)
        return vfd_font_7806_main_sets[size][code < 0x80 ? code : ' '];
    return vfd_font_7806_extended_sets[current_set(self)][code - 0x80];
}

const struct font_glyph *vfd_gu7806_glyph(const struct gu7806 *self, uint8_t code)
{
    return vfd_glyphs_find(config_of(&self->base)->glyphs, current_size(self),
                           index_of(self, code));
}

uint32_t vfd_gu7806_character(const struct gu7806 *self, uint8_t code)
{
    return code < FIRST_CHARACTER ? 0 : vfd_font_characters[index_of(self, code)];
}

void vfd_gu7806_get_code_tables(const struct firmware_base *base, struct code_tables *tables)
{
    const struct gu7806 *self = (const struct gu7806 *)base;
    static const uint8_t letters[] = {[FONT_5X5] = 'B',
                                      [FONT_5X7] = 'B',
                                      [FONT_7X7] = 'D',
                                      [FONT_7X15] = 'E',
                                      [FONT_10X14] = 'C'};
    uint8_t letter =
        self->graphics.on && self->graphics.doubled ? 'F' : letters[current_size(self)];
    tables->count = 2;
    tables->selected = current_set(self) != FONT_KATAKANA;
    for (int i = 0; i < 2; i++) {
        enum font_7806_set set = i ? second_set(self) : FONT_KATAKANA;
        tables->items[i] = (struct code_table){vfd_gu7806_charset_names[set],
                                               {SET_RS_LOW, 0xF2, i ? letter | 0x20 : letter},
                                               vfd_font_7806_extended_sets[set]};
    }
}
