/* A file, a pipe or a terminal, read as its bytes come. */
#ifndef PLATFORM_INPUT_H
#define PLATFORM_INPUT_H

#include <stddef.h>

#include "platform/loop.h"

enum { INPUT_ENDED = -1, INPUT_FAILED = -2 };

/* NULL opens standard input. Returns NULL with errno set. Closing accepts NULL. */
struct input *input_open(const char *path);
void input_close(struct input *input);

/* Whether it is a regular file. The size is 0 if it is not. */
bool input_is_regular(const struct input *input, uint64_t *size);

/* Whether reading would not block, within `timeout` nanoseconds or DURATION_NEVER. */
bool input_await(const struct input *input, uint64_t timeout);

/* Has input wake this loop, or with NULL no longer. */
void input_watch(struct input *input, struct loop *loop);

/* Returns a count, which may be 0; or INPUT_ENDED; or INPUT_FAILED with errno set. */
ptrdiff_t input_read(const struct input *input, void *bytes, size_t capacity);

/* The same for standard input, but it never blocks, nor takes keys that are the shell's. */
ptrdiff_t input_poll_standard(void *bytes, size_t capacity);

#endif
