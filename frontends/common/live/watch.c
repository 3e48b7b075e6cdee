/* --watch for a host. Each change of its files makes a fresh run, with a new module, in the same
 * view and on the same control socket. A run that ends has its results written at once. */
#include <stdlib.h>
#include <string.h>

#include "frontends/common/args/args.h"
#include "frontends/common/environment.h"
#include "frontends/common/live/internal.h"
#include "frontends/common/program.h"
#include "frontends/common/view/view.h"
#include "platform/log.h"

static bool is_dark(const vfd *module)
{
    struct frame *glass = frame_of_glass(module);
    bool dark = glass && !memchr(glass->dots, 1, (size_t)glass->width * (size_t)glass->height);
    free(glass);
    return dark;
}

static bool show(struct live *live)
{
    return view_show(live->view, (struct view_source){.live = live->module}, live->error);
}

/* Replaces the run with one that has no host, so that the view and `ctl` keep the last picture. */
static bool hold_last_good(struct live *live)
{
    struct live_watch *watch = &live->watch;
    live_close_run(live);
    watch->has_results = true;
    watch->still = live->options->settings;
    watch->still.at = 0;
    struct runner_options wanted = {.module = watch->last_good,
                                    .settings = &watch->still,
                                    .environment = &system_environment,
                                    .real_time = true,
                                    .restart_wanted = &watch->must_reload};
    live->module = watch->last_good;
    live->control.runner = live->runner = runner_open(&wanted, live->error);
    return live->runner && show(live);
}

static bool conclude(struct live *live)
{
    struct live_watch *watch = &live->watch;
    const struct error *failure = runner_failure(live->runner);
    if (failure && watch->last_good && is_dark(live->module)) { /* the -o files stay too */
        error_set(&watch->failure, "%s", live_describe_failure(live));
        watch->status = EXIT_TROUBLE;
        return hold_last_good(live);
    }
    struct error error = {""};
    runner_end(live->runner, false);
    watch->status = live_write_results(live, &error);
    watch->has_results = true;
    watch->failure = error;
    if (error.message[0])
        log_message("%s", error.message);
    return true;
}

static bool keep_picture(struct live *live)
{
    struct live_watch *watch = &live->watch;
    if (live->module != watch->last_good && !(watch->last_good && is_dark(live->module))) {
        vfd_destroy(watch->last_good);
        watch->last_good = error_if_null(vfd_copy(live->module), live->error);
    }
    return watch->last_good && hold_last_good(live);
}

static bool reload(struct live *live)
{
    struct live_watch *watch = &live->watch;
    if (!keep_picture(live))
        return false;
    view_set_status(live->view, (struct view_status){.state = "starting again..."});
    view_draw_now(live->view); /* since a build may take seconds */

    watch->must_reload = watch->has_results = false;
    watch->failure.message[0] = '\0';
    vfd *module = live->host->reload(live->host->context, &watch->failure);
    live_close_run(live);
    if (module && live_open_run(live, module, &watch->failure)) {
        if (live->recording.stream)
            stream_file_begin(&live->recording);
        return show(live);
    }
    log_message("%s", watch->failure.message);
    watch->status = EXIT_TROUBLE;
    return hold_last_good(live);
}

bool live_watch_turn(struct live *live)
{
    struct live_watch *watch = &live->watch;
    if (!watch->has_results && runner_is_over(live->runner) && !conclude(live))
        return false;
    return !(args_input_has_changed(watch->files) || watch->must_reload) || reload(live);
}
