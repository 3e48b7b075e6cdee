#include "app/demo/gu7000_encode.h"

enum { ESC = 0x1B, US = 0x1F };

static void send_16_bits(struct script *script, int first, int second)
{
    SCRIPT_SEND(script, (uint8_t)first, (uint8_t)(first >> 8), (uint8_t)second,
                (uint8_t)(second >> 8));
}

void gu7000_initialise(struct script *script)
{
    SCRIPT_SEND(script, ESC, '@');
}

void gu7000_move(struct script *script, int x, int row)
{
    SCRIPT_SEND(script, US, '$');
    send_16_bits(script, x, row);
}

void gu7000_font(struct script *script, enum gu7000_width width, int times_x, int times_y)
{
    SCRIPT_SEND(script, US, '(', 'g', 0x03, (uint8_t)width);
    SCRIPT_SEND(script, US, '(', 'g', 0x40, (uint8_t)times_x, (uint8_t)times_y);
}

void gu7000_code_page(struct script *script, uint8_t page)
{
    SCRIPT_SEND(script, ESC, 't', page);
}

void gu7000_mode(struct script *script, enum gu7000_mode mode)
{
    SCRIPT_SEND(script, US, (uint8_t)mode);
}

void gu7000_brightness(struct script *script, int level)
{
    SCRIPT_SEND(script, US, 'X', (uint8_t)level);
}

void gu7000_define_window(struct script *script, int number, int x, int row, int width, int rows)
{
    SCRIPT_SEND(script, US, '(', 'w', 0x02, (uint8_t)number, 1);
    send_16_bits(script, x, row);
    send_16_bits(script, width, rows);
}

void gu7000_select_window(struct script *script, int number)
{
    SCRIPT_SEND(script, US, '(', 'w', 0x01, (uint8_t)number);
}

void gu7000_use_all_memory(struct script *script)
{
    SCRIPT_SEND(script, US, '(', 'w', 0x10, 1);
}

void gu7000_image(struct script *script, const struct frame *picture, int x, int left, int count)
{
    gu7000_move(script, x + left, 0);
    SCRIPT_SEND(script, US, '(', 'f', 0x11);
    send_16_bits(script, count, picture->height / 8);
    SCRIPT_SEND(script, 1);
    script_columns(script, picture, left, count);
}

void gu7000_scroll(struct script *script, int columns_a_step, int steps)
{
    SCRIPT_SEND(script, US, '(', 'a', 0x10);
    send_16_bits(script, columns_a_step * script->info->height / 8, steps);
    SCRIPT_SEND(script, 1);
    script_pause(script, steps * ACTION_TICK_MS);
}

void gu7000_flash(struct script *script, int times)
{
    enum { REVERSED = 2, TICKS = 16 };
    SCRIPT_SEND(script, US, '(', 'a', 0x11, REVERSED, TICKS, TICKS, (uint8_t)times);
    script_pause(script, times * 2 * TICKS * ACTION_TICK_MS);
}
