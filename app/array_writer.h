/* Bytes as an array in C or Python, with a line and a comment for each command. */
#ifndef APP_ARRAY_WRITER_H
#define APP_ARRAY_WRITER_H

#include "util/writer.h"
#include "vfdemu.h"

enum array_language { ARRAY_C, ARRAY_PYTHON, ARRAY_LANGUAGE_COUNT };

struct array_writer;

/* The bytes are played into `module` to learn what they mean. The writer takes it over, even if it
 * returns NULL for want of memory. The array is named after `path`, which may be NULL. */
struct array_writer *array_writer_open(enum array_language language, const char *path, vfd *module,
                                       struct writer *out);
void array_writer_put(struct array_writer *writer, const void *bytes, size_t count);

/* Ends the array. It accepts NULL. */
void array_writer_close(struct array_writer *writer);

#endif
