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
    memory->storage = (struct storage){append, read_at, .close = close_memory};
    return &memory->storage;
}

/* ---- A ring ---- */

struct ring {
    struct storage storage;
    size_t next;
    uint8_t bytes[];
};

static bool append_to_ring(struct storage *storage, const void *bytes, size_t count,
                           struct error *error)
{
    struct ring *ring = (struct ring *)storage;
    (void)error;
    for (size_t i = 0; i < count; i++) {
        ring->bytes[ring->next++] = ((const uint8_t *)bytes)[i];
        ring->next = ring->next == storage->capacity ? 0 : ring->next;
    }
    return true;
}

static bool read_from_ring(struct storage *storage, uint64_t offset, void *bytes, size_t count,
                           struct error *error)
{
    (void)error;
    for (size_t i = 0; i < count; i++)
        ((uint8_t *)bytes)[i] = ((struct ring *)storage)->bytes[(offset + i) % storage->capacity];
    return true;
}

static void close_ring(struct storage *storage)
{
    free(storage);
}

struct storage *storage_open_ring(size_t capacity, struct error *error)
{
    struct ring *ring = error_if_null(calloc(1, sizeof *ring + capacity), error);
    if (!ring)
        return NULL;
    ring->storage = (struct storage){append_to_ring, read_from_ring, close_ring, capacity};
    return &ring->storage;
}
