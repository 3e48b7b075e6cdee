#include "app/trace_setup.h"

#include <stdio.h>
#include <string.h>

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
    struct source *source = source_open(path, error);
    if (!source || !(capture->trace = trace_open(source, &reading, error)))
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
    *capture = (struct capture){.module = module};
    struct source *source = source_of_memory("<text>", text, strlen(text), error);
    if (!source || !(capture->trace = trace_open(source, &reading, error)))
        return false;
    capture->settings = *trace_header(capture->trace);
    return trace_start(capture->trace, vfd_get_info(module), error);
}

void capture_close(struct capture *capture)
{
    progress_end(&capture->progress);
    trace_close(capture->trace);
    if (capture->owns_module && capture->module)
        vfd_destroy(capture->module);
}

const char *capture_name(const struct capture *capture)
{
    return source_name(trace_source(capture->trace));
}

bool capture_read(struct capture *capture, struct trace_event *event, struct error *error)
{
    bool succeeded = trace_read(capture->trace, event, error);
    if (succeeded && event->kind != TRACE_END)
        progress_update(&capture->progress, trace_source(capture->trace));
    else
        progress_end(&capture->progress);
    return succeeded;
}

struct trace_header capture_header(const struct capture *capture)
{
    const struct trace_header *settings = &capture->settings;
    struct trace_header header = notation_header_of(
        capture->module, *settings->model ? settings->model : NULL, settings->flow);
    header.cold = settings->cold;
    header.self_test = settings->self_test;
    return header;
}
