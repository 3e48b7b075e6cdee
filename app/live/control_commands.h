/* The control protocol: what each verb takes, does and answers. */
#ifndef APP_LIVE_CONTROL_COMMANDS_H
#define APP_LIVE_CONTROL_COMMANDS_H

#include <cJSON.h>

#include "app/live/tx_queue.h"
#include "frontends/cli/options.h"
#include "platform/control.h"

#define VERB_DEFAULT_TIMEOUT (10 * VFD_SECOND)

/* What the verbs act on. Set the first two and zero the rest. */
struct remote {
    const struct options *options;
    struct tx_queue *queue;
    bool was_reset, quit; /* for the loop to notice */
};

struct exchange;

struct verb {
    const char *name;
    const char *argument; /* the key of the string that it needs, or NULL */
    const char *result;   /* the key of what it gives, or NULL */
    bool waits;           /* it takes a timeout */
    void (*run)(struct exchange *exchange);
};

/* The failure lists them all. */
const struct verb *verb_find(const char *name, struct error *error);

/* A control_handler, whose context is a struct remote. */
char *verbs_answer(void *context, struct control_request *request);

#endif
