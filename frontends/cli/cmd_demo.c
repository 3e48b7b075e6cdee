/* `vfdemu demo`: a tour, and then a live module. With nobody to watch, the tour's last screen. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "app/demo/demo.h"
#include "app/expectation.h"
#include "app/module_factory.h"
#include "frontends/cli/commands.h"
#include "frontends/common/environment.h"
#include "frontends/common/live/live.h"
#include "frontends/common/outputs.h"
#include "frontends/common/trace_file.h"
#include "frontends/common/view/view.h"
#include "platform/file.h"
#include "platform/log.h"

enum { MAX_PICTURES = 99 };

/* An existing file is replaced only if it already holds the same picture. */
static bool may_write(const char *path, const struct frame *glass)
{
    struct file_info info = file_link_info(path);
    struct error ignored;
    if (info.kind == FILE_MISSING)
        return true;
    struct frame *old = info.kind == FILE_REGULAR ? picture_read(path, &ignored) : NULL;
    bool same = old && old->width == glass->width && old->height == glass->height &&
                memcmp(old->dots, glass->dots, (size_t)glass->width * (size_t)glass->height) == 0;
    free(old);
    return same;
}

static bool save_picture(const vfd *module, const struct options *options, struct error *error)
{
    struct frame *glass = frame_of_glass(module);
    if (!glass)
        return error_set(error, "out of memory");
    char path[32] = "vfdemu-demo.png";
    int number = 1;
    while (number <= MAX_PICTURES && !may_write(path, glass))
        snprintf(path, sizeof path, "vfdemu-demo-%d.png", ++number);
    bool saved = number <= MAX_PICTURES
                     ? outputs_save_now(module, &options->settings, path, error)
                     : error_set(error, "vfdemu-demo.png and its numbered names are taken: use -o");
    free(glass);
    if (saved)
        log_message("with no display or terminal to play the tour on, its last screen is in %s",
                    path);
    return saved;
}

static bool play_at_once(const struct options *options, vfd *module, const char *tour,
                         struct error *error)
{
    struct trace_file file = {.session =
                                  session_open_text(tour, module, options->settings.at, error)};
    bool played = file.session && trace_file_play_outputs(&file, options, error);
    trace_file_close(&file);
    struct view *view =
        played ? view_open(options, NULL, (struct view_source){.live = module}, error) : NULL;
    if (!view)
        return false;
    view_close(view); /* which prints the last screen */
    return options->outputs.count || options->prints.count || options->expect ||
           save_picture(module, options, error);
}

static int play_and_compare(const struct options *options, vfd *module, const char *tour,
                            struct error *error)
{
    struct expectation expected;
    int status = EXIT_TROUBLE;
    if (expectation_open(&expected, options->expect, module, &system_environment, error) &&
        play_at_once(options, module, tour, error))
        status = expectation_check(&expected, module, file_stderr()) ? EXIT_SUCCESS : EXIT_UNMET;
    expectation_close(&expected);
    return status;
}

struct tour {
    const char *text;
    vfd *module;
    struct session *session; /* NULL until it begins */
};

static void restart_tour(void *context)
{
    struct tour *tour = context;
    session_close(tour->session);
    tour->session = NULL;
}

static enum host_status run_tour(void *context, vfd_time until, struct error *error)
{
    struct tour *tour = context;
    if (!tour->session)
        tour->session = session_open_text(tour->text, tour->module, VFD_NEVER, error);
    enum session_status status = tour->session ? SESSION_RUNNING : SESSION_FAILED;
    while (status == SESSION_RUNNING)
        status = session_run(tour->session, until, error);
    if (status == SESSION_FAILED)
        return HOST_FAILED;
    return status == SESSION_REACHED ? HOST_RUNNING : HOST_ENDED;
}

static int play_live(const struct options *options, vfd *module, const char *text,
                     struct error *error)
{
    struct tour tour = {.text = text, .module = module};
    struct host host = {&tour, restart_tour, run_tour, .is_demo = true};
    int status = live_run(options, module, &host, error);
    session_close(tour.session);
    return status;
}

static bool expects_a_client(const struct options *options)
{
    return options->port || options->listen || options->rfc2217 || options->control ||
           options->record;
}

int command_demo(struct options *options, struct error *error)
{
    vfd *module = module_create(&options->settings, &system_environment, error);
    if (!module)
        return EXIT_TROUBLE;
    int status = EXIT_TROUBLE;
    char *tour = demo_write_tour(vfd_get_info(module));
    if (!tour)
        error_set(error, "out of memory");
    else if (view_is_watched(options) || expects_a_client(options))
        status = play_live(options, module, tour, error);
    else
        status = play_and_compare(options, module, tour, error);
    free(tour);
    vfd_destroy(module);
    return status;
}
