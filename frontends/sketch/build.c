#include "frontends/sketch/build.h"

#include <string.h>

#include "frontends/sketch/compiler_errors.h"
#include "platform/file.h"
#include "platform/log.h"

/* Takes that target in place of the build's own if the project compiles for it. */
static bool try_target(struct build *build, struct target target, const struct project *project,
                       const struct cache *cache)
{
    struct compilation compilation;
    bool built = compile_project(project, &target, cache, &compilation);
    compilation_free(built ? &build->compilation : &compilation);
    if (built)
        *build = (struct build){target, compilation};
    return built;
}

/* The name in the first error may show that the fault is in our choices, and not in the sketch:
 * - C++17 has a `byte` of its own, which `using namespace std` confuses with Arduino's;
 * - most libraries that use an AVR's registers can also do without;
 * - a plain Arduino lacks what some board has. */
static bool try_others(struct build *build, const char *name, const struct project *project,
                       const struct cache *cache)
{
    const struct sketch_board *board = build->target.board;
    if (strcmp(name, "byte") == 0)
        return try_target(build, (struct target){board, .is_old_cpp = true}, project, cache);
    if (strstr(board->flags, "__AVR__") && !strpbrk(name, "abcdefghijklmnopqrstuvwxyz"))
        return try_target(build, (struct target){board, .hides_chip = true}, project, cache);
    for (size_t i = 1; !board->name && sketch_board_at(i); i++)
        if (sketch_board_declares(sketch_board_at(i), name) &&
            try_target(build, (struct target){.board = sketch_board_at(i)}, project, cache))
            return true;
    return false;
}

static bool build_project(struct build *build, const struct project *project,
                          const struct cache *cache, bool quiet, struct error *error)
{
    const struct sketch_board *board = build->target.board;
    if (compile_project(project, &build->target, cache, &build->compilation))
        return true;
    struct path name = compiler_errors_name(build->compilation.messages);
    if (!try_others(build, name.text, project, cache)) {
        compiler_errors_print(build->compilation.messages, cache->directory.text, file_stderr());
        return compiler_errors_explain(build->compilation.messages, project, error);
    }
    if (build->target.board != board && !quiet)
        log_message("built with --board %s, since the sketch uses %s", build->target.board->name,
                    name.text);
    return true;
}

bool build_sketch(struct build *build, const struct options *options, struct error *error)
{
    const struct sketch_board *named = NULL;
    struct project project = {0};
    struct cache cache = {0};
    bool is_ready = (!options->board || (named = sketch_board_named(options->board, error))) &&
                    project_load(&project, options, error) && cache_open(&cache, error);
    *build = (struct build){.target.board = named           ? named
                                            : project.board ? project.board
                                                            : sketch_board_at(0)};
    bool built = is_ready && build_project(build, &project, &cache, options->quiet, error);
    cache_close(&cache);
    project_free(&project);
    return built;
}

void build_free(struct build *build)
{
    compilation_free(&build->compilation);
}
