/* What app/ needs from the system. The front end supplies it, and may leave any member NULL. */
#ifndef APP_ENVIRONMENT_H
#define APP_ENVIRONMENT_H

#include <time.h>

#include "render/picture.h"
#include "util/storage.h"
#include "util/writer.h"

struct model_file;

struct environment {
    /* For fonts and model files. Returns the contents, for free(). `what` is "the font", say. */
    char *(*read_file)(const char *path, const char *what, size_t limit, size_t *size,
                       struct error *error);

    /* model_file_parse(), or its equivalent in a build without cJSON. */
    bool (*parse_model)(const char *text, size_t size, const char *path, struct model_file *model,
                        struct error *error);

    /* picture_png_parse(), in a build with libpng. */
    picture_parser *parse_png;

    /* For naming a model file in a .vfd header. Returns a string for free(), or NULL. */
    char *(*absolute_path)(const char *path);

    /* For a seekable session's events, and a sigrok archive. Without it they stay in memory. */
    storage_opener *open_storage;

    /* For --rtc now. */
    struct tm (*local_time)(void);
};

#endif
