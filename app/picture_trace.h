/* A picture file as a trace: the model's own commands that draw it, or that define it as a user
 * character. They are plain bytes, which every link can carry. */
#ifndef APP_PICTURE_TRACE_H
#define APP_PICTURE_TRACE_H

#include "app/environment.h"
#include "app/settings.h"

/* Any picture file, told apart by content. Returns a picture for free(). */
struct picture *picture_parse_any(const uint8_t *bytes, size_t size, const char *name,
                                  const struct environment *environment, struct error *error);

struct picture_job {
    const char *name; /* of the file */
    const struct picture_settings *settings;
    const vfd *module;
    struct writer *notes; /* or NULL */
};

bool picture_write_commands(const struct picture *picture, const struct picture_job *job,
                            struct writer *out, struct error *error);

/* For a trace that was no picture: says so if any of these settings was given. */
void picture_note_unused(const struct picture_settings *settings, const char *name,
                         struct writer *notes);

#endif
