#include "util/suggest.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "util/minmax.h"

enum { LONGEST_WORD = 64 };

/* The Levenshtein distance, ignoring letter case. */
static int edit_distance(const char *a, const char *b)
{
    int row[LONGEST_WORD + 1], length = (int)strnlen(b, LONGEST_WORD);
    for (int j = 0; j <= length; j++)
        row[j] = j;
    for (size_t i = 0; a[i] && i < LONGEST_WORD; i++) {
        int diagonal = row[0]++;
        for (int j = 1; j <= length; j++) {
            int changed = tolower((unsigned char)a[i]) != tolower((unsigned char)b[j - 1]);
            int best = min(diagonal + changed, min(row[j], row[j - 1]) + 1);
            diagonal = row[j];
            row[j] = best;
        }
    }
    return row[length];
}

void suggest_offer(struct suggestion *suggestion, const char *word)
{
    int length = (int)strlen(suggestion->typed), distance = edit_distance(suggestion->typed, word);
    int tolerated = (length + 2) / 3;
    if (length > 2 && strcasestr(word, suggestion->typed))
        distance = min(distance, tolerated);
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
