#include "frontends/sketch/project.h"

#include <stdlib.h>
#include <string.h>

#include "platform/file.h"
#include "util/path.h"

#define TAB_EXTENSIONS "ino pde"
#define INI_NAME "platformio.ini"

static bool is_tab(const char *path)
{
    return path_has_extension(path, ".ino") || path_has_extension(path, ".pde");
}

static bool is_named_after(const char *tab, const char *directory)
{
    return is_tab(tab) &&
           strcmp(path_of("%.*s", (int)strlen(path_base_name(tab)) - 4, path_base_name(tab)).text,
                  path_base_name(directory)) == 0;
}

static bool starts_a_program(const char *path)
{
    char *text = text_of_file(path);
    bool starts = text_has_word(text, "void setup") || text_has_word(text, "int main");
    free(text);
    return starts;
}

/* A file that lies among other programs is a sketch by itself, where the IDE would have moved it.
 */
static bool is_loose(const char *file, const char *directory)
{
    struct list files = {0};
    bool has_rival = false;
    list_add_files(&files, directory, TAB_EXTENSIONS " " SOURCE_EXTENSIONS, 0);
    for (size_t i = 0; i < files.count; i++)
        has_rival |= strcmp(files.items[i], file) != 0 && starts_a_program(files.items[i]);
    list_free(&files);
    return has_rival && !is_named_after(file, directory) && starts_a_program(file);
}

/* The IDE has the tab that is named after the directory first. Without one, setup() decides. */
static void put_main_tab_first(struct list *tabs, const char *directory)
{
    size_t main = 0;
    while (main < tabs->count && !is_named_after(tabs->items[main], directory))
        main++;
    for (size_t i = 0; i < tabs->count && main == tabs->count; i++)
        main = starts_a_program(tabs->items[i]) ? i : main;
    if (main == tabs->count)
        return;
    char *path = tabs->items[main];
    memmove(tabs->items + 1, tabs->items, main * sizeof *tabs->items);
    tabs->items[0] = path;
}

static void add_files(struct project *project, const char *directory, int depth)
{
    list_add_files(&project->sources, directory, SOURCE_EXTENSIONS, depth);
    list_add_files(&project->other_files, directory, HEADER_EXTENSIONS, depth);
}

/* `file` is the one that the user named, or NULL. */
static void find_files(struct project *project, const char *file)
{
    struct path directory = project->directory, ini = path_of("%s/" INI_NAME, directory.text);
    if ((project->is_platformio = file_info(ini.text).kind == FILE_REGULAR))
        directory = platformio_load(project, ini.text);
    list_add(&project->flags, "-I%s", directory.text);
    if (file && !project->is_platformio && is_loose(file, directory.text)) {
        list_add(is_tab(file) ? &project->tabs : &project->sources, "%s", file);
        return;
    }
    list_add_files(&project->tabs, directory.text, TAB_EXTENSIONS, 0);
    put_main_tab_first(&project->tabs, directory.text);
    bool is_root = strcmp(directory.text, project->directory.text) == 0;
    add_files(project, directory.text, is_root ? 0 : SOURCE_DEPTH);
    if (is_root)
        add_files(project, path_of("%s/src", directory.text).text, SOURCE_DEPTH);
}

/* The src/ of a PlatformIO project stands for the project. */
static struct path directory_of(const char *path, bool is_file)
{
    struct path directory = is_file ? path_parent(path) : path_of("%s", path);
    struct path above = path_parent(directory.text);
    bool is_src = strcmp(path_base_name(directory.text), "src") == 0 &&
                  file_info(path_of("%s/" INI_NAME, above.text).text).kind == FILE_REGULAR;
    return is_src ? above : directory;
}

static bool check_file(const char *name, struct error *error)
{
    const char *dot = strrchr(path_base_name(name), '.');
    if (path_has_extension(name, ".hex") || path_has_extension(name, ".elf"))
        return error_set(error, "%s is compiled already: run it with `vfdemu avr`", name);
    return (dot && text_has_word(TAB_EXTENSIONS " " SOURCE_EXTENSIONS " ini", dot + 1)) ||
           error_set(error,
                     "%s is no sketch: give a .ino file, its directory, or a PlatformIO project",
                     name);
}

bool project_load(struct project *project, const struct options *options, struct error *error)
{
    const char *name = options->arguments[0];
    *project = (struct project){0};
    struct file_info info = file_info(name);
    if (info.kind == FILE_MISSING)
        return error_set_errno(error, "cannot read the sketch %s", name);
    bool is_file = info.kind != FILE_DIRECTORY;
    if (is_file && !check_file(name, error))
        return false;
    for (size_t i = 0; i < options->libraries.count; i++)
        if (!libraries_add(project, options->libraries.items[i]))
            return error_set(error,
                             "--library %s: give a directory that has a library's .h files, in "
                             "itself or in src/, or one that holds such directories",
                             options->libraries.items[i]);
    struct path path = path_resolved(name);
    project->directory = directory_of(path.text, is_file);
    find_files(project, is_file ? path.text : NULL);
    libraries_add_sketchbook(project);
    for (size_t i = 0; i < options->defines.count; i++)
        list_add(&project->flags, "-D%s", options->defines.items[i]);
    return project->tabs.count || project->sources.count ||
           error_set(error, "%s has no .ino, .cpp or .c file: give the sketch's own directory",
                     name);
}

void project_free(struct project *project)
{
    list_free(&project->tabs);
    list_free(&project->sources);
    list_free(&project->other_files);
    list_free(&project->flags);
    list_free(&project->libraries);
}
