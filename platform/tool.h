/* Running a tool, such as a compiler, and the cache in which its work is kept. */
#ifndef PLATFORM_TOOL_H
#define PLATFORM_TOOL_H

#include <stdio.h>

#include "util/writer.h"

/* Runs it to its end, with its messages in English, and writes all that it prints. The arguments
 * end in NULL. Returns its exit status, or -1 with errno set if it cannot be started. */
int tool_run(const char *const *arguments, struct writer *output);

/* Opens and empties a file, once no other process has it open in this way; or returns NULL with
 * errno set. */
FILE *tool_lock(const char *path);

#endif
