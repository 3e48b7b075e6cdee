#include "util/storage.h"

#include <stdlib.h>
#include <string.h>

#include "util/writer.h"

struct memory {
    struct storage storage;
    struct writer contents;
};

static bool append(struct storage *storage, const void *bytes, size_t count, struct error *error)
{
    struct writer *contents = &((struct memory *)storage)->contents;
    writer_put(contents, bytes, count);
    return !contents->failed || error_set(error, "out of memory");
}

static bool read_at(struct storage *storage, uint64_t offset, void *bytes, size_t count,
                    struct error *error)
{
    (void)error;
    memcpy(bytes, ((struct memory *)storage)->contents.bytes + offset, count);
    return true;
}

static void close_memory(struct storage *storage)
{
    free(((struct memory *)storage)->contents.bytes);
    free(storage);
}

struct storage *storage_open_memory(struct error *error)
{
    struct memory *memory = error_if_null(calloc(1, sizeof *memory), error);
    if (!memory)
        return NULL;
    memory->storage = (struct storage){append, read_at, close_memory};
    return &memory->storage;
}
