/* What the user's SKETCH is made of, and the libraries that it may use. All paths are absolute. */
#ifndef FRONTENDS_SKETCH_PROJECT_H
#define FRONTENDS_SKETCH_PROJECT_H

#include "frontends/common/options.h"
#include "frontends/sketch/boards.h"
#include "frontends/sketch/list.h"

#define SOURCE_EXTENSIONS "c cc cpp cxx"
#define HEADER_EXTENSIONS "h hh hpp"
enum { SOURCE_DEPTH = 8 }; /* of subdirectories; the limit ends a loop of symbolic links */

struct project {
    struct path directory;
    const struct sketch_board *board; /* NULL unless the project names one */
    struct list tabs;                 /* the .ino files, in the order in which they are joined */
    struct list sources;
    struct list other_files; /* its headers, and its platformio.ini */
    struct list flags;       /* -D and -I */
    bool is_platformio;

    /* The directories that hold libraries' headers, best first. The first `own_count` are the
     * project's or the command line's, and the rest the sketchbook's. */
    struct list libraries;
    size_t own_count;
};

/* Free it even if this fails. */
bool project_load(struct project *project, const struct options *options, struct error *error);
void project_free(struct project *project);

/* ---- platformio.c ---- */

/* Sets the board, the flags and the libraries, and returns the directory of the source. */
struct path platformio_load(struct project *project, const char *ini_path);

/* ---- libraries.c ---- */

/* Adds a library, or else each that is in the directory. Returns false if there is none. */
bool libraries_add(struct project *project, const char *directory);
void libraries_add_sketchbook(struct project *project);

/* For one of a project's `libraries`. */
struct path library_name(const char *library);
void library_add_sources(const char *library, struct list *sources);

#endif
