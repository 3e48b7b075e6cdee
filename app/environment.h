/* What app/ needs from the system. The front end supplies it, and may leave any member NULL. */
#ifndef APP_ENVIRONMENT_H
#define APP_ENVIRONMENT_H

#include "util/error.h"
#include "util/writer.h"
#include <stdint.h>

struct model_file;

/* Bytes that are appended and later read back, such as a temporary file. */
struct storage {
    bool (*append)(struct storage *storage, const void *bytes, size_t count, struct error *error);
    bool (*read)(struct storage *storage, uint64_t offset, void *bytes, size_t count,
                 struct error *error);
    void (*close)(struct storage *storage);
};

struct environment {
    /* For fonts and model files. Returns the contents, for free(). `what` is "the font", say. */
    char *(*read_file)(const char *path, const char *what, size_t limit, size_t *size,
                       struct error *error);

    /* model_file_parse(), or its equivalent in a build without cJSON. */
    bool (*parse_model)(const char *text, size_t size, const char *path, struct model_file *model,
                        struct error *error);

    /* For naming a model file in a .vfd header. Returns a string for free(), or NULL. */
    char *(*absolute_path)(const char *path);

    /* Where a seekable session keeps the trace's events. Without it they are kept in memory. */
    struct storage *(*open_storage)(struct error *error);
};

#endif
