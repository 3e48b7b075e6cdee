#include "frontends/cli/diagnostic_printer.h"

#include <inttypes.h>

#include "platform/clock.h"
#include "platform/log.h"
#include "util/duration.h"

/* This many are printed at once. After that the allowance grows back slowly, so that a module that
 * runs for days still gets its diagnostics printed. */
enum { BURST = 50 };
#define TIME_FOR_ONE_MORE (10 * VFD_SECOND)

static void refill(struct diagnostic_printer *printer)
{
    uint64_t earned = (clock_now() - printer->refilled_at) / TIME_FOR_ONE_MORE;
    printer->refilled_at += earned * TIME_FOR_ONE_MORE;
    printer->allowance += earned;
    if (printer->allowance > BURST)
        printer->allowance = BURST;
}

static void print_withheld(struct diagnostic_printer *printer)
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
    refill(printer);
    if (printer->allowance == 0) {
        printer->withheld++;
        return;
    }
    printer->allowance--;
    print_withheld(printer);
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
        .refilled_at = clock_now(),
    };
    vfd_add_listener(module, &printer->listener);
}

void diagnostic_printer_end(struct diagnostic_printer *printer)
{
    if (!printer->module)
        return;
    vfd_remove_listener(printer->module, &printer->listener);
    print_withheld(printer);
    printer->module = NULL;
}
