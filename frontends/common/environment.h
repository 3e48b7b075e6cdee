/* The file system, as app/ asks for it. */
#ifndef FRONTENDS_COMMON_ENVIRONMENT_H
#define FRONTENDS_COMMON_ENVIRONMENT_H

#include "app/environment.h"

extern const struct environment system_environment;

/* Reads dots text, a PBM or a PNG, told apart by content. Returns a frame for free(). */
struct frame *picture_read(const char *path, struct error *error);

#endif
