#include "app/trace_setup.h"

#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "app/module_factory.h"
#include "formats/trace/vfd_writer.h"
#include "platform/file.h"

/* A model file that a trace names is looked for beside the trace. */
static void place_model(struct trace_header *settings, const char *trace_path)
{
    const char *slash = strrchr(trace_path, '/');
    size_t folder = slash ? (size_t)(slash + 1 - trace_path) : 0;
    size_t size = strlen(settings->model) + 1;
    if (*settings->model == '/' || !strchr(settings->model, '.') ||
        folder + size > sizeof settings->model)
        return;
    memmove(settings->model + folder, settings->model, size);
    memcpy(settings->model, trace_path, folder);
}

static void overlay(struct trace_header *settings, const struct options *options)
{
    if (options->settings.model)
        snprintf(settings->model, sizeof settings->model, "%s", options->settings.model);
    /* What the trace says of one link does not hold for another. */
    bool relinked =
        options->settings.link && settings->link && options->settings.link != settings->link;
    if (options->settings.link)
        settings->link = options->settings.link;
    if (options->settings.baud || relinked)
        settings->baud = options->settings.baud;
    if (options->settings.level || relinked)
        settings->level = options->settings.level;
    if (options->settings.bus || relinked)
        settings->bus = options->settings.bus;
    if (options->settings.flow_given)
        settings->flow = options->settings.flow;
    settings->cold |= options->settings.cold;
    settings->self_test |= options->settings.self_test;
}

static vfd *create_module(const struct capture *capture, const struct options *options,
                          struct error *error)
{
    const struct trace_header *settings = &capture->settings;
    struct options merged = *options;
    if (!merged.settings.model && *settings->model)
        merged.settings.model = settings->model;
    merged.settings.link = settings->link;
    merged.settings.baud = settings->baud;
    merged.settings.level = settings->level;
    merged.settings.bus = settings->bus;
    merged.settings.cold = settings->cold;
    merged.settings.self_test = settings->self_test;

    struct error reason;
    vfd *module = module_create(&merged, &reason);
    if (module)
        return module;
    if (merged.settings.model == options->settings.model &&
        merged.settings.link == options->settings.link &&
        merged.settings.baud == options->settings.baud &&
        merged.settings.level == options->settings.level &&
        merged.settings.bus == options->settings.bus)
        *error = reason;
    else
        error_set(error,
                  "%s: %s\nThis trace sets the model or its link; -m, --link, --baud, --level "
                  "and --bus override that.",
                  capture_name(capture), reason.message);
    return NULL;
}

static bool push_input(struct capture *capture, struct error *error)
{
    enum { IDLE_MS = 50 };
    capture->idle = !capture->idle && !poll(&(struct pollfd){capture->fd, POLLIN, 0}, 1, IDLE_MS);
    if (capture->idle) {
        trace_push_idle(capture->trace);
        return true;
    }
    char block[TRACE_MAX_BYTES];
    fflush(stdout);
    ssize_t count = read(capture->fd, block, sizeof block);
    if (count < 0)
        return error_set_errno(error, "cannot read %s", capture_name(capture));
    trace_push(capture->trace, block, (size_t)count);
    capture->position += (size_t)count;
    if (!count)
        trace_push_end(capture->trace);
    return true;
}

static bool read_header(struct capture *capture, struct error *error)
{
    enum trace_status status;
    while ((status = trace_read_header(capture->trace, error)) == TRACE_NEEDS_INPUT)
        if (!push_input(capture, error))
            return false;
    return status == TRACE_READY;
}

bool capture_open(struct capture *capture, const char *path, const struct options *options,
                  struct error *error)
{
    struct trace_options reading = {.format = options->settings.format,
                                    .channel = options->settings.channel,
                                    .sample_rate = options->settings.sample_rate,
                                    .pins = options->settings.pins.items,
                                    .pin_count = options->settings.pins.count,
                                    .notes = file_stderr()};
    *capture = (struct capture){.owns_module = true, .progress = progress_begin()};
    bool is_stdin = strcmp(path, "-") == 0;
    struct stat status;
    capture->fd = is_stdin ? STDIN_FILENO : open(path, O_RDONLY | O_CLOEXEC);
    if (capture->fd < 0 || !(capture->trace = trace_new(is_stdin ? "<stdin>" : path, &reading)))
        return error_set_errno(error, "cannot read %s", path);
    if (fstat(capture->fd, &status) == 0 && S_ISREG(status.st_mode))
        capture->size = (uint64_t)status.st_size;
    if (!read_header(capture, error))
        return false;

    capture->settings = *trace_header(capture->trace);
    place_model(&capture->settings, path);
    overlay(&capture->settings, options);
    capture->module = create_module(capture, options, error);
    return capture->module && trace_start(capture->trace, vfd_get_info(capture->module), error);
}

bool capture_open_text(struct capture *capture, const char *text, vfd *module, struct error *error)
{
    static const struct trace_options reading = {.format = "vfd"};
    *capture = (struct capture){.fd = -1, .module = module};
    if (!(capture->trace = trace_new("<text>", &reading)))
        return error_set(error, "out of memory");
    trace_push(capture->trace, text, strlen(text));
    trace_push_end(capture->trace);
    if (!read_header(capture, error))
        return false;
    capture->settings = *trace_header(capture->trace);
    return trace_start(capture->trace, vfd_get_info(module), error);
}

void capture_close(struct capture *capture)
{
    progress_end(&capture->progress);
    trace_free(capture->trace);
    if (capture->fd > STDIN_FILENO)
        close(capture->fd);
    if (capture->owns_module && capture->module)
        vfd_destroy(capture->module);
}

const char *capture_name(const struct capture *capture)
{
    return trace_name(capture->trace);
}

bool capture_read(struct capture *capture, struct trace_event *event, struct error *error)
{
    enum trace_status status;
    do
        status = trace_read(capture->trace, event, error);
    while (status == TRACE_NEEDS_INPUT && push_input(capture, error));
    bool succeeded = status == TRACE_READY;
    if (succeeded && event->kind != TRACE_END)
        progress_update(&capture->progress, capture->position, capture->size);
    else
        progress_end(&capture->progress);
    return succeeded;
}

struct trace_header header_of_module(const vfd *module, const char *model, vfd_flow flow)
{
    char *path = model && strchr(model, '.') ? realpath(model, NULL) : NULL;
    struct trace_header header = vfd_writer_header_of(module, path ? path : model, flow);
    free(path);
    return header;
}

struct trace_header capture_header(const struct capture *capture)
{
    const struct trace_header *settings = &capture->settings;
    struct trace_header header = header_of_module(
        capture->module, *settings->model ? settings->model : NULL, settings->flow);
    header.cold = settings->cold;
    header.self_test = settings->self_test;
    return header;
}
