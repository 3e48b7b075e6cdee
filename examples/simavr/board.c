/* A simulated board: an ATmega328P in simavr, and a module on its pins. The embedding itself is in
 * wiring.c; the window and the output files are vfdemu's own. */
#include <stdio.h>

#include "app/module_factory.h"
#include "examples/simavr/board_options.h"
#include "frontends/cli/commands.h"
#include "frontends/cli/outputs.h"
#include "frontends/cli/view/view.h"
#include "platform/clock.h"
#include "platform/signals.h"
#include "util/duration.h"
#include "util/minmax.h"

/* Most firmware never stops. This is how long it runs when nobody watches and there is no --at. */
#define UNWATCHED_TIME (10 * VFD_SECOND)
#define SLICE (VFD_SECOND / 60)

struct board {
    const struct options *options;
    vfd *module;
    struct chip *chip;
    struct outputs *outputs;
    struct view *view;
    struct pollfd interrupt;
};

/* Returns false if the user wants to stop. */
static bool show_for(struct board *board, vfd_time pause)
{
    pause = time_min(pause, view_draw(board->view));
    return view_wait(board->view, &board->interrupt, 1, pause) != VIEW_QUIT && !signals_take();
}

/* Keeps to real time if someone watches. A window stays open after the firmware has stopped. */
static bool run(struct board *board, vfd_time end, struct error *error)
{
    bool watched = view_is_watched(board->options);
    bool stays = view_choose(board->options) == VIEW_WINDOW;
    vfd_time began = clock_now(), now = 0;
    while (now < end) {
        now = time_min(time_min(now + SLICE, outputs_next_sample(board->outputs)), end);
        enum chip_state state = chip_run(board->chip, now);
        if (state == CHIP_CRASHED)
            return error_set(error, "the firmware crashed before %s", duration_format(now).text);
        if (state == CHIP_STOPPED && vfd_finish(board->module, now) && !stays)
            break;
        vfd_advance(board->module, now);
        if (now >= outputs_next_sample(board->outputs))
            outputs_sample(board->outputs);
        do {
            vfd_time elapsed = clock_now() - began;
            if (!show_for(board, watched && now > elapsed ? now - elapsed : 0))
                return true;
        } while (watched && clock_now() - began < now);
    }
    return true;
}

static bool run_with_outputs(struct board *board, vfd_time end, struct error *error)
{
    board->view = view_open(board->options, board->module, error);
    bool ran = board->view && run(board, end, error);
    if (board->view)
        view_close(board->view);
    if (ran)
        return outputs_commit(board->outputs, error);
    outputs_discard(board->outputs);
    return false;
}

static bool run_firmware(struct board_options *options, vfd *module, struct error *error)
{
    vfd_time end = options->common.settings.at;
    if (end == VFD_NEVER && (options->measure || !view_is_watched(&options->common)))
        end = UNWATCHED_TIME;
    if (!board_options_wire(options, vfd_get_info(module), error))
        return false;
    if (options->measure)
        return chip_measure(&options->chip, module, end, error);

    struct board board = {
        .options = &options->common,
        .module = module,
        .chip = chip_open(&options->chip, module, error),
        .interrupt = {.fd = signals_catch(), .events = POLLIN},
    };
    if (!board.chip)
        return false;
    board.outputs = outputs_open(board.options, module, error);
    bool ran = board.outputs && run_with_outputs(&board, end, error);
    chip_close(board.chip);
    return ran;
}

int main(int argc, char **argv)
{
    struct board_options options;
    struct error error = {""};
    bool parsed = board_options_parse(argc, argv, &options, &error);
    if (parsed && options.help)
        return fputs(board_help, stdout) == EOF ? EXIT_TROUBLE : 0;

    int status = EXIT_TROUBLE;
    vfd *module = parsed ? module_create(&options.common, &error) : NULL;
    if (module && run_firmware(&options, module, &error))
        status = vfd_get_diagnostics(module, VFD_MISTAKE).count ? EXIT_UNMET : 0;
    else
        fprintf(stderr, "board: %s\n", error.message);
    if (module)
        vfd_destroy(module);
    return status;
}
