#include "app/session_internal.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "app/picture_trace.h"
#include "formats/trace/vfd_writer.h"
#include "util/minmax.h"
#include "util/path.h"

/* A slice ends after this much work. Each event counts as one, and so does each of its bytes. */
enum { SLICE_WORK = 8192 };

static bool draw_picture(void *context, const uint8_t *file, size_t size, struct writer *commands,
                         struct error *error)
{
    struct session *session = context;
    struct picture_job job = {trace_name(session->trace), &session->settings.picture,
                              session->sender.module, session->options.notes};
    struct picture *picture =
        picture_parse_any(file, size, job.name, &session->options.environment, error);
    session->is_picture = picture && picture_write_commands(picture, &job, commands, error);
    free(picture);
    return session->is_picture;
}

struct session *session_open(const struct settings *settings, const struct session_options *options,
                             struct error *error)
{
    if (options->module && options->seekable) {
        error_set(error, "a session that is given its module cannot be seekable");
        return NULL;
    }
    struct session *session = calloc(1, sizeof *session);
    if (session) {
        session->settings = *settings;
        session->options = *options;
        session->trace =
            trace_new(options->name ? options->name : "<input>",
                      &(struct trace_options){.format = settings->format,
                                              .channel = settings->channel,
                                              .sample_rate = settings->sample_rate,
                                              .pins = session->settings.pins.items,
                                              .pin_count = settings->pins.count,
                                              .notes = options->notes,
                                              .lines = &session->adviser.lines,
                                              .draw_picture = draw_picture,
                                              .context = session,
                                              .open_storage = options->environment.open_storage});
    }
    if (session && session->trace) {
        session->adviser.trace = session->trace;
        session->adviser.notes = options->notes;
        session->adviser.environment = &session->options.environment;
        session->adviser.keeps_sample =
            options->check || options->seekable || options->convert[CONVERT_VFD];
        return session;
    }
    free(session);
    error_set(error, "out of memory");
    return NULL;
}

struct session *session_open_text(const char *text, vfd *module, vfd_time at, struct error *error)
{
    struct session *session = session_open(&(struct settings){.format = "vfd", .at = at},
                                           &(struct session_options){.module = module}, error);
    if (!session)
        return NULL;
    session_feed(session, text, strlen(text));
    session_end_input(session);
    if (session_run(session, 0, error) != SESSION_FAILED)
        return session;
    session_close(session);
    return NULL;
}

/* Writes what the listing and the copies still hold. */
static void close_writers(struct session *session)
{
    listing_close(session->listing);
    conversion_close(session->conversion);
    session->listing = NULL;
    session->conversion = NULL;
}

static void release_module(struct session *session, vfd *module)
{
    if (session->owns_module)
        vfd_destroy(module);
    session_close(session->setup);
    module_recipe_free(&session->recipe);
    session->setup = NULL;
    session->recipe = (struct module_recipe){0};
}

void session_close(struct session *session)
{
    if (!session)
        return;
    close_writers(session);
    seek_index_close(session->index);
    line_map_close(session->lines);
    input_watch_stop(&session->watch);
    release_module(session, session->sender.module);
    adviser_release(&session->adviser);
    trace_free(session->trace);
    expectation_close(&session->expectation);
    free(session);
}

vfd *session_module(const struct session *session)
{
    return session->sender.module;
}

vfd_time session_quiet_until(const struct session *session)
{
    const struct event_sender *sender = &session->sender;
    return sender->state.ended ? VFD_NEVER : sender->in_event ? sender->due : 0;
}

const struct signal_table *session_signals(const struct session *session)
{
    return trace_signals(session->trace);
}

const char *session_channel(const struct session *session, size_t index)
{
    return trace_channel_name(session->trace, index);
}

/* ---- Making the module ---- */

/* The path of a model file that a trace names is relative to the trace. */
static const char *model_of_trace(struct session *session, const char *model)
{
    const char *name = trace_name(session->trace);
    size_t dir_length = (size_t)(path_base_name(name) - name);
    if (path_is_absolute(model) || !strpbrk(model, "." PATH_SEPARATORS) ||
        dir_length + strlen(model) >= sizeof session->model)
        dir_length = 0;
    memcpy(session->model, name, dir_length);
    snprintf(session->model + dir_length, sizeof session->model - dir_length, "%s", model);
    return session->model;
}

