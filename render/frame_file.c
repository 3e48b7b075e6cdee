#include "render/frame_readers.h"

#include <stdlib.h>

struct frame *frame_for_file(long width, long height, const char *name, struct error *error)
{
    if (width < 1 || height < 1 || width > FRAME_MAX_SIDE || height > FRAME_MAX_SIDE) {
        error_set(error, "%s: a picture must be from 1 to %d dots each way", name, FRAME_MAX_SIDE);
        return NULL;
    }
    struct frame *frame = frame_new((int)width, (int)height);
    if (!frame)
        error_set(error, "%s: out of memory", name);
    return frame;
}

struct frame *frame_read_stream(FILE *stream, const char *name, struct error *error)
{
    int first = getc(stream);
    if (first == EOF && ferror(stream)) {
        error_set_errno(error, "cannot read %s", name);
        return NULL;
    }
    ungetc(first, stream);
    if (first == 0x89)
        return frame_read_png(stream, name, error);
    if (first == 'P')
        return frame_read_pbm(stream, name, error);
    return frame_read_dots(stream, name, error);
}

struct frame *frame_read(const char *path, struct error *error)
{
    FILE *stream = fopen(path, "rbe");
    if (!stream) {
        error_set_errno(error, "cannot read %s", path);
        return NULL;
    }
    struct frame *frame = frame_read_stream(stream, path, error);
    fclose(stream);
    return frame;
}
