/* A tour as it is being written, in the .vfd notation. */
#ifndef APP_DEMO_SCRIPT_H
#define APP_DEMO_SCRIPT_H

#include "formats/trace/vfd_writer.h"
#include "render/frame.h"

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

#endif
