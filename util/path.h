/* What a path's name says. */
#ifndef UTIL_PATH_H
#define UTIL_PATH_H

#include <stdbool.h>

/* Whether it ends so, in any letter case. */
bool path_has_extension(const char *path, const char *ending);

#endif
