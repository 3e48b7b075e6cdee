/* A golden picture, which the glass must show at the end, whatever the host was. */
#ifndef APP_EXPECTATION_H
#define APP_EXPECTATION_H

#include "app/environment.h"

/* All zeros expects nothing, and so is always met. */
struct expectation {
    const char *path;
    struct frame *frame;
};

/* Reads the picture, unless `path` is NULL. Close the expectation in either case. */
bool expectation_open(struct expectation *expectation, const char *path, const vfd *module,
                      const struct environment *environment, struct error *error);
void expectation_close(struct expectation *expectation);

/* Compares the glass as it is now. Unless `out` is NULL, says there whether and how it differs. */
bool expectation_check(const struct expectation *expectation, const vfd *module,
                       struct writer *out);

/* How many dots differ now, or -1 if they cannot be compared. */
int expectation_count(const struct expectation *expectation, const vfd *module);

#endif
