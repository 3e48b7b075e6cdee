/* The module's share of the board's run time. Timing each call would cost more than the call, so
 * the firmware's pin changes are recorded, and then played to a module with no chip beside it. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "app/module_factory.h"
#include "frontends/avr/chip.h"
#include "frontends/common/environment.h"

enum { ROUNDS = 5, MAX_EDGES = 1 << 22 };

struct edge {
    vfd_time time;
    vfd_pins inputs;
};

struct trial {
    const struct firmware *firmware;
    uint32_t hertz;
    const struct settings *settings;
    vfd_link link;
    vfd_time until;
    struct edge *edges;
    size_t count; /* of those seen, which may be more than were kept */
    vfd_pins inputs;
};

static double cpu_seconds(void)
{
    return (double)clock() / CLOCKS_PER_SEC;
}

static void on_pins(void *context, vfd_time time, vfd_pins inputs, vfd_pins outputs)
{
    struct trial *trial = context;
    (void)outputs;
    if (inputs != trial->inputs && trial->count++ < MAX_EDGES)
        trial->edges[trial->count - 1] = (struct edge){time, inputs};
    trial->inputs = inputs;
}

/* Notes the link that the firmware has used. The edges are recorded only if there are none yet. */
static bool run_board(struct trial *trial, double *seconds, struct error *error)
{
    struct wiring *wiring =
        wiring_open(trial->settings, &system_environment, &trial->firmware->board, NULL, error);
    if (!wiring)
        return false;
    vfd *module = wiring_module(wiring);
    vfd_listener recorder = {.context = trial, .pins = on_pins};
    trial->until = vfd_now(module) + trial->settings->at;
    trial->inputs = vfd_get_inputs(module);
    if (!trial->count)
        vfd_add_listener(module, &recorder);
    struct console console = {0};
    struct chip *chip = chip_open(trial->firmware, trial->hertz, wiring, &console, error);
    double start = cpu_seconds();
    bool ran = chip && chip_run(chip, trial->until, error) != CHIP_CRASHED;
    vfd_finish(module, trial->until);
    *seconds = cpu_seconds() - start;
    trial->link = vfd_get_info(module)->link;
    chip_close(chip);
    wiring_close(wiring);
    return ran;
}

/* Makes the calls that the wiring makes. */
static bool run_module_alone(const struct trial *trial, double *seconds, struct error *error)
{
    struct settings settings = *trial->settings;
    settings.link = trial->link;
    vfd *module = module_create(&settings, &system_environment, error);
    if (!module)
        return false;
    vfd_set_pins(module, 0, vfd_get_info(module)->idle_inputs);
    double start = cpu_seconds();
    for (const struct edge *edge = trial->edges; edge < trial->edges + trial->count; edge++) {
        for (vfd_time next; (next = vfd_next_pin_change(module)) < edge->time;)
            vfd_get_pins(module, next);
        vfd_set_pins(module, edge->time, edge->inputs);
        vfd_get_pins(module, edge->time);
    }
    vfd_finish(module, trial->until);
    *seconds = cpu_seconds() - start;
    vfd_destroy(module);
    return true;
}

static bool run_rounds(struct trial *trial, struct error *error)
{
    double seconds = 0, board = INFINITY, alone = INFINITY;
    if (!run_board(trial, &seconds, error))
        return false;
    if (trial->count > MAX_EDGES)
        return error_set(error, "there are more than %d edges to measure: give --at", MAX_EDGES);

    for (int round = 0; round < ROUNDS; round++) {
        if (!run_board(trial, &seconds, error))
            return false;
        board = fmin(board, seconds);
        if (!run_module_alone(trial, &seconds, error))
            return false;
        alone = fmin(alone, seconds);
    }
    printf("{\"edges\": %zu, \"run_seconds\": %.6f, \"module_seconds\": %.6f, "
           "\"module_percent\": %.2f}\n",
           trial->count, board, alone, board > 0 ? 100 * alone / board : 0);
    return true;
}

bool chip_measure(const struct firmware *firmware, uint32_t hertz, const struct settings *settings,
                  struct error *error)
{
    struct trial trial = {.firmware = firmware,
                          .hertz = hertz,
                          .settings = settings,
                          .edges = error_if_null(malloc(MAX_EDGES * sizeof *trial.edges), error)};
    bool done = trial.edges && run_rounds(&trial, error);
    free(trial.edges);
    return done;
}
