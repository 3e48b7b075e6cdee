/* From a character code to its cell: the tables, the width modes and the user's own glyphs. */
#include <string.h>

#include "emu/gu7000/internal.h"

enum { NARROW = 5, WIDE = 7 };

static void invalidate_cells(struct font *font)
{
    memset(font->cells, 0, sizeof font->cells);
}

/* The index of a code in a set, or -1. Sets count from 1. Code 0 finds a free slot. */
static int find_in_set(const struct font *font, int set, int code)
{
    for (int index = 0; index < USER_SET_SIZE; index++)
        if (font->user_glyphs[set - 1][index].code == code)
            return index;
    return -1;
}

/* §6.10.12. */
static const struct cell *user_dots(const struct gu7000 *self, uint8_t code)
{
    static const struct cell blank = {.width = NARROW};
    const struct font *font = &self->settings.font;
    bool all = font->user_set == ALL_USER_SETS;
    int last = all ? dialect_of(self)->user_sets : font->user_set;
    for (int set = all ? 1 : max(last, 1); set <= last; set++) {
        int index = find_in_set(font, set, code);
        if (index >= 0)
            return &font->user_glyphs[set - 1][index].dots;
    }
    return all ? &blank : NULL;
}

static font_index built_in(const struct font *font, uint8_t code)
{
    return code < 0x80 ? vfd_font_national_sets[font->national_set][code]
                       : vfd_font_code_pages[font->code_page].characters[code - 0x80];
}

uint32_t vfd_gu7000_character(const struct gu7000 *self, uint8_t code)
{
    return user_dots(self, code) ? 0 : vfd_font_characters[built_in(&self->settings.font, code)];
}

/* §6.10.27: a 7x8 glyph brings its own spacing. */
static struct cell space_wide(const struct gu7000 *self, struct cell dots)
{
    bool cut = self->settings.font.width_mode & WIDTH_MODE_PROPORTIONAL &&
               dialect_of(self)->cuts_wide_glyph;
    dots.width = (uint8_t)(cut ? WIDE - 1 : font_nominal_width(self));
    return dots;
}

static struct cell space_narrow(int width_mode, const struct font_glyph *glyph, bool lowered)
{
    struct glyph_extent extent = width_mode & WIDTH_MODE_PROPORTIONAL
                                     ? vfd_glyphs_extent(glyph, NARROW)
                                     : (struct glyph_extent){0, NARROW};
    int left = width_mode & WIDTH_MODE_SPACE_LEFT;
    struct cell cell = {.width = (uint8_t)(left + extent.width + 1)};
    for (int i = 0; i < extent.width; i++)
        cell.columns[left + i] = (uint8_t)(glyph->columns[extent.first + i] >> (8 + lowered));
    return cell;
}

void vfd_gu7000_make_cell(struct gu7000 *self, uint8_t code, bool lowered)
{
    struct font *font = &self->settings.font;
    const struct cell *dots = user_dots(self, code);
    struct font_glyph glyph =
        *vfd_glyphs_find(config_of(&self->base)->glyphs, FONT_5X7, built_in(font, code));
    for (int i = 0; dots && i < NARROW; i++)
        glyph.columns[i] = (uint16_t)(dots->columns[i] << 8);
    font->cells[lowered][code] = dots && dots->width == WIDE
                                     ? space_wide(self, *dots)
                                     : space_narrow(font->width_mode, &glyph, lowered);
}

void vfd_gu7000_get_code_tables(const struct firmware_base *base, struct code_tables *tables)
{
    const struct gu7000 *self = (const struct gu7000 *)base;
    tables->count = FONT_CODE_PAGE_COUNT;
    tables->selected = (size_t)self->settings.font.code_page;
    for (size_t i = 0; i < FONT_CODE_PAGE_COUNT; i++) {
        const struct font_code_page *page = &vfd_font_code_pages[i];
        tables->items[i] =
            (struct code_table){page->name, {0x1B, 't', page->number}, page->characters};
    }
}

