#include "frontends/cli/diagnostic_printer.h"

#include <inttypes.h>

#include "platform/clock.h"
#include "platform/log.h"
#include "util/duration.h"

/* A burst is told in full. After that the allowance grows back slowly, so that a module that runs
 * for days does not fall silent for good. */
enum { BURST = 50 };
#define TIME_FOR_ONE_MORE (10 * VFD_SECOND)

static void top_up(struct commentary *commentary)
{
    uint64_t earned = (monotonic_now() - commentary->topped_up) / TIME_FOR_ONE_MORE;
    commentary->topped_up += earned * TIME_FOR_ONE_MORE;
    commentary->allowance += earned;
    if (commentary->allowance > BURST)
        commentary->allowance = BURST;
}

static void tell_of_withheld(struct commentary *commentary)
{
    if (commentary->withheld)
        message("%" PRIu64 " more not shown; `vfdemu decode` lists every diagnostic of a trace",
                commentary->withheld);
    commentary->withheld = 0;
}

static void on_diagnostic(void *context, const vfd_diagnostic *diagnostic)
{
    struct commentary *commentary = context;
    if (diagnostic->count > 1)
        return;
    top_up(commentary);
    if (commentary->allowance == 0) {
        commentary->withheld++;
        return;
    }
    commentary->allowance--;
    tell_of_withheld(commentary);
    message("byte %" PRIu64 " at %s: %s%s: %s", diagnostic->offset,
            duration_format(diagnostic->time).text,
            diagnostic->severity == VFD_HINT ? "hint: " : "", diagnostic->code,
            diagnostic->message);
}

void commentary_begin(struct commentary *commentary, vfd *module)
{
    *commentary = (struct commentary){
        .module = module,
        .listener = {.context = commentary, .diagnostic = on_diagnostic},
        .allowance = BURST,
        .topped_up = monotonic_now(),
    };
    vfd_add_listener(module, &commentary->listener);
}

void commentary_end(struct commentary *commentary)
{
    if (!commentary->module)
        return;
    vfd_remove_listener(commentary->module, &commentary->listener);
    tell_of_withheld(commentary);
    commentary->module = NULL;
}
