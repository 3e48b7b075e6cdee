/* The glass saved as vfdemu-001.png in the current folder, or under the next number that is free.
 */
#ifndef FRONTENDS_CLI_VIEW_SCREENSHOT_H
#define FRONTENDS_CLI_VIEW_SCREENSHOT_H

#include "render/ui/view_model.h"

enum { SCREENSHOT_NAME_SIZE = 32 };

bool screenshot_save(const struct view_model *scene, char name[SCREENSHOT_NAME_SIZE],
                     struct error *error);

#endif
