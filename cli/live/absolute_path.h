/* A path for another process, whose folder may not be ours. */
#ifndef CLI_LIVE_ABSOLUTE_PATH_H
#define CLI_LIVE_ABSOLUTE_PATH_H

/* For free(), or NULL with errno set. The file need not exist, and a link is not followed. */
char *absolute_path(const char *path);

#endif
