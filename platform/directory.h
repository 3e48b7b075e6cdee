#ifndef PLATFORM_DIRECTORY_H
#define PLATFORM_DIRECTORY_H

#include <stdbool.h>

/* Gives the name of each entry, in order, but for hidden ones. What cannot be read is empty. */
void directory_list(const char *path, void (*take)(void *context, const char *name), void *context);

/* Makes the directories that lead to a file. A failure shows when the file is opened. */
void directory_make_parents(const char *path);

#endif
