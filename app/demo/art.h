/* The tours' pictures, and the figures that they animate. All are the same at every run. */
#ifndef APP_DEMO_ART_H
#define APP_DEMO_ART_H

#include "render/frame.h"

enum { LOGO_WIDTH = 80, LOGO_HEIGHT = 16 };

/* These add to a picture, and leave out what does not fit. The logo's scale is 1 or 2. */
void art_logo(struct frame *picture, int left, int top, int scale);
void art_starry_margins(struct frame *picture, int margin);
void art_skyline(struct frame *picture);
void art_chart(struct frame *picture);

/* Each goes from 0 to 1, as do `band` and `progress`. */
double art_loudness(double band, double seconds);
double art_heat(double progress);

#endif