/* With its factory jumpers, to ask what the model has. NULL if the model itself is at fault. */
static vfd *create_plain_module(const struct session *session)
{
    return module_create(&(struct settings){.model = session->settings.model},
                         &session->options.environment, &(struct error){""});
}

/* The trace's header applies where the user has said nothing. */
static void complete_settings(struct session *session)
{
    const struct trace_header *header = trace_header(session->trace);
    struct settings *settings = &session->settings;
    if (!settings->model && *header->model)
        settings->model = model_of_trace(session, header->model);
    if (!settings->flow_given)
        settings->flow = header->flow;
    settings->sample_period = time_max(settings->sample_period, header->sample_period);
    settings->cold |= header->cold;
    settings->self_test |= header->self_test;

    if (!settings->link && header->may_be_spi) {
        vfd *plain = create_plain_module(session);
        settings->link =
            plain && vfd_has_link(plain, VFD_LINK_SPI) ? VFD_LINK_SPI : VFD_LINK_DEFAULT;
        vfd_destroy(plain);
    }

    /* The header's jumpers are for its own link, so they are dropped if another is chosen. */
    if (settings->link && header->link && settings->link != header->link)
        return;
    settings->link = settings->link ? settings->link : header->link;
    settings->baud = settings->baud ? settings->baud : header->baud;
    settings->level = settings->level ? settings->level : header->level;
    settings->bus = settings->bus ? settings->bus : header->bus;
    settings->address = settings->address ? settings->address : header->address;
}

static vfd *play_setup(struct session *session, struct error *error)
{
    struct settings *settings = &session->settings;
    const struct session_options *options = &session->options;
    if (!(session->setup = setup_play(settings, &options->environment, options->notes, error)))
        return NULL;
    vfd *module = session->setup->sender.module;
    session->recipe.config = session->setup->recipe.config;
    session->after_setup = vfd_get_status(module);
    settings->model = session->setup->settings.model;
    return module;
}

static vfd *create_module(struct session *session, const struct settings *given,
                          struct error *error)
{
    const struct settings *settings = &session->settings;
    if (settings->setup)
        return play_setup(session, error);
    struct error reason;
    vfd *module =
        module_recipe_load(&session->recipe, settings, &session->options.environment, &reason)
            ? module_recipe_create(&session->recipe, &reason)
            : NULL;
    session->owns_module = true;
    if (module)
        return module;
    vfd *plain = create_plain_module(session);
    bool lacks_i2c = plain && !vfd_has_link(plain, VFD_LINK_I2C);
    vfd_destroy(plain);
    if (settings->model == given->model && settings->link == given->link &&
        settings->baud == given->baud && settings->level == given->level &&
        settings->bus == given->bus)
        *error = reason;
    else if (settings->link == VFD_LINK_I2C && !given->link && lacks_i2c)
        error_set(
            error,
            "%s: this is I²C traffic, and %s\nName a module that has I²C, as -m "
            "gu140x32f-7003b does. If the host drives an HD44780 through a backpack (a PCF8574, "
            "at 27h or 3Fh), capture the backpack's outputs instead: RS, E and D4 to D7.",
            trace_name(session->trace), reason.message);
    else
        error_set(error,
                  "%s: %s\nThis trace sets the model or its link; -m, --link, --baud, --level "
                  "and --bus override that.",
                  trace_name(session->trace), reason.message);
    return NULL;
}

static enum trace_status read_event(void *context, struct trace_event *event, struct error *error)
{
    struct session *session = context;
    enum trace_status status = adviser_read(&session->adviser, event, error);
    if (status != TRACE_READY)
        return status;
    if (session->lines)
        line_map_expect(session->lines, event);
    bool kept = (!session->conversion || conversion_add(session->conversion, event, error)) &&
                (!session->index || seek_index_add(session->index, event, error));
    return kept ? TRACE_READY : TRACE_FAILED;
}

