#include "frontends/common/live/ports.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "frontends/common/live/port.h"
#include "platform/process.h"
#include "util/utf8.h"

/* They are opened from the last to the first, so that whoever waits for the pseudo-terminal's link
 * finds them all ready. The build names the first: pty_port, or where there is none pipe_port. */
enum { KIND_COUNT = 4 };
static const struct port_kind *const kinds[KIND_COUNT] = {&DEFAULT_PORT, &tcp_port, &rfc2217_port,
                                                          &device_port};

struct ports {
    struct port_setup setup;
    void *open[KIND_COUNT]; /* NULL for one that this run lacks */
};

struct ports *ports_open(const struct options *options, struct loop *loop, struct runner *runner,
                         struct error *error)
{
    static const int reset_lines[] = {[RESET_ON_RTS] = SERIAL_RTS, [RESET_ON_DTR] = SERIAL_DTR};
    struct ports *ports = error_if_null(calloc(1, sizeof *ports), error);
    if (!ports)
        return NULL;
    ports->setup =
        (struct port_setup){options, loop, runner_queue(runner), reset_lines[options->reset_on]};
    for (size_t i = KIND_COUNT; i-- > 0;) {
        if ((!kinds[i]->is_wanted || kinds[i]->is_wanted(options)) &&
            !((ports->open[i] = error_if_null(calloc(1, kinds[i]->size), error)) &&
              kinds[i]->open(ports->open[i], &ports->setup, error))) {
            ports_close(ports);
            return NULL;
        }
    }
    for (size_t i = 0; i < KIND_COUNT; i++)
        if (ports->open[i])
            runner_add_port(runner, (struct port){ports->open[i], kinds[i]->serve});
    return ports;
}

void ports_close(struct ports *ports)
{
    for (size_t i = KIND_COUNT; ports && i-- > 0;) {
        if (ports->open[i])
            kinds[i]->close(ports->open[i]);
        free(ports->open[i]);
    }
    free(ports);
}

void ports_announce(const struct ports *ports)
{
    const char *name = vfd_get_info(tx_queue_module(ports->setup.queue))->name;
    char shown[256], first_lead[sizeof shown + 32];
    snprintf(first_lead, sizeof first_lead, "vfdemu: %s is on ",
             utf8_printable(name, strlen(name), shown, sizeof shown));
    const char *lead = first_lead;
    fflush(stdout);
    for (size_t i = 0; i < KIND_COUNT; i++) {
        if (!ports->open[i])
            continue;
        kinds[i]->announce(ports->open[i], lead);
        lead = "  and on ";
    }
    if (ports->setup.options->argument_count > 0 || ports->setup.options->device)
        return;
    for (size_t i = 0; i < KIND_COUNT; i++)
        if (ports->open[i] && kinds[i]->suggest)
            kinds[i]->suggest(ports->open[i]);
}

bool ports_export(const struct ports *ports, struct error *error)
{
    for (size_t i = 0; i < KIND_COUNT; i++)
        if (ports->open[i] && kinds[i]->set_variables &&
            !kinds[i]->set_variables(ports->open[i], error))
            return false;
    return process_export_path("VFDEMU_CONTROL", ports->setup.options->control) ||
           error_set_errno(error, "cannot set the program's environment");
}

void ports_watch(const struct ports *ports)
{
    for (size_t i = 0; i < KIND_COUNT; i++)
        if (ports->open[i])
            kinds[i]->watch(ports->open[i]);
}

void ports_report_silence(const struct ports *ports)
{
    if (tx_queue_next_offset(ports->setup.queue) > 0)
        return;
    for (size_t i = 0; i < KIND_COUNT; i++)
        if (ports->open[i] && kinds[i]->report_silence)
            kinds[i]->report_silence(ports->open[i]);
}
