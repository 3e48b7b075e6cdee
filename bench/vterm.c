/* Standard input through libvterm's screen layer, at the NAGP1250AB's 4 lines of 20. */
#include <stdio.h>
#include <vterm.h>

enum { LINES = 4, COLUMNS = 20 };

int main(void)
{
    static char input[1 << 16], text[LINES * (COLUMNS * 4 + 1)];
    VTerm *terminal = vterm_new(LINES, COLUMNS);
    VTermScreen *screen = vterm_obtain_screen(terminal);
    vterm_screen_reset(screen, 1);
    for (size_t count; (count = fread(input, 1, sizeof input, stdin)) > 0;)
        vterm_input_write(terminal, input, count);

    size_t length =
        vterm_screen_get_text(screen, text, sizeof text, (VTermRect){0, LINES, 0, COLUMNS});
    vterm_free(terminal);
    return fwrite(text, 1, length, stdout) != length;
}
