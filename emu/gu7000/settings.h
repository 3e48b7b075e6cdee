/* Initialise, and the settings that are shared by all windows. */
#ifndef EMU_GU7000_SETTINGS_H
#define EMU_GU7000_SETTINGS_H

#include "emu/gu7000/gu7000.h"

enum { FULL_BRIGHTNESS = 8 };

void restore_defaults(struct gu7000 *self);

/* Commands. */
void initialise(struct gu7000 *self, const int *values);
void magnify(struct gu7000 *self, const int *values);
void select_reverse(struct gu7000 *self, const int *values);
void select_logic(struct gu7000 *self, const int *values);
void select_slide_speed(struct gu7000 *self, const int *values);
void select_brightness(struct gu7000 *self, const int *values);

#endif
