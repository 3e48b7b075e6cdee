#include "frontends/common/outputs.h"

#include <inttypes.h>
#include <stdlib.h>

#include "app/export.h"
#include "app/json_report.h"
#include "formats/trace/vcd_writer.h"
#include "frontends/common/environment.h"
#include "platform/atomic_file.h"
#include "platform/clock.h"
#include "platform/file.h"
#include "platform/log.h"
#include "render/frame_file.h"
#include "render/gif_recorder.h"
#include "util/duration.h"
#include "util/minmax.h"
#include "util/path.h"

/* ---- Diagnostics on standard error, without flooding it ---- */

/* This many are printed at once. After that the allowance grows back slowly, so that a module that
 * runs for days still gets its diagnostics printed. */
enum { BURST = 50 };
#define TIME_FOR_ONE_MORE (10 * VFD_SECOND)

struct diagnostic_printer {
    vfd_listener listener;
    uint64_t allowance; /* how many more may be printed now */
    vfd_time refilled_at;
    uint64_t withheld;
};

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
    uint64_t earned = (clock_now() - printer->refilled_at) / TIME_FOR_ONE_MORE;
    printer->refilled_at += earned * TIME_FOR_ONE_MORE;
    printer->allowance = earned < BURST - printer->allowance ? printer->allowance + earned : BURST;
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

static void diagnostic_printer_begin(struct diagnostic_printer *printer, vfd *module)
{
    *printer = (struct diagnostic_printer){
        .listener = {.context = printer, .diagnostic = on_diagnostic},
        .allowance = BURST,
        .refilled_at = clock_now(),
    };
    vfd_add_listener(module, &printer->listener);
}

/* ---- Files and --print ---- */

/* One -o file. It is written at the end, or recorded on the way as a GIF or a VCD. */
struct output {
    const char *path;
    enum export_format format;
    struct gif_recorder *gif;
    struct vcd_writer *vcd;
};

struct outputs {
    vfd *module;
    struct string_list prints;
    struct style style;
    bool play_out; /* no --at was given, so an animation may go on past the input */
    bool has_host;
    const struct advice *suggestion;
    struct diagnostic_printer printer;
    struct output items[STRING_LIST_CAPACITY];
    struct atomic_file *files[STRING_LIST_CAPACITY];
    size_t count;
};

static bool open_output(struct outputs *outputs, const char *path, vfd_time gif_limit,
                        struct error *error)
{
    struct atomic_file **file = &outputs->files[outputs->count];
    struct output *output = &outputs->items[outputs->count++];
    *output = (struct output){.path = path, .format = export_for_path(path)};
    bool gif = path_has_extension(path, ".gif"), vcd = path_has_extension(path, ".vcd");
    if (!output->format && !gif && !vcd)
        return error_set(
            error,
            "-o %s: end the name in .png, .gif, .pbm, .txt (dots), .json (state) or .vcd; "
            "`vfdemu convert` writes .bin, .vfd, .h and .py, and --print writes to standard output",
            path);
    if (!(*file = atomic_file_open(path, error)))
        return false;

    struct writer *stream = atomic_file_writer(*file);
    if (gif)
        return (output->gif =
                    gif_recorder_open(stream, outputs->module, &outputs->style, gif_limit, error));
    return !vcd || (output->vcd = error_if_null(vcd_writer_open(stream, outputs->module), error));
}

struct outputs *outputs_open(const struct options *options, vfd *module, struct error *error)
{
    struct outputs *outputs = error_if_null(calloc(1, sizeof *outputs), error);
    if (!outputs)
        return NULL;
    outputs->module = module;
    outputs->prints = options->prints;
    outputs->play_out = options->settings.at == VFD_NEVER;

    bool ready = settings_style(&options->settings, &outputs->style, error);
    for (size_t i = 0; ready && i < options->outputs.count; i++)
        ready = open_output(outputs, options->outputs.items[i], options->gif_limit, error);
    if (!ready) {
        outputs_discard(outputs);
        return NULL;
    }
    if (!options->quiet)
        diagnostic_printer_begin(&outputs->printer, module);
    return outputs;
}

vfd_time outputs_sample(struct outputs *outputs, vfd_time quiet_until)
{
    vfd_time next = VFD_NEVER;
    for (size_t i = 0; i < outputs->count; i++) {
        if (!outputs->items[i].gif)
            continue;
        gif_recorder_sample(outputs->items[i].gif, quiet_until);
        next = time_min(next, gif_recorder_next_sample(outputs->items[i].gif));
    }
    return next;
}

