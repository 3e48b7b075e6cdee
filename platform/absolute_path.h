/* A path for another process, whose folder may not be ours. */
#ifndef PLATFORM_ABSOLUTE_PATH_H
#define PLATFORM_ABSOLUTE_PATH_H

/* For free(), or NULL with errno set. The file need not exist, and a link is not followed. */
char *absolute_path(const char *path);

#endif
