#include "frontends/cli/diagnostic_printer.h"

#include <inttypes.h>

#include "platform/clock.h"
#include "platform/log.h"
#include "util/duration.h"

/* A burst is told in full. After that the allowance grows back slowly, so that a module that runs
 * for days does not fall silent for good. */
enum { BURST = 50 };
#define TIME_FOR_ONE_MORE (10 * VFD_SECOND)

static void top_up(struct diagnostic_printer *printer)
{
    uint64_t earned = (clock_now() - printer->topped_up) / TIME_FOR_ONE_MORE;
    printer->topped_up += earned * TIME_FOR_ONE_MORE;
    printer->allowance += earned;
    if (printer->allowance > BURST)
        printer->allowance = BURST;
}

static void tell_of_withheld(struct diagnostic_printer *printer)
{
    if (printer->withheld)
        log_message("%" PRIu64 " more not shown; `vfdemu decode` lists every diagnostic of a trace",
                    printer->withheld);
    printer->withheld = 0;
}

static void on_diagnostic(void *context, const vfd_diagnostic *diagnostic)
{
    struct diagnostic_printer *printer = context;
    if (diagnostic->count > 1)
        return;
    top_up(printer);
    if (printer->allowance == 0) {
        printer->withheld++;
        return;
    }
    printer->allowance--;
    tell_of_withheld(printer);
    log_message("byte %" PRIu64 " at %s: %s%s: %s", diagnostic->offset,
                duration_format(diagnostic->time).text,
                diagnostic->severity == VFD_HINT ? "hint: " : "", diagnostic->code,
                diagnostic->message);
}

void diagnostic_printer_begin(struct diagnostic_printer *printer, vfd *module)
{
    *printer = (struct diagnostic_printer){
        .module = module,
        .listener = {.context = printer, .diagnostic = on_diagnostic},
        .allowance = BURST,
        .topped_up = clock_now(),
    };
    vfd_add_listener(module, &printer->listener);
}

void diagnostic_printer_end(struct diagnostic_printer *printer)
{
    if (!printer->module)
        return;
    vfd_remove_listener(printer->module, &printer->listener);
    tell_of_withheld(printer);
    printer->module = NULL;
}
