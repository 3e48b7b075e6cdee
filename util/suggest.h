/* Finding the word that someone meant. */
#ifndef UTIL_SUGGEST_H
#define UTIL_SUGGEST_H

#include <stddef.h>

/* Set `typed`, leave the rest zero, and offer each correct word. */
struct spelling {
    const char *typed;
    const char *nearest; /* NULL while nothing is near enough to suggest */
    size_t distance;
};

void spelling_offer(struct spelling *spelling, const char *word);

/* Writes words that end in NULL as "a, b or c". Returns out. */
char *spelling_choices(const char *const *words, char *out, size_t size);

/* The place of `typed` among words that end in NULL, in any letter case; -1 if it is not there. */
int spelling_find(const char *const *words, const char *typed);

#endif
