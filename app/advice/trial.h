/* A trial plays a sample into a fresh module, on one connection, and scores what came of it. */
#ifndef APP_ADVICE_TRIAL_H
#define APP_ADVICE_TRIAL_H

#include "app/advice/connection.h"
#include "app/advice/score.h"
#include "app/environment.h"

enum { BENCH_MODULES = 24 };

struct bench_module {
    struct jumpers jumpers;
    vfd *module; /* as its last trial left it; NULL if the model cannot be set so */
    void *fresh; /* a snapshot */
};

/* The first four members are the caller's to fill in, and the rest begin as zeros. */
struct bench {
    const struct sample *sample;
    struct settings settings; /* the user's, with the host's flow */
    const struct environment *environment;
    size_t searched; /* how many of the sample's changes all but a whole trial look at */

    struct bench_module modules[BENCH_MODULES]; /* the latest */
    size_t modules_made;
    uint64_t work;
};

void bench_release(struct bench *bench);

/* The module that a trial with those jumpers uses, or NULL. It lasts until others are asked for. */
vfd *bench_module(struct bench *bench, const struct jumpers *jumpers);

/* Whether the trials so far have used up the time for a search, which is some tenths of a second.
 */
bool bench_is_spent(const struct bench *bench);

/* A whole trial keeps the host's own flow, and goes on until the first mistake. The others wait for
 * BUSY, so as to read every byte. */
enum trial_length { TRIAL_SHORT, TRIAL_LONG, TRIAL_WHOLE };

/* A score of all zeros if there is no such module. */
struct score trial_run(struct bench *bench, const struct connection *connection,
                       enum trial_length length);

/* Whether the first bytes come without a flaw, so that no other wiring or rate will be suggested.
 * Without commands, they may yet prove to be a log's. */
bool trial_begins_well(struct bench *bench, const struct wires *wires, bool needs_commands);

#endif
