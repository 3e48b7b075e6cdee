/* Where Arduino libraries are kept, and which of their files are compiled. */
#include <stdlib.h>
#include <string.h>

#include "frontends/sketch/project.h"
#include "util/minmax.h"
#include "util/path.h"

static bool has_headers(const char *directory, int depth)
{
    struct list headers = {0};
    list_add_files(&headers, directory, HEADER_EXTENSIONS, depth);
    bool has = headers.count > 0;
    list_free(&headers);
    return has;
}

/* The library specification has the source in src/, or else in the root and utility/. PlatformIO
 * also allows headers in include/. */
static bool is_subdirectory(const char *library)
{
    return text_has_word("src include", path_base_name(library));
}

static struct path root_of(const char *library)
{
    return is_subdirectory(library) ? path_parent(library) : path_of("%s", library);
}

struct path library_name(const char *library)
{
    return path_of("%s", path_base_name(root_of(library).text));
}

void library_add_sources(const char *library, struct list *sources)
{
    struct path root = root_of(library);
    if (!is_subdirectory(library))
        list_add_files(sources, library, SOURCE_EXTENSIONS, 0);
    list_add_files(sources,
                   path_of("%s/%s", root.text, is_subdirectory(library) ? "src" : "utility").text,
                   SOURCE_EXTENSIONS, SOURCE_DEPTH);
}

static bool add_library(struct project *project, const char *root)
{
    static const char *const places[] = {"include", "src", "."};
    bool found = false;
    for (size_t i = 0; i < COUNT(places); i++) {
        struct path place = path_resolved(path_of("%s/%s", root, places[i]).text);
        if ((found && places[i][0] == '.') || !has_headers(place.text, places[i][0] != '.'))
            continue;
        found = true;
        if (!list_has(&project->libraries, place.text))
            list_add(&project->libraries, "%s", place.text);
    }
    return found;
}

static bool add_each(struct project *project, const char *directory)
{
    struct list entries = {0};
    bool found = false;
    list_add_entries(&entries, directory);
    for (size_t i = 0; i < entries.count; i++)
        found |= add_library(project, entries.items[i]);
    list_free(&entries);
    return found;
}

bool libraries_add(struct project *project, const char *directory)
{
    bool found = add_library(project, directory) || add_each(project, directory);
    project->own_count = project->libraries.count;
    return found;
}

/* An example finds the library that it came with, and a sketch the `libraries` in or beside it.
 * The one beside it is a sketchbook's. */
static void add_neighbours(struct project *project)
{
    for (struct path at = project->directory; strlen(at.text) > 1; at = path_parent(at.text))
        if (strcasecmp(path_base_name(at.text), "examples") == 0)
            add_library(project, path_parent(at.text).text);
    add_each(project, path_of("%s/libraries", project->directory.text).text);
    project->own_count = project->libraries.count;
    add_each(project, path_of("%s/../libraries", project->directory.text).text);
}

void libraries_add_sketchbook(struct project *project)
{
    static const char *const in_home[] = {"Arduino", "Documents/Arduino", "sketchbook",
                                          ".arduino15", "Library/Arduino15"};
    const char *chosen = getenv("ARDUINO_DIRECTORIES_USER"), *home = getenv("HOME");
    add_neighbours(project);
    if (chosen)
        add_each(project, path_of("%s/libraries", chosen).text);
    for (size_t i = 0; home && i < COUNT(in_home); i++)
        add_each(project, path_of("%s/%s/libraries", home, in_home[i]).text);
    add_each(project, "/usr/share/arduino/libraries");
}
