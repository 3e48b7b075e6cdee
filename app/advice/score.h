/* How much sense a module made of what it was sent. Every trial is judged by this alone. */
#ifndef APP_ADVICE_SCORE_H
#define APP_ADVICE_SCORE_H

#include <string.h>

#include "vfdemu.h"

static inline bool has_hd44780_commands(const vfd *module)
{
    return strcmp(vfd_get_info(module)->command_set, "gu7806") == 0;
}

struct score {
    uint64_t bytes;
    uint32_t hash;     /* of those, to tell whether two trials read the same */
    uint64_t mistakes; /* other than bytes that came too soon, */
    bool too_fast;     /* which no jumper or wire can mend */
    bool is_misread;   /* a hint says that the bytes are not the ones that the host meant */
    int commands;      /* whole ones of several bytes; an HD44780's initialisation counts as one */
    int characters, line_feeds;
    bool was_reset; /* before the first byte */

    /* About log2 of how much likelier the bytes are from a host than by chance, and their number.
     * Parameters, pictures and repeats are in neither. */
    int evidence, weight;
    int text_surplus; /* the evidence of its characters alone, beyond 1 for each */
};

/* Listens to a module's steps, from scorer_begin() to scorer_end(). It must not move meanwhile. */
struct scorer {
    struct score score;
    vfd *module;
    vfd_listener listener;
    uint64_t received_before, mistakes_before;
    size_t kept_before;
    bool has_heard_mistake;
    bool is_hd44780, in_bad_command, has_display_on, has_lcd_mode;
    bool has_other_characters, has_payload; /* so that codes outside ASCII are to be expected */
    bool has_seen[2048];                    /* pairs of bytes, by a hash */
    int previous, first_bytes, stutters;
    const char *previous_command;
};

void scorer_begin(struct scorer *scorer, vfd *module);
struct score scorer_end(struct scorer *scorer, bool input_has_ended);

/* The evidence for each byte: about 2 for plain English, and below 0 for noise. Cyrillic and box
 * drawing are below 0 too, so that alone never shows that a host is wrong. */
double score_sense(const struct score *score);
bool score_makes_sense(const struct score *score);

/* Whether bytes came, and there is no mistake or sign of a misreading. */
bool score_is_flawless(const struct score *score);

#endif
