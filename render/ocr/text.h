/* The characters on the glass, read from its dots. */
#ifndef RENDER_OCR_TEXT_H
#define RENDER_OCR_TEXT_H

#include "vfdemu.h"

/* UTF-8 for free(): a line for each text row, trailing blanks cut. NULL if memory has run out. */
char *text_of_glass(const vfd *module);

/* Whether that text holds `wanted`. Characters that share a glyph count as equal, and a line ends
 * in as many blanks as are asked for. False if memory has run out. */
bool text_is_shown(const vfd *module, const char *wanted);

#endif