static void change_setting(struct font *font, int *setting, int value)
{
    if (*setting != value)
        invalidate_cells(font);
    *setting = value;
}

void vfd_gu7000_select_national_set(struct gu7000 *self, const int *values)
{
    change_setting(&self->settings.font, &self->settings.font.national_set, values[0]);
}

void vfd_gu7000_select_code_page(struct gu7000 *self, const int *values)
{
    for (int i = 0; i < FONT_CODE_PAGE_COUNT; i++)
        if (vfd_font_code_pages[i].number == values[0])
            change_setting(&self->settings.font, &self->settings.font.code_page, i);
}

void vfd_gu7000_select_width_mode(struct gu7000 *self, const int *values)
{
    change_setting(&self->settings.font, &self->settings.font.width_mode, values[0]);
}

void vfd_gu7000_select_user_set(struct gu7000 *self, const int *values)
{
    change_setting(&self->settings.font, &self->settings.font.user_set, values[0]);
}

void vfd_gu7000_delete_user_glyph(struct gu7000 *self, const int *values)
{
    struct font *font = &self->settings.font;
    int set = values[0], index = set ? find_in_set(font, set, values[1]) : -1;
    if (!set)
        memset(font->user_glyphs, 0, sizeof font->user_glyphs);
    else if (index >= 0)
        font->user_glyphs[set - 1][index].code = 0;
    invalidate_cells(font);
    self->duration = set ? times_of(self)->delete_glyph : times_of(self)->delete_all_glyphs;
}

/* The payload's length starts as if every glyph were narrow; read_width() adds to it. */
void vfd_gu7000_begin_download(struct gu7000 *self, const int *values)
{
    self->settings.download = (struct download){.set = values[0], .code = values[1]};
    self->parser.payload_left = (values[2] - values[1] + 1) * (1 + NARROW);
    self->duration = times_of(self)->define_glyphs;
}

static void read_width(struct gu7000 *self, uint8_t width)
{
    struct download *download = &self->settings.download;
    if (width == NARROW || width == WIDE) {
        download->dots = (struct cell){.width = width};
        self->parser.payload_left += width - NARROW;
        return;
    }
    vfd_gu7000_end_watch(self);
    report_command_error(self, "bad-parameter",
                         "define user characters: the width of character %02Xh is %d, but must be "
                         "5 or 7, and stands before each character's columns; the command ends "
                         "here, and what follows is read as text and commands",
                         download->code, width);
    self->parser.payload_left = 0;
    vfd_gu7000_watch_dropped_data(self);
}

static void store_download(struct gu7000 *self)
{
    struct font *font = &self->settings.font;
    struct download *download = &self->settings.download;
    int index = find_in_set(font, download->set, download->code);
    if (index < 0)
        index = find_in_set(font, download->set, 0);
    if (index >= 0) {
        font->user_glyphs[download->set - 1][index] =
            (struct user_glyph){(uint8_t)download->code, download->dots};
        invalidate_cells(font);
    } else if (!download->overflowed) {
        download->overflowed = true;
        report_command_error(
            self, "udf-full",
            "user character %02Xh is thrown away: set %d holds %d already; delete one with 1B 3F%s",
            download->code, download->set, USER_SET_SIZE,
            dialect_of(self)->user_sets > 1 ? ", or use another set" : "");
    }
}

void vfd_gu7000_download_byte(struct gu7000 *self, uint8_t byte)
{
    struct download *download = &self->settings.download;
    if (!download->dots.width) {
        read_width(self, byte);
        return;
    }
    bool has_row_8 = download->dots.width == WIDE || dialect_of(self)->user_5x8;
    download->dots.columns[download->column++] = has_row_8 ? byte : byte & 0xFE;
    if (download->column == download->dots.width) {
        store_download(self);
        download->code++;
        download->column = download->dots.width = 0;
    }
}
