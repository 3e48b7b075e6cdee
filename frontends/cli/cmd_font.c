/* vfdemu font: one of a module's fonts, as BDF. */
#include <stdlib.h>

#include "app/module_factory.h"
#include "formats/bdf.h"
#include "frontends/cli/commands.h"
#include "frontends/common/environment.h"
#include "platform/atomic_file.h"
#include "platform/file.h"
#include "util/path.h"

enum { LARGEST_SIDE = 99 };

static bool write_font(struct writer *out, const vfd *module, const char *size, struct error *error)
{
    char *end;
    unsigned long width = strtoul(size, &end, 10), height = 0;
    if (*end == 'x' || *end == 'X')
        height = strtoul(end + 1, &end, 10);
    if (*end || !height || width > LARGEST_SIDE || height > LARGEST_SIDE)
        return error_set(error, "\"%.200s\" is not a font's size; give one such as 5x7", size);
    return bdf_write(out, module, (int)width, (int)height, error);
}

static bool save_font(const char *path, const vfd *module, const char *size, struct error *error)
{
    if (!path_has_extension(path, ".bdf"))
        return error_set(error, "-o %s: a font is written as BDF, so end the name in .bdf", path);
    struct atomic_file *file = atomic_file_open(path, error);
    bool written = file && write_font(atomic_file_writer(file), module, size, error);
    return atomic_file_close_all(&file, 1, written, error);
}

int command_font(struct options *options, struct error *error)
{
    vfd *module = module_create(&options->settings, &system_environment, error);
    if (!module)
        return EXIT_TROUBLE;
    const char *size = options->argument_count ? options->arguments[0] : "5x7";
    bool written = options->outputs.count || write_font(file_stdout(), module, size, error);
    for (size_t i = 0; written && i < options->outputs.count; i++)
        written = save_font(options->outputs.items[i], module, size, error);
    vfd_destroy(module);
    return written ? EXIT_SUCCESS : EXIT_TROUBLE;
}
