#include "util/suggest.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

enum { LONGEST_WORD = 64 };

static size_t size_min(size_t a, size_t b)
{
    return a < b ? a : b;
}

/* The Levenshtein distance, ignoring letter case. */
static size_t edit_distance(const char *a, const char *b)
{
    size_t row[LONGEST_WORD + 1], length = strnlen(b, LONGEST_WORD);
    for (size_t j = 0; j <= length; j++)
        row[j] = j;
    for (size_t i = 0; a[i] && i < LONGEST_WORD; i++) {
        size_t diagonal = row[0]++;
        for (size_t j = 1; j <= length; j++) {
            size_t changed = tolower((unsigned char)a[i]) != tolower((unsigned char)b[j - 1]);
            size_t best = size_min(diagonal + changed, size_min(row[j], row[j - 1]) + 1);
            diagonal = row[j];
            row[j] = best;
        }
    }
    return row[length];
}

void suggest_offer(struct suggestion *suggestion, const char *word)
{
    size_t length = strlen(suggestion->typed), distance = edit_distance(suggestion->typed, word);
    size_t tolerated = (length + 2) / 3;
    if (length > 2 && strcasestr(word, suggestion->typed))
        distance = size_min(distance, tolerated);
    if (distance <= tolerated && (!suggestion->nearest || distance < suggestion->distance)) {
        suggestion->nearest = word;
        suggestion->distance = distance;
    }
}

char *suggest_choices(const char *const *words, char *out, size_t size)
{
    out[0] = '\0';
    for (size_t i = 0; words[i]; i++) {
        const char *separator = words[i + 1] ? ", " : " or ";
        size_t used = strlen(out);
        snprintf(out + used, size - used, "%s%s", i ? separator : "", words[i]);
    }
    return out;
}

int suggest_find(const char *const *words, const char *typed)
{
    for (int i = 0; words[i]; i++)
        if (strcasecmp(words[i], typed) == 0)
            return i;
    return -1;
}
