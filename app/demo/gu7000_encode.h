/* The GU-7000 commands that the tour uses, by name. Positions are in columns and 8-dot rows. */
#ifndef APP_DEMO_GU7000_ENCODE_H
#define APP_DEMO_GU7000_ENCODE_H

#include "app/demo/script.h"

enum { ACTION_TICK_MS = 14, FULL_BRIGHTNESS = 8 };

enum gu7000_width { WIDTH_6, WIDTH_7, WIDTH_PROPORTIONAL };
enum gu7000_mode { MODE_OVERWRITE = 1, MODE_SCROLL_UP, MODE_SCROLL_LEFT };

void gu7000_initialise(struct script *script);
void gu7000_move(struct script *script, int x, int row);
void gu7000_font(struct script *script, enum gu7000_width width, int times_x, int times_y);
void gu7000_code_page(struct script *script, uint8_t page);
void gu7000_mode(struct script *script, enum gu7000_mode mode);
void gu7000_brightness(struct script *script, int level);
void gu7000_define_window(struct script *script, int number, int x, int row, int width, int rows);
void gu7000_select_window(struct script *script, int number);
void gu7000_use_all_memory(struct script *script);

/* Some of a picture's columns, where the picture's corner is at (x, 0). */
void gu7000_image(struct script *script, const struct frame *picture, int x, int left, int count);

/* These two wait until the action is over. */
void gu7000_scroll(struct script *script, int columns_a_step, int steps);
void gu7000_flash(struct script *script, int times);

#endif
