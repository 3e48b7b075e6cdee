/* Where builds are kept. A file there is named by a hash of the command that makes it, and is fresh
 * while the files that it was made from are unchanged. One process builds at a time. */
#ifndef FRONTENDS_SKETCH_CACHE_H
#define FRONTENDS_SKETCH_CACHE_H

#include <stdint.h>
#include <stdio.h>

#include "frontends/sketch/list.h"
#include "util/error.h"

struct cache {
    struct path directory; /* for this version of the core, whose source is in it */
    FILE *lock;
    uint64_t opened; /* by the clock of files */
};

/* Close it even if this fails. */
bool cache_open(struct cache *cache, struct error *error);
void cache_close(struct cache *cache);

/* A path that only these words lead to, and that ends in `name`. */
struct path cache_path(const struct cache *cache, const struct list *words, const char *name);

/* Leaves a file untouched if it has that text already. */
bool cache_write(const char *path, const char *text, struct error *error);

bool cache_is_fresh(const char *output, const struct list *inputs);

/* Before and after making it. If an input has changed meanwhile, it stays stale. */
void cache_forget(const char *output);
void cache_remember(const struct cache *cache, const char *output, const struct list *inputs);

#endif
