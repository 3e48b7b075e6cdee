/* A symbolic link that gives the pseudo-terminal a name of the user's choice. */
#ifndef PLATFORM_PTY_SYMLINK_H
#define PLATFORM_PTY_SYMLINK_H

#include "util/error.h"

/* Replaces nothing but a link that has outlived its target. */
bool pty_symlink_make(const char *path, const char *terminal, struct error *error);

/* Leaves it alone if someone has put something else there. */
void pty_symlink_remove(const char *path, const char *terminal);

#endif
