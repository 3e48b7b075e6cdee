/* vfdemu convert. Bytes and times are copied as the trace has them. The module plays them only to
 * draw a waveform, or to find the bytes in one. */
#include <inttypes.h>
#include <stdlib.h>

#include "app/player.h"
#include "app/trace_setup.h"
#include "formats/trace/raw_writer.h"
#include "formats/trace/vcd_writer.h"
#include "formats/trace/vfd_writer.h"
#include "frontends/cli/commands.h"
#include "frontends/cli/diagnostic_printer.h"
#include "platform/atomic_file.h"
#include "util/path.h"

enum target { TARGET_BIN, TARGET_VFD, TARGET_VCD, TARGET_COUNT };

struct conversion {
    struct player *player;
    struct atomic_file *files[TARGET_COUNT];
    struct raw_writer raw;
    struct vfd_writer notation;
    struct vcd_writer *waveform;
    bool has_pins;
    vfd_time moment; /* the last that was found in the pins */
    const char *refusal;
    uint64_t refused_line;
};

static enum target target_of(const char *path)
{
    static const char *const endings[TARGET_COUNT] = {".bin", ".vfd", ".vcd"};
    enum target target = TARGET_BIN;
    while (target < TARGET_COUNT && !path_has_extension(path, endings[target]))
        target++;
    return target;
}

static bool open_files(struct conversion *conversion, const struct string_list *paths,
                       struct error *error)
{
    if (paths->count == 0)
        return error_set(error, "convert needs -o FILE, ending in .bin, .vfd or .vcd");
    for (size_t i = 0; i < paths->count; i++) {
        const char *path = paths->items[i];
        enum target target = target_of(path);
        if (target == TARGET_COUNT)
            return error_set(error,
                             "%s: convert writes .bin, .vfd and .vcd; for a picture or the "
                             "state, use replay",
                             path);
        if (conversion->files[target])
            return error_set(error, "%s: convert writes one file of each kind", path);
        if (!(conversion->files[target] = atomic_file_open(path, error)))
            return false;
    }
    return true;
}

static bool begin_writers(struct conversion *conversion, struct error *error)
{
    vfd *module = player_module(conversion->player);
    struct atomic_file *const *files = conversion->files;
    if (files[TARGET_BIN])
        raw_writer_begin(&conversion->raw, atomic_file_writer(files[TARGET_BIN]),
                         vfd_get_info(module));
    if (files[TARGET_VFD]) {
        struct trace_header header = capture_header(player_capture(conversion->player));
        conversion->notation.stream = atomic_file_writer(files[TARGET_VFD]);
        vfd_writer_put_header(&conversion->notation, &header);
    }
    if (files[TARGET_VCD])
        conversion->waveform = vcd_writer_open(atomic_file_writer(files[TARGET_VCD]), module);
    return !files[TARGET_VCD] || conversion->waveform || error_set(error, "out of memory");
}

static void end_writers(struct conversion *conversion)
{
    raw_writer_end(&conversion->raw);
    vfd_writer_end_line(&conversion->notation);
    if (conversion->waveform)
        vcd_writer_close(conversion->waveform);
}

static void copy(struct conversion *conversion, struct trace_event event)
{
    if (conversion->notation.stream)
        vfd_writer_write(&conversion->notation, &event);
    if (conversion->raw.stream && !conversion->refusal) {
        conversion->refusal = raw_write(&conversion->raw, &event);
        conversion->refused_line = player_line(conversion->player);
    }
}

static void copy_at(struct conversion *conversion, vfd_time time, struct trace_event event)
{
    vfd_time held_back = player_held_back(conversion->player);
    if (time > conversion->moment + held_back) {
        conversion->moment = time - held_back;
        copy(conversion, (struct trace_event){.kind = TRACE_MOMENT, .time = conversion->moment});
    }
    copy(conversion, event);
}

static void on_transfer(void *context, const vfd_transfer *transfer)
{
    struct conversion *conversion = context;
    if (!conversion->has_pins)
        return;
    if (transfer->action == VFD_RESET) {
        copy_at(conversion, transfer->start, (struct trace_event){.kind = TRACE_RESET_HOLD});
        copy_at(conversion, transfer->end, (struct trace_event){.kind = TRACE_RESET_RELEASE});
        return;
    }
    copy_at(conversion, transfer->start,
            (struct trace_event){.kind = TRACE_ACTION,
                                 .action = plainest_action(transfer, false),
                                 .value = transfer->value});
}

static bool all_is_well(const struct conversion *conversion, struct error *error)
{
    if (conversion->refusal)
        return error_set(error, "%s:%" PRIu64 ": raw bytes cannot express %s; write a .vfd instead",
                         capture_name(player_capture(conversion->player)), conversion->refused_line,
                         conversion->refusal);
    for (int i = 0; i < TARGET_COUNT; i++) {
        struct atomic_file *file = conversion->files[i];
        if (file && atomic_file_writer(file)->failed && !atomic_file_flush(file, error))
            return false;
    }
    return true;
}

static enum player_verdict on_event(void *context, const struct trace_event *event,
                                    struct error *error)
{
    struct conversion *conversion = context;
    bool is_copied = event->kind != TRACE_PINS && event->kind != TRACE_END;
    conversion->has_pins |= event->kind == TRACE_PINS;
    if (is_copied)
        copy(conversion, *event);
    if (!all_is_well(conversion, error))
        return PLAYER_FAIL;
    return is_copied && !conversion->waveform ? PLAYER_SKIP : PLAYER_PLAY;
}

static bool play(struct conversion *conversion, bool quiet, struct error *error)
{
    vfd *module = player_module(conversion->player);
    vfd_listener listener = {.context = conversion, .transfer = on_transfer};
    struct diagnostic_printer printer = {0};
    if (!quiet)
        diagnostic_printer_begin(&printer, module);
    vfd_add_listener(module, &listener);
    player_watch(conversion->player, on_event, conversion);
    bool played = player_run(conversion->player, VFD_NEVER, error) == PLAYER_ENDED;
    vfd_remove_listener(module, &listener);
    diagnostic_printer_end(&printer);
    return played && all_is_well(conversion, error);
}

/* All are flushed before any is committed, so that a full disk leaves none. */
static bool close_files(struct atomic_file *const *files, bool keep, struct error *error)
{
    for (int i = 0; keep && i < TARGET_COUNT; i++)
        keep = !files[i] || atomic_file_flush(files[i], error);
    for (int i = 0; i < TARGET_COUNT; i++) {
        if (keep && files[i])
            keep = atomic_file_commit(files[i], error);
        else
            atomic_file_discard(files[i]);
    }
    return keep;
}

int command_convert(struct options *options, struct error *error)
{
    struct conversion conversion = {0};
    bool converted =
        open_files(&conversion, &options->outputs, error) &&
        (conversion.player = player_open(options->arguments[0], options, false, error)) &&
        begin_writers(&conversion, error) && play(&conversion, options->quiet, error);
    end_writers(&conversion);
    player_close(conversion.player);
    return close_files(conversion.files, converted, error) ? EXIT_SUCCESS : EXIT_TROUBLE;
}