static bool open_parts(struct session *session, struct error *error)
{
    const struct session_options *options = &session->options;
    if ((options->check && !line_map_open(session)) || !conversion_open(session) ||
        (options->print_entry &&
         !(session->listing = listing_open(session->sender.module, session->sender.flow,
                                           options->print_entry, options->listing))))
        return error_set(error, "out of memory");
    if (options->check)
        input_watch_start(&session->watch, session->sender.module);
    return expectation_open(&session->expectation, options->expect, session->sender.module,
                            &options->environment, error) &&
           (!options->seekable || seek_index_open(session, error));
}

/* The caller's module is tried as the built-in model that it is made from. */
static struct settings settings_of_trials(const struct session *session)
{
    struct settings settings = session->settings;
    if (!session->options.module)
        return settings;
    const vfd_info *info = vfd_get_info(session->options.module);
    return settings_with_jumpers(
        settings, &(struct jumpers){info->base, info->link, info->bus, info->level, info->baud, 0});
}

/* The trace's own times, and the time to stop at, count from the end of a setup. */
static enum session_status begin_playing(struct session *session, vfd *module, struct error *error)
{
    struct settings settings = settings_of_trials(session);
    adviser_start(&session->adviser, &settings, module);
    if (session->setup && session->settings.at != VFD_NEVER)
        session->settings.at += vfd_now(module);
    session->sender = (struct event_sender){.module = module,
                                            .flow = session->settings.flow,
                                            .name = trace_name(session->trace),
                                            .read = read_event,
                                            .context = session,
                                            .state.origin = vfd_now(module)};
    return open_parts(session, error) ? SESSION_RUNNING : SESSION_FAILED;
}

static vfd *get_module(struct session *session, const struct settings *given, struct error *error)
{
    return session->options.module ? session->options.module : create_module(session, given, error);
}

static enum session_status find_pins(struct session *session, struct error *error)
{
    struct settings settings = settings_of_trials(session);
    struct jumpers jumpers = session->chosen;
    enum trace_status status =
        adviser_find_pins(&session->adviser, &settings, &jumpers, session->input_paused, error);
    session->input_paused = false;
    if (status != TRACE_READY)
        return status == TRACE_FAILED ? SESSION_FAILED : SESSION_NEEDS_INPUT;
    session->settings = settings_with_jumpers(session->settings, &jumpers);
    vfd *module = get_module(session, &session->settings, error);
    return module ? begin_playing(session, module, error) : SESSION_FAILED;
}

static bool start_trace(struct session *session, const vfd *module, struct error *error)
{
    int64_t address;
    if (vfd_get_value(module, "i2c_address", &address))
        trace_set_i2c_address(session->trace, (unsigned)address);
    trace_set_pull_ups(session->trace, module_pull_ups(module));
    return trace_start(session->trace, vfd_get_info(module), error);
}

/* If pins are open, so is the link, and the module is made again when they have been found. */
static enum session_status start(struct session *session, struct error *error)
{
    enum trace_status status = trace_read_header(session->trace, error);
    if (status != TRACE_READY)
        return status == TRACE_FAILED ? SESSION_FAILED : SESSION_NEEDS_INPUT;

    struct settings given = session->settings;
    complete_settings(session);
    vfd *module = get_module(session, &given, error);
    if (!module)
        return SESSION_FAILED;
    const struct trace_lines *lines = &session->adviser.lines;
    bool started = start_trace(session, module, error);
    if (started && (!lines->names.count || lines->is_complete))
        return begin_playing(session, module, error);
    const vfd_info *info = vfd_get_info(module);
    session->chosen = session->options.module
                          ? (struct jumpers){.link = info->link, .bus = info->bus}
                          : (struct jumpers){.link = given.link, .bus = given.bus};
    session->settings.bus = given.bus;
    release_module(session, module);
    session->is_finding_pins = true;
    return started ? SESSION_RUNNING : SESSION_FAILED;
}

/* ---- Playing ---- */

