/* The characters on the glass, read from its dots and the module's own glyphs, in four stages:
 * - scan.c finds every place where the dots match a glyph, in any font, size and polarity;
 * - select.c keeps the best of the matches that overlap;
 * - review.c drops those that are parts of pictures, and finds the cells that are no character;
 * - spacing.c works out how many blanks each gap in a line holds. */
#ifndef RENDER_OCR_OCR_H
#define RENDER_OCR_OCR_H

#include "vfdemu.h"

/* UTF-8 for free(): a line for each text row, trailing blanks cut, with U+FFFD for a cell that
 * is no character. NULL if memory has run out. */
char *ocr_read_glass(const vfd *module);

/* Whether that text holds `wanted`. Characters that share a glyph count as equal, and blanks in
 * `wanted` also match the end of a line. False if memory has run out. */
bool ocr_glass_contains(const vfd *module, const char *wanted);

#endif
