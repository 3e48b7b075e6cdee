/* Tries connections, and keeps the few that make most sense. */
#ifndef APP_ADVICE_SEARCH_H
#define APP_ADVICE_SEARCH_H

#include "app/advice/trial.h"

enum { MAX_FINALISTS = 8 };

/* Each of these outranks any amount of the one before, since a log is long, and is text too. */
enum standing { UNCONVINCING, ONLY_READING, TEXT, TEXT_FOR_A_DISPLAY, COMMANDS };

struct finalist {
    struct connection connection;
    struct score score;
    int rank; /* the more the better */
    enum standing standing;
};

struct search {
    struct bench *bench;
    struct line_activity activity;
    struct finalist best[MAX_FINALISTS]; /* in order; no two read the same bytes */
    int count;
    bool only_finds_wires;
};

struct search search_begin(struct bench *bench);

/* Gives the connection a short trial. Of two that read the same bytes, the first offered is kept.
 */
void search_offer(struct search *search, const struct connection *connection);

/* Offers the connection at each rate and level, or each address, that its link can be set to. */
void search_jumpers(struct search *search, struct connection connection);

/* Offers each likely way to wire the pins that `start` leaves open, other than the `closed` ones.
 * It tries each link and bus that has all the `needed` pins, unless `start` names one. */
void search_wires(struct search *search, const struct connection *start, vfd_pins closed,
                  vfd_pins needed);

/* The same on the other models that have a link or a command set which this one lacks. */
void search_other_models(struct search *search, const struct connection *start, vfd_pins closed);

/* Whether the time is up, or an HD44780 bus, which takes most trials, is found beyond doubt. */
bool search_is_over(const struct search *search);

/* Ranks the finalists again, by long trials. */
void search_end(struct search *search);

/* After that: the best, if it makes sense and is well ahead of any other wiring; or NULL. */
const struct finalist *search_winner(const struct search *search);

/* All of that, to fill in what the user has left open. Returns how many hosts it has `found`: 2 if
 * other lines have as good a claim as the winner's. The first also gets /RESET, if a line is that.
 */
int find_wires(struct bench *bench, const struct connection *start, vfd_pins closed,
               vfd_pins needed, struct finalist found[2]);

#endif
