/* LCD mode: the address counter, DD RAM and CG RAM, and the instructions of §6.1. */
#ifndef EMU_GU7806_LCD_H
#define EMU_GU7806_LCD_H

#include "emu/gu7806/gu7806.h"

void lcd_write(struct gu7806 *self, uint8_t byte);

/* A read gives the byte at the counter, and then moves on as a write does (§6.1.7). */
uint8_t lcd_peek(const struct lcd *lcd);
void lcd_move_on(struct gu7806 *self);

void lcd_select_lines(struct gu7806 *self, int lines);

/* Instructions. */
void lcd_clear(struct gu7806 *self);
void lcd_home(struct gu7806 *self);
void lcd_entry_mode(struct gu7806 *self);
void lcd_display_control(struct gu7806 *self);
void lcd_shift_cursor(struct gu7806 *self);
void lcd_shift_display(struct gu7806 *self);
void lcd_function_set(struct gu7806 *self);
void lcd_set_cg_address(struct gu7806 *self);
void lcd_set_dd_address(struct gu7806 *self);

#endif
