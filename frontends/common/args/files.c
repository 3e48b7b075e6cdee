/* The files that a command line names, and those that come to light later: no output may replace
 * an input or a recording, and --watch needs to know all the inputs. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "frontends/common/args/args.h"
#include "platform/file.h"
#include "platform/file_watch.h"
#include "platform/log.h"
#include "util/minmax.h"
#include "util/path.h"

static struct string_list outputs;
static const char *record;

struct input_file {
    char *path; /* absolute, since a script may change directory */
    struct file_version version;
};

static struct {
    bool are_kept;
    struct input_file *items;
    size_t count;
} inputs;

/* ---- Inputs ---- */

static bool keep_input(const char *path, struct error *error)
{
    char *absolute = file_absolute_path(path);
    for (size_t i = 0; absolute && i < inputs.count; i++) {
        if (strcmp(inputs.items[i].path, absolute) == 0) {
            free(absolute);
            return true;
        }
    }
    struct input_file *items =
        absolute ? realloc(inputs.items, (inputs.count + 1) * sizeof *items) : NULL;
    if (!items) {
        free(absolute);
        return error_set_errno(error, "cannot watch %s", path);
    }
    inputs.items = items;
    inputs.items[inputs.count++] = (struct input_file){absolute, file_version(absolute)};
    return true;
}

static bool is_not_replaced(const char *path, struct error *error)
{
    const char *output = record && file_is_same(record, path) ? record : NULL;
    for (size_t i = 0; i < outputs.count; i++)
        if (file_is_same(outputs.items[i], path))
            output = outputs.items[i];
    return !output ||
           error_set(error,
                     "%s is an input too, and would be replaced; give the output another name",
                     output);
}

bool args_check_input(const char *path, struct error *error)
{
    return is_not_replaced(path, error) && (!path || !inputs.are_kept || keep_input(path, error));
}

bool args_input_has_changed(struct file_watch *watch)
{
    struct error error;
    for (size_t i = file_watch_count(watch); i < inputs.count; i++)
        if (!file_watch_add(watch, inputs.items[i].path, inputs.items[i].version, &error))
            log_message("%s", error.message);
    const char *path = file_watch_take_change(watch);
    if (path)
        log_message("%s has changed; starting again", path_base_name(path));
    return path != NULL;
}

/* ---- Outputs ---- */

/* For files that need not exist yet. */
static bool have_one_name(const char *a, const char *b)
{
    const char *name_a = path_base_name(a), *name_b = path_base_name(b);
    char *dir_a = NULL, *dir_b = NULL;
    bool same = strcmp(name_a, name_b) == 0 && file_info(a).kind == FILE_MISSING &&
                asprintf(&dir_a, "%.*s.", (int)(name_a - a), a) > 0 &&
                asprintf(&dir_b, "%.*s.", (int)(name_b - b), b) > 0 &&
                file_info_is_same(file_info(dir_a), file_info(dir_b));
    free(dir_a);
    free(dir_b);
    return same;
}

static bool check_record(struct error *error)
{
    static const char *const others[] = {".vcd", ".gif", ".png"};
    for (size_t i = 0; i < outputs.count; i++)
        if (file_is_same(record, outputs.items[i]) || have_one_name(record, outputs.items[i]))
            return error_set(error, "--record and -o both name %s; give each a file of its own",
                             record);
    for (size_t i = 0; i < COUNT(others); i++)
        if (path_has_extension(record, others[i]))
            return error_set(error, "--record writes a .vfd trace; for a %s file, give -o %s",
                             others[i], record);
    return true;
}

/* Any word of a PROGRAM may be its script, or a file that it reads. */
static bool check_operands(const struct args_command *command, const struct options *options,
                           struct error *error)
{
    enum args_operands kind = command->operands;
    for (size_t i = 0; i < options->argument_count; i++) {
        const char *word = options->arguments[i];
        bool is_programs = kind == OPERANDS_PROGRAM || (kind == OPERANDS_SCRIPT && i > 0);
        if (is_programs && strcmp(word, "-") != 0 && !is_not_replaced(word, error))
            return false;
    }
    if (kind != OPERANDS_TRACE && kind != OPERANDS_SCRIPT && kind != OPERANDS_FIRMWARE)
        return true;
    const char *path = options->arguments[0];
    if (options->watch && (strcmp(path, "-") == 0 || file_info(path).kind == FILE_OTHER))
        return error_set(error, "--watch needs a file; a pipe is followed without it");
    return args_check_input(path, error);
}

bool args_check_outputs(const struct args_command *command, const struct options *options,
                        struct error *error)
{
    const struct settings *settings = &options->settings;
    outputs = options->outputs;
    record = options->record;
    inputs.are_kept = options->watch;
    for (size_t i = 0; i < outputs.count; i++)
        if (!stream_file_is_free(outputs.items[i], error))
            return false;
    for (size_t i = 0; i < settings->fonts.count; i++)
        if (!args_check_input(settings->fonts.items[i], error))
            return false;
    return check_operands(command, options, error) && is_not_replaced(settings->model, error) &&
           args_check_input(settings->setup, error) && args_check_input(options->expect, error) &&
           (!record || check_record(error));
}
