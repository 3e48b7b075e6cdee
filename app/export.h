/* A module as it is now, written to a stream: what --print, most -o files and ctl give. */
#ifndef APP_EXPORT_H
#define APP_EXPORT_H

#include "render/style.h"
#include "util/writer.h"
#include "vfdemu.h"

/* The stream's own errors are left for whoever closes it. Only a picture needs the look. */
typedef bool still_writer(const vfd *module, const struct style *look, struct writer *out,
                          struct error *error);

/* For dots, memory, text or state; otherwise NULL. */
still_writer *still_named(const char *name);

/* For a path that ends in .png, .pbm, .txt or .json; otherwise NULL. */
still_writer *still_for_path(const char *path);

#endif