/* This comes before a GIF runs the module past the end, which the listeners must not hear. */
static void stop_listening(struct outputs *outputs)
{
    vfd_remove_listener(outputs->module, &outputs->printer.listener);
    print_withheld(&outputs->printer);
    for (size_t i = 0; i < outputs->count; i++) {
        if (outputs->items[i].vcd)
            vcd_writer_close(outputs->items[i].vcd);
        outputs->items[i].vcd = NULL;
    }
}

static bool finish_gif(const struct output *output, bool play_out, struct error *error)
{
    if (!gif_recorder_finish(output->gif, play_out, error))
        return false;
    vfd_time cut = gif_recorder_cut_at(output->gif);
    if (cut)
        log_message("%s was cut at %s; --gif-limit sets another length", output->path,
                    duration_format(cut).text);
    return true;
}

/* Dots keep the ? marks of the file that they replace. */
static bool export_to(const char *path, const vfd *module, const struct style *style,
                      struct writer *out, struct error *error)
{
    enum export_format format = export_for_path(path);
    bool may_have_mask = format == EXPORT_DOTS && file_info(path).kind == FILE_REGULAR;
    struct frame *old = may_have_mask ? picture_read(path, &(struct error){""}) : NULL;
    if (!old)
        return export_write(format, module, style, out, error);
    struct frame *glass = error_if_null(frame_of_glass(module), error);
    if (glass) {
        frame_take_mask(glass, old);
        frame_write_dots(glass, out);
    }
    bool written = glass != NULL;
    free(glass);
    free(old);
    return written;
}

void outputs_add_suggestion(struct outputs *outputs, const struct advice *suggestion)
{
    outputs->has_host = true;
    outputs->suggestion = suggestion;
}

/* Returns false, having done nothing, unless it is the state of a host. */
static bool write_host(const struct outputs *outputs, enum export_format format, struct writer *out)
{
    if (format != EXPORT_STATE || !outputs->has_host)
        return false;
    json_report_host(&(struct json){.out = out, .indented = true}, NULL, outputs->module,
                     outputs->suggestion);
    return true;
}

static bool write_files(struct outputs *outputs, struct error *error)
{
    bool written = true;
    for (size_t i = 0; written && i < outputs->count; i++) {
        const struct output *output = &outputs->items[i];
        if (output->gif)
            written = finish_gif(output, outputs->play_out, error);
        else if (output->format &&
                 !write_host(outputs, output->format, atomic_file_writer(outputs->files[i])))
            written = export_to(output->path, outputs->module, &outputs->style,
                                atomic_file_writer(outputs->files[i]), error);
    }
    return atomic_file_close_all(outputs->files, outputs->count, written, error);
}

static bool write_prints(const struct outputs *outputs, struct error *error)
{
    for (size_t i = 0; i < outputs->prints.count; i++)
        if (!write_host(outputs, export_named(outputs->prints.items[i]), file_stdout()) &&
            !export_write(export_named(outputs->prints.items[i]), outputs->module, NULL,
                          file_stdout(), error))
            return false;
    return file_flush(stdout, "standard output", error);
}

bool outputs_commit(struct outputs *outputs, struct error *error)
{
    stop_listening(outputs);
    bool written = write_files(outputs, error) && write_prints(outputs, error);
    outputs_discard(outputs);
    return written;
}

void outputs_discard(struct outputs *outputs)
{
    if (!outputs)
        return;
    stop_listening(outputs);
    for (size_t i = 0; i < outputs->count; i++) {
        if (outputs->items[i].gif)
            gif_recorder_free(outputs->items[i].gif);
        atomic_file_discard(outputs->files[i]);
    }
    free(outputs);
}

bool outputs_save_now(const vfd *module, const struct settings *settings, const char *path,
                      struct error *error)
{
    enum export_format format = export_for_path(path);
    if (!format)
        return error_set(error, "%.1000s: end the name in .png, .pbm, .txt or .json", path);

    struct style style;
    struct atomic_file *file;
    if (!settings_style(settings, &style, error) || !(file = atomic_file_open(path, error)))
        return false;
    bool written = export_to(path, module, &style, atomic_file_writer(file), error);
    return atomic_file_close_all(&file, 1, written, error);
}
