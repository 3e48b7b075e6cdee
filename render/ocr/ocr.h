/* The characters on the glass, read from its dots. */
#ifndef RENDER_OCR_OCR_H
#define RENDER_OCR_OCR_H

#include "vfdemu.h"

/* UTF-8 for free(): a line for each text row, trailing blanks cut. NULL if memory has run out. */
char *ocr_read_glass(const vfd *module);

/* Whether that text holds `wanted`. Characters that share a glyph count as equal, and a line ends
 * in as many blanks as are asked for. False if memory has run out. */
bool ocr_glass_contains(const vfd *module, const char *wanted);

#endif
