/* The demo's tours: one for each command set, fitted to the module's glass. */
#ifndef APP_DEMO_DEMO_H
#define APP_DEMO_DEMO_H

#include "formats/trace/vfd_writer.h"
#include "render/frame.h"

/* The tour for this module in the .vfd notation, for free(). NULL if memory has run out. */
char *demo_write_tour(const vfd_info *info);

/* ---- The rest is for this directory. A script is a tour as it is being written. ---- */

struct script {
    const vfd_info *info;
    struct vfd_writer writer;
    size_t sent; /* bytes, since the last pause */
};

void script_send(struct script *script, const uint8_t *bytes, size_t count);

#define SCRIPT_SEND(script, ...)                                                                   \
    script_send(script, (const uint8_t[]){__VA_ARGS__}, sizeof((const uint8_t[]){__VA_ARGS__}))

__attribute__((format(printf, 2, 3))) void script_print(struct script *script, const char *format,
                                                        ...);

/* A character at a time, as if typed. */
void script_type(struct script *script, const char *text);

/* Some of a picture's columns, each from the top down in bytes whose bit 7 is the top dot. */
void script_columns(struct script *script, const struct frame *picture, int left, int count);

void script_pause(struct script *script, int milliseconds);

/* Ends a frame of an animation: a pause, less the time that the frame's bytes took on the link. */
void script_end_frame(struct script *script, int milliseconds);

/* Each returns false if memory has run out. */
bool tour_gu7000(struct script *script);
bool tour_gu7806(struct script *script);

/* ---- Pictures, and the figures that they animate. All are the same at every run. ---- */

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
