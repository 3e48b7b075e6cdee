/* What every Check program shares. It defines add_tests(); main() is in suite.c. */
#ifndef TESTS_SUPPORT_SUITE_H
#define TESTS_SUPPORT_SUITE_H

#include <check.h>
#include <stdint.h>

#include "util/minmax.h"

void add_tests(TCase *tests);

/* A number from 0 to bound - 1, the same on every machine for the same seed. */
uint32_t random_below(uint64_t *seed, uint32_t bound);

#endif
