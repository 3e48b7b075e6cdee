/* From a character code to its glyph (§7). */
#ifndef EMU_GU7806_CHARSET_H
#define EMU_GU7806_CHARSET_H

#include "emu/gu7806/gu7806.h"

enum { FIRST_CHARACTER = 0x10 }; /* the codes below it are the user's, in CG RAM */

extern const char *const charset_names[FONT_7806_SET_COUNT];

/* Both are in the font of the current mode. */
const struct font_glyph *charset_glyph(const struct gu7806 *self, uint8_t code);
uint32_t charset_character(const struct gu7806 *self, uint8_t code);

void charset_get_tables(const struct gu7806 *self, struct code_tables *tables);

#endif
