/* The least that a display could do with its input: copy one glyph for each byte. */
#include <stdint.h>
#include <stdio.h>
#include <string.h>

enum { CELL = 7, CELLS = 80 };

int main(void)
{
    static uint8_t input[1 << 16], glyphs[256][CELL], memory[CELLS * CELL];
    for (int i = 0; i < 256 * CELL; i++)
        glyphs[i / CELL][i % CELL] = (uint8_t)(i * 37);

    size_t at = 0;
    for (size_t count; (count = fread(input, 1, sizeof input, stdin)) > 0;) {
        for (size_t i = 0; i < count; i++) {
            memcpy(memory + at, glyphs[input[i]], CELL);
            at = at + CELL < sizeof memory ? at + CELL : 0;
        }
    }
    return fwrite(memory, sizeof memory, 1, stdout) != 1;
}