void session_feed(struct session *session, const void *bytes, size_t count)
{
    session->input_paused = false;
    trace_push(session->trace, bytes, count);
}

void session_end_input(struct session *session)
{
    trace_push_end(session->trace);
}

void session_pause_input(struct session *session)
{
    session->input_paused = true;
    trace_push_idle(session->trace);
}

static enum session_status play_slice(struct session *session, vfd_time until, struct error *error)
{
    struct event_sender *sender = &session->sender;
    vfd_time at = session->settings.at, stop = time_min(until, at);
    enum session_status status = SESSION_RUNNING;
    for (size_t work = 0; status == SESSION_RUNNING && work < SLICE_WORK;
         work += 1 + sender->event.count) {
        status = sender_step(sender, stop, error);
        if (session->listing)
            listing_watch_reset(session->listing);
    }
    input_watch_stop_if_fed(&session->watch);

    if (status == SESSION_DONE && at != VFD_NEVER) {
        vfd_advance(sender->module, stop);
        status = SESSION_REACHED;
    }
    return status == SESSION_REACHED && stop == at ? SESSION_DONE : status;
}

/* The bytes last sent are still on the wire or in the buffer. Advancing the module to execute them
 * would make the results depend on when the input paused, so a copy of it is advanced instead. */
static void list_ahead(struct session *session)
{
    vfd *copy = session->options.module ? NULL : vfd_copy(session->sender.module);
    if (copy) /* otherwise the entries wait for more input */
        listing_run_ahead(session->listing, copy);
    vfd_destroy(copy);
}

static bool finish(struct session *session, struct error *error)
{
    if (session->conversion && !conversion_finish(session->conversion, error))
        return false;
    input_watch_report(&session->watch, session_describe_host, session);
    bool copies_pins = session->options.convert[CONVERT_VFD] && session->sender.state.has_levels;
    if (session->options.check || copies_pins) /* a copy keeps what the wiring has shown */
        adviser_conclude(&session->adviser, session->sender.module);
    if (!session->is_picture)
        picture_note_unused(&session->settings.picture, trace_name(session->trace),
                            session->options.notes);
    return true;
}

/* There is no need to go through the rest of a long trace when its output cannot be written. */
static bool writers_work(const struct session_options *options, struct error *error)
{
    bool failed = options->listing && options->listing->failed;
    for (int i = 0; i < CONVERT_FORMAT_COUNT; i++)
        failed |= options->convert[i] && options->convert[i]->failed;
    return !failed || error_set(error, "cannot write the output; memory may have run out");
}

static enum session_status run(struct session *session, vfd_time until, struct error *error)
{
    enum session_status status = session->sender.module     ? play_slice(session, until, error)
                                 : session->is_finding_pins ? find_pins(session, error)
                                                            : start(session, error);
    if (status == SESSION_NEEDS_INPUT && session->input_paused && session->listing) {
        session->input_paused = false;
        list_ahead(session);
    }
    if (status == SESSION_DONE && !finish(session, error))
        status = SESSION_FAILED;
    if (status == SESSION_DONE || status == SESSION_FAILED)
        close_writers(session);
    if (status != SESSION_FAILED && !writers_work(&session->options, error))
        return SESSION_FAILED;
    return status;
}

enum session_status session_run(struct session *session, vfd_time until, struct error *error)
{
    if (session->done)
        return SESSION_DONE;
    enum session_status status =
        session->failed ? SESSION_FAILED : run(session, until, &session->error);
    session->done = status == SESSION_DONE;
    session->failed = status == SESSION_FAILED;
    if (session->failed)
        *error = session->error;
    return status;
}

/* ---- Results ---- */

const struct advice *session_suggestion(struct session *session)
{
    const struct advice *advice = adviser_advise(&session->adviser, session->sender.module);
    return advice && advice->is_cure ? advice : NULL;
}

void session_write_header(const struct session *session, struct writer *out)
{
    struct trace_header header =
        module_header(session->sender.module, &session->settings, &session->options.environment);
    vfd_writer_put_header(&(struct vfd_writer){.stream = out}, &header);
}
