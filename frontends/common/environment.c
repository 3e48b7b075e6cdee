#include "frontends/common/environment.h"

#include <stdlib.h>

#include "formats/model_file.h"
#include "frontends/common/args/args.h"
#include "platform/file.h"
#include "render/frame_png.h"

struct temporary_file {
    struct storage storage;
    FILE *stream;
    uint64_t size, position;
    bool writing;
};

static bool fail_storage(struct error *error)
{
    return error_set_errno(error,
                           "cannot keep a copy of the trace in %s (TMPDIR chooses the folder)",
                           file_temporary_dir());
}

/* A stream must seek between reading and writing. Seeking more often would empty its buffer. */
static bool prepare(struct temporary_file *file, uint64_t offset, size_t count, bool writing)
{
    bool there = file->position == offset && file->writing == writing;
    file->position = offset + count;
    file->writing = writing;
    return there || fseeko(file->stream, (off_t)offset, SEEK_SET) == 0;
}

static bool append(struct storage *storage, const void *bytes, size_t count, struct error *error)
{
    struct temporary_file *file = (struct temporary_file *)storage;
    bool written =
        prepare(file, file->size, count, true) && fwrite(bytes, 1, count, file->stream) == count;
    file->size += count;
    return written || fail_storage(error);
}

static bool read_at(struct storage *storage, uint64_t offset, void *bytes, size_t count,
                    struct error *error)
{
    struct temporary_file *file = (struct temporary_file *)storage;
    return (prepare(file, offset, count, false) && fread(bytes, 1, count, file->stream) == count) ||
           fail_storage(error);
}

static void close_storage(struct storage *storage)
{
    fclose(((struct temporary_file *)storage)->stream);
    free(storage);
}

static struct storage *open_storage(struct error *error)
{
    struct temporary_file *file = calloc(1, sizeof *file);
    if (file && (file->stream = file_create_temporary())) {
        file->storage = (struct storage){append, read_at, .close = close_storage};
        return &file->storage;
    }
    fail_storage(error);
    free(file);
    return NULL;
}

static char *read_input(const char *path, const char *what, size_t limit, size_t *size,
                        struct error *error)
{
    return args_check_input(path, error) ? file_read(path, what, limit, size, error) : NULL;
}

static struct tm local_time(void)
{
    time_t now = time(NULL);
    const struct tm *local = localtime(&now);
    return local ? *local : (struct tm){0};
}

const struct environment system_environment = {
    .read_file = read_input,
    .parse_model = model_file_parse,
    .parse_png = picture_png_parse,
    .absolute_path = file_real_path,
    .open_storage = open_storage,
    .local_time = local_time,
};

enum { MAX_PICTURE_SIZE = 256 << 20 };

struct frame *picture_read(const char *path, struct error *error)
{
    size_t size = 0;
    uint8_t *bytes = (uint8_t *)file_read(path, "the picture", MAX_PICTURE_SIZE, &size, error);
    if (!bytes)
        return NULL;
    struct frame *frame = frame_png_detect(bytes, size) ? frame_png_parse(bytes, size, path, error)
                                                        : frame_parse(bytes, size, path, error);
    free(bytes);
    return frame;
}
