/* The control protocol: what each verb takes, does and answers. Requests and replies are JSON. */
#ifndef APP_LIVE_CONTROL_COMMANDS_H
#define APP_LIVE_CONTROL_COMMANDS_H

#include "app/live/runner.h"
#include "util/error.h"

#define CONTROL_DEFAULT_TIMEOUT (10 * VFD_SECOND)

/* What the verbs act on. */
struct control_context {
    struct runner *runner;
    bool (*save_screenshot)(void *owner, const char *path, struct error *error);
    void *owner;
    bool quit; /* set by the verb, for the owner to act on */
};

/* A request that cannot be answered at once is given again, with more time `elapsed`. */
struct control_wait {
    vfd_time elapsed;
    vfd_time timeout;    /* set while there is no answer: there will be one by then */
    uint64_t glass_hash; /* 0 at first; keep it from one call to the next */
};

struct control_call;

struct control_verb {
    const char *name;
    const char *argument; /* the key of the string that it needs, or NULL */
    const char *result;   /* the key of what it gives, or NULL */
    bool waits;           /* it takes a timeout */
    void (*run)(struct control_call *call);
};

/* NULL past the last. */
const struct control_verb *control_verb_at(size_t index);

/* The error lists all the verbs. */
const struct control_verb *control_find_verb(const char *name, struct error *error);

/* Returns the reply for free(), without a newline, or NULL if there is none yet. A `line` of NULL
 * stands for one that overflowed the caller's buffer of `length` bytes. */
char *control_answer(struct control_context *context, const char *line, size_t length,
                     struct control_wait *wait);

#endif
