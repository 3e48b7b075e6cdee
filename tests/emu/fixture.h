/* What the library's tests share: making modules, and looking at them. */
#ifndef TESTS_EMU_FIXTURE_H
#define TESTS_EMU_FIXTURE_H

#include "tests/support/suite.h"
#include "vfdemu.h"

enum { MOST_DOTS = 512 * 64, MAX_MODELS = 512 };

vfd *make(vfd_config config);

bool has_command_set(size_t model, const char *command_set);

/* Any built-in model that has this command set. */
const char *random_model(uint64_t *seed, const char *command_set);

/* Sends a string literal, zeros and all, honouring BUSY, and runs until it is executed. */
#define PLAY(module, literal) play(module, literal, sizeof(literal) - 1)
void play(vfd *module, const void *bytes, size_t count);

/* The eight dots of a row in one column, bit 7 on top. */
uint8_t memory_byte(const vfd *module, int row, int column);
uint8_t glass_byte(const vfd *module, int row, int column);
int lit_dots(const vfd *module);

vfd_field field(const vfd *module, const char *key);

/* "code@offset code@offset", or "none". It lasts until the next call. */
const char *listed(const vfd *module, vfd_severity severity);

/* Whether some mistake or hint has these words in its message. */
bool says(const vfd *module, const char *words);

bool same_memory(const vfd *one, const vfd *other);

/* Fails the test unless everything that can be read from the two is the same. */
void expect_alike(const vfd *one, const vfd *other);

#endif
