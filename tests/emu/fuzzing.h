/* What the library's fuzz targets share. */
#ifndef TESTS_EMU_FUZZING_H
#define TESTS_EMU_FUZZING_H

#include "vfdemu.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

enum { FUZZ_HEADER = 4 };

/* The header chooses a model of that command set (or of any, if NULL), its jumpers, one override
 * and whether anyone listens. Returns NULL if they do not go together. */
vfd *fuzz_create(const uint8_t header[FUZZ_HEADER], const char *command_set);

/* Reads all that can be read, before and after finishing, and destroys the module. */
void fuzz_end(vfd *module);

/* Two modules that get the same input. The reference takes no shortcut for speed. */
struct fuzz_pair {
    vfd *module, *reference;
    vfd_flow flow;
};

/* As the two above. Sending and ending abort if the modules differ. */
bool fuzz_create_pair(struct fuzz_pair *pair, const uint8_t header[FUZZ_HEADER],
                      const char *command_set);
void fuzz_send(const struct fuzz_pair *pair, const uint8_t *bytes, size_t count);
void fuzz_end_pair(const struct fuzz_pair *pair);

#endif
