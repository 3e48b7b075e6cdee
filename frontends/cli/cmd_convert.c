/* vfdemu convert: a trace as raw bytes, in the .vfd notation, as a waveform or as an array. */
#include <stdlib.h>

#include "frontends/cli/commands.h"
#include "frontends/common/trace_file.h"
#include "platform/atomic_file.h"
#include "util/path.h"

static enum convert_format format_of(const char *path)
{
    static const char *const extensions[] = {[CONVERT_BIN] = ".bin",
                                             [CONVERT_VFD] = ".vfd",
                                             [CONVERT_VCD] = ".vcd",
                                             [CONVERT_C] = ".h",
                                             [CONVERT_PYTHON] = ".py"};
    enum convert_format format = CONVERT_BIN;
    while (format < CONVERT_FORMAT_COUNT && !path_has_extension(path, extensions[format]))
        format++;
    return format;
}

static bool open_files(struct atomic_file **files, const struct string_list *paths,
                       struct error *error)
{
    if (paths->count == 0)
        return error_set(error, "convert needs -o FILE, ending in .bin, .vfd, .vcd, .h or .py");
    for (size_t i = 0; i < paths->count; i++) {
        const char *path = paths->items[i];
        enum convert_format format = format_of(path);
        if (format == CONVERT_FORMAT_COUNT)
            return error_set(
                error,
                "%s: convert writes .bin, .vfd, .vcd, .h and .py; for a picture or the "
                "state, use replay",
                path);
        if (files[format])
            return error_set(error, "%s: convert writes one file of each kind", path);
        if (!(files[format] = atomic_file_open(path, error)))
            return false;
    }
    return true;
}

static bool convert(struct atomic_file *const *files, const struct options *options,
                    struct error *error)
{
    struct session_options wanted = {0};
    for (int i = 0; i < CONVERT_FORMAT_COUNT; i++)
        wanted.convert[i] = files[i] ? atomic_file_writer(files[i]) : NULL;
    for (size_t i = 0; i < options->outputs.count; i++)
        wanted.convert_paths[format_of(options->outputs.items[i])] = options->outputs.items[i];

    struct trace_file file;
    struct options diagnostics_only = {.settings = SETTINGS_DEFAULT, .quiet = options->quiet};
    bool converted =
        trace_file_open(&file, options->arguments[0], &options->settings, wanted, error) &&
        trace_file_play_outputs(&file, &diagnostics_only, error);
    trace_file_close(&file);
    return converted;
}

int command_convert(struct options *options, struct error *error)
{
    struct atomic_file *files[CONVERT_FORMAT_COUNT] = {0};
    bool converted = open_files(files, &options->outputs, error) && convert(files, options, error);
    return atomic_file_close_all(files, CONVERT_FORMAT_COUNT, converted, error) ? EXIT_SUCCESS
                                                                                : EXIT_TROUBLE;
}
