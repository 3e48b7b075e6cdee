/* The display actions, US ( a. They only set times; glass.c shows what those imply. */
#ifndef EMU_GU7000_ACTIONS_H
#define EMU_GU7000_ACTIONS_H

#include "emu/gu7000/gu7000.h"

/* Commands. */
void start_wait(struct gu7000 *self, const int *values);
void start_scroll(struct gu7000 *self, const int *values);
void start_blink(struct gu7000 *self, const int *values);
void start_saver(struct gu7000 *self, const int *values);

#endif
