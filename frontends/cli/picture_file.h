/* Pictures of the glass as files on disk: one to compare with, and screenshots. */
#ifndef FRONTENDS_CLI_PICTURE_FILE_H
#define FRONTENDS_CLI_PICTURE_FILE_H

#include "render/frame.h"
#include "render/ui/view_model.h"

enum { SCREENSHOT_NAME_SIZE = 32 };

/* Reads dots text, a PBM or a PNG, told apart by content. Returns a frame for free(). */
struct frame *picture_file_read(const char *path, struct error *error);

/* Saves the glass in the current directory as vfdemu-001.png, or with the next free number. */
bool picture_file_screenshot(const struct view_model *model, char name[SCREENSHOT_NAME_SIZE],
                             struct error *error);

#endif
