/* Bytes that are appended and later read back, such as a temporary file. */
#ifndef UTIL_STORAGE_H
#define UTIL_STORAGE_H

#include <stddef.h>
#include <stdint.h>

#include "util/error.h"

struct storage {
    bool (*append)(struct storage *storage, const void *bytes, size_t count, struct error *error);
    bool (*read)(struct storage *storage, uint64_t offset, void *bytes, size_t count,
                 struct error *error);
    void (*close)(struct storage *storage);
    size_t capacity; /* only so many of the latest bytes can be read; 0 if all can */
};

typedef struct storage *storage_opener(struct error *error);

/* Keeps them in memory. */
struct storage *storage_open_memory(struct error *error);

/* The same with a capacity: new bytes take the place of the oldest. */
struct storage *storage_open_ring(size_t capacity, struct error *error);

#endif
