/* Finding the word that someone meant. */
#ifndef UTIL_SUGGEST_H
#define UTIL_SUGGEST_H

#include <stddef.h>

/* Set `typed`, leave the rest zero, and offer each correct word. */
struct suggestion {
    const char *typed;
    const char *nearest; /* NULL while nothing is near enough to suggest */
    int distance;
};

void suggest_offer(struct suggestion *suggestion, const char *word);

/* Writes a NULL-terminated list as "a, b or c". Returns out. */
char *suggest_choices(const char *const *words, char *out, size_t size);

/* The index of `typed` in a NULL-terminated list, in any letter case; -1 if it is not there. */
int suggest_find(const char *const *words, const char *typed);

#endif
