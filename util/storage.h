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
};

typedef struct storage *storage_opener(struct error *error);

/* Keeps them in memory. */
struct storage *storage_open_memory(struct error *error);

#endif
