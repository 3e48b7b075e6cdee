/* What the library's fuzz targets share. */
#ifndef TESTS_EMU_FUZZING_H
#define TESTS_EMU_FUZZING_H

#include "vfdemu.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

enum { FUZZ_HEADER = 4 };

/* The header chooses a model of that command set (or of any, if NULL), its jumpers, one override
 * and whether anyone listens. Returns NULL if they do not go together. */
vfd *fuzz_create(const uint8_t header[FUZZ_HEADER], const char *command_set);

/* Reads all that can be read. */
void fuzz_inspect(const vfd *module);

/* Finishes, inspects and destroys. */
void fuzz_end(vfd *module);

#endif
