/* From a character code to its cell: the tables, the width modes and the user's own glyphs. */
#include <string.h>

#include "emu/gu7000/internal.h"

enum { NARROW = 5, WIDE = 7 };

static void forget_cells(struct font *font)
{
    memset(font->cells, 0, sizeof font->cells);
}

/* The place of a code in a set, which counts from 1; -1 if it has none. Code 0 finds a free one. */
static int place_in_set(const struct font *font, int set, int code)
{
    for (int place = 0; place < USER_SET_SIZE; place++)
        if (font->user_glyphs[set - 1][place].code == code)
            return place;
    return -1;
}

/* §6.10.12. */
static const struct cell *user_dots(const struct gu7000 *self, uint8_t code)
{
    static const struct cell blank = {.width = NARROW};
    const struct font *font = &self->set.font;
    bool all = font->user_set == ALL_USER_SETS;
    int last = all ? dialect_of(self)->user_sets : font->user_set;
    for (int set = all ? 1 : max(last, 1); set <= last; set++) {
        int place = place_in_set(font, set, code);
        if (place >= 0)
            return &font->user_glyphs[set - 1][place].dots;
    }
    return all ? &blank : NULL;
}

static font_index built_in(const struct font *font, uint8_t code)
{
    return code < 0x80 ? font_national_sets[font->national_set][code]
                       : font_code_pages[font->code_page].characters[code - 0x80];
}

uint32_t font_character(const struct gu7000 *self, uint8_t code)
{
    return user_dots(self, code) ? 0 : font_characters[built_in(&self->set.font, code)];
}

/* §6.10.27: a 7x8 glyph brings its own spacing. */
static struct cell space_wide(const struct gu7000 *self, struct cell dots)
{
    bool cut = self->set.font.width_mode & WIDTH_PROPORTIONAL && dialect_of(self)->cuts_wide_glyph;
    dots.width = (uint8_t)(cut ? WIDE - 1 : font_nominal_width(self));
    return dots;
}

static struct cell space_narrow(int width_mode, const struct font_glyph *glyph, bool lowered)
{
    struct ink ink =
        width_mode & WIDTH_PROPORTIONAL ? glyph_ink(glyph, NARROW) : (struct ink){0, NARROW};
    int left = width_mode & WIDTH_SPACE_LEFT;
    struct cell cell = {.width = (uint8_t)(left + ink.width + 1)};
    for (int i = 0; i < ink.width; i++)
        cell.columns[left + i] = (uint8_t)(glyph->columns[ink.first + i] >> (8 + lowered));
    return cell;
}

void font_make_cell(struct gu7000 *self, uint8_t code, bool lowered)
{
    struct font *font = &self->set.font;
    const struct cell *dots = user_dots(self, code);
    struct font_glyph glyph =
        *typeface_glyph(board_setup(&self->board)->typeface, FONT_5X7, built_in(font, code));
    for (int i = 0; dots && i < NARROW; i++)
        glyph.columns[i] = (uint16_t)(dots->columns[i] << 8);
    font->cells[lowered][code] = dots && dots->width == WIDE
                                     ? space_wide(self, *dots)
                                     : space_narrow(font->width_mode, &glyph, lowered);
}

void font_get_tables(const struct gu7000 *self, struct code_tables *tables)
{
    tables->count = FONT_CODE_PAGE_COUNT;
    tables->selected = (size_t)self->set.font.code_page;
    for (size_t i = 0; i < FONT_CODE_PAGE_COUNT; i++) {
        const struct font_code_page *page = &font_code_pages[i];
        tables->items[i] =
            (struct code_table){page->name, {0x1B, 't', page->number}, page->characters};
    }
}

static void choose(struct font *font, int *setting, int value)
{
    if (*setting != value)
        forget_cells(font);
    *setting = value;
}

void select_national_set(struct gu7000 *self, const int *values)
{
    choose(&self->set.font, &self->set.font.national_set, values[0]);
}

void select_code_page(struct gu7000 *self, const int *values)
{
    for (int i = 0; i < FONT_CODE_PAGE_COUNT; i++)
        if (font_code_pages[i].number == values[0])
            choose(&self->set.font, &self->set.font.code_page, i);
}

void select_width_mode(struct gu7000 *self, const int *values)
{
    choose(&self->set.font, &self->set.font.width_mode, values[0]);
}

void select_user_set(struct gu7000 *self, const int *values)
{
    choose(&self->set.font, &self->set.font.user_set, values[0]);
}

void delete_user_glyph(struct gu7000 *self, const int *values)
{
    struct font *font = &self->set.font;
    int set = values[0], place = set ? place_in_set(font, set, values[1]) : -1;
    if (!set)
        memset(font->user_glyphs, 0, sizeof font->user_glyphs);
    else if (place >= 0)
        font->user_glyphs[set - 1][place].code = 0;
    forget_cells(font);
    self->duration = set ? times_of(self)->delete_glyph : times_of(self)->delete_all_glyphs;
}

/* The payload is first counted as if every glyph were narrow. */
void begin_download(struct gu7000 *self, const int *values)
{
    self->set.download = (struct download){.set = values[0], .code = values[1]};
    self->parser.payload_left = (values[2] - values[1] + 1) * (1 + NARROW);
    self->duration = times_of(self)->define_glyphs;
}

static void take_width(struct gu7000 *self, uint8_t width)
{
    struct download *download = &self->set.download;
    if (width == NARROW || width == WIDE) {
        download->dots = (struct cell){.width = width};
        self->parser.payload_left += width - NARROW;
        return;
    }
    struct phrase message = {0};
    say(&message,
        "define user characters: the width of character %02Xh is %d, but must be 5 or 7, and "
        "stands before each character's columns; the command ends here, and what follows is read "
        "as text and commands",
        download->code, width);
    complain(self, "bad-parameter", message.text);
    self->parser.payload_left = 0;
}

static void report_full(struct gu7000 *self)
{
    struct phrase message = {0};
    say(&message,
        "user character %02Xh is thrown away: set %d holds %d already; delete one with 1B 3F%s",
        self->set.download.code, self->set.download.set, USER_SET_SIZE,
        dialect_of(self)->user_sets > 1 ? ", or use another set" : "");
    complain(self, "udf-full", message.text);
}

static void store_download(struct gu7000 *self)
{
    struct font *font = &self->set.font;
    struct download *download = &self->set.download;
    int place = place_in_set(font, download->set, download->code);
    if (place < 0)
        place = place_in_set(font, download->set, 0);
    if (place >= 0) {
        font->user_glyphs[download->set - 1][place] =
            (struct user_glyph){(uint8_t)download->code, download->dots};
        forget_cells(font);
    } else if (!download->overflowed) {
        download->overflowed = true;
        report_full(self);
    }
}

void take_download(struct gu7000 *self, uint8_t byte)
{
    struct download *download = &self->set.download;
    if (!download->dots.width) {
        take_width(self, byte);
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
