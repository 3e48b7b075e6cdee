#include "frontends/python/run.h"

#include "app/module_factory.h"
#include "frontends/common/args/args.h"
#include "frontends/common/environment.h"
#include "frontends/common/outputs.h"
#include "frontends/common/program.h"
#include "frontends/common/view/backend.h"

bool script_run_parse(struct script_run *run, int argc, char **argv, struct error *error)
{
    const struct args_command *command = &args_commands[COMMAND_PYTHON];
    struct options *options = &run->options;
    if (!args_parse_command(argc, argv, command, options, error))
        return false;
    if (!options->settings.flow_given)
        options->settings.flow = VFD_FLOW_NONE;
    if (!options->help && !options->version)
        return args_check_outputs(command, options, error) &&
               (!options->record || stream_file_open(&run->recording, options->record, error));
    if (options->version)
        puts("vfdemu " VFDEMU_VERSION);
    else
        args_print_help(command);
    options->argument_count = 0;
    return file_flush(stdout, "standard output", error);
}

static void end_recording(struct script_run *run)
{
    if (run->recorder.module)
        recorder_end(&run->recorder);
    run->recorder.module = NULL;
}

/* A recording's header names the link, so it begins only once that is known. */
static void begin_recording(struct script_run *run)
{
    if (!run->recording.stream || run->recorder.module)
        return;
    struct trace_header header =
        module_header(run->module, &run->options.settings, &system_environment);
    stream_file_begin(&run->recording);
    recorder_begin(&run->recorder, run->module, &header, &run->recording.writer);
}

bool script_run_follow(struct script_run *run, const struct wiring *wiring, struct error *error)
{
    if (run->module != wiring_module(wiring)) {
        outputs_discard(run->outputs);
        run->module = wiring_module(wiring);
        if (!(run->outputs = outputs_open(&run->options, run->module, error)))
            return false;
    }
    if (!wiring_link_is_open(wiring))
        begin_recording(run);
    return true;
}

void script_run_advance(struct script_run *run, struct wiring *wiring, vfd_time to)
{
    while (run->outputs && outputs_next_sample(run->outputs) <= to) {
        wiring_advance(wiring, outputs_next_sample(run->outputs));
        outputs_sample(run->outputs);
    }
    wiring_advance(wiring, to);
}

bool script_run_show(struct script_run *run, enum view_request *request, struct error *error)
{
    if (!run->view && !(run->view = view_open(&run->options, run->module, NULL, error)))
        return false;
    view_draw(run->view);
    *request = view_wait(run->view, &(struct pollset){.deadline = VFD_NEVER}, 0);
    return true;
}

void script_run_close_view(struct script_run *run)
{
    view_close(run->view);
    run->view = NULL;
    fflush(stdout);
}

void script_run_print_glass(const struct script_run *run)
{
    struct view_model model = {.module = run->module};
    struct error ignored; /* the outputs have accepted this style */
    if (view_choose(&run->options) != VIEW_TERMINAL && !run->options.prints.count &&
        settings_style(&run->options.settings, &model.style, &ignored))
        terminal_print(&model);
}

int script_run_commit(struct script_run *run, struct error *error)
{
    bool passed = vfd_get_diagnostics(run->module, VFD_MISTAKE).count == 0;
    begin_recording(run);
    end_recording(run);
    bool written =
        !run->recording.stream || file_flush(run->recording.stream, run->recording.path, error);
    stream_file_close(&run->recording);
    written &= !run->outputs || outputs_commit(run->outputs, error);
    run->outputs = NULL;
    if (!written)
        return EXIT_TROUBLE;
    return passed ? 0 : EXIT_UNMET;
}

void script_run_close(struct script_run *run)
{
    script_run_close_view(run);
    end_recording(run);
    stream_file_close(&run->recording);
    outputs_discard(run->outputs);
}
