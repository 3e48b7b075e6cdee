/* The C library as a sketch expects it. */
#ifndef VFDEMU_LIBC_H
#define VFDEMU_LIBC_H

/* The computer's library takes these names, which sketches give to their own variables. */
#define y0 libc_y0
#define y1 libc_y1
#define yn libc_yn
#define j0 libc_j0
#define j1 libc_j1
#define jn libc_jn
#define gamma libc_gamma
#define index libc_index
#define select libc_select
#include <ctype.h>
#include <inttypes.h>
#include <limits.h>
#include <math.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#undef y0
#undef y1
#undef yn
#undef j0
#undef j1
#undef jn
#undef gamma
#undef index
#undef select

#ifdef __cplusplus
extern "C" {
#endif

char *itoa(int value, char *text, int base);
char *utoa(unsigned value, char *text, int base);
char *ltoa(long value, char *text, int base);
char *ultoa(unsigned long value, char *text, int base);
char *lltoa(long long value, char *text, int base);
char *ulltoa(unsigned long long value, char *text, int base);
char *dtostrf(double value, signed char width, unsigned char decimals, char *text);
char *strupr(char *text);
char *strlwr(char *text);

/* Some systems have these already. */
size_t sketch_strlcpy(char *to, const char *from, size_t size);
size_t sketch_strlcat(char *to, const char *from, size_t size);
#undef strlcpy
#undef strlcat
#define strlcpy sketch_strlcpy
#define strlcat sketch_strlcat

#ifdef __cplusplus
}
#endif

#endif
