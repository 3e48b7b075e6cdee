#include "frontends/sketch/build.h"

#include <string.h>

#include "frontends/sketch/compiler_errors.h"
#include "platform/file.h"
#include "platform/log.h"

enum { MAX_CANDIDATES = 8 };

/* The name in the first error may show that the fault is in our choices, and not in the sketch:
 * - C++17 has a `byte` of its own, which `using namespace std` confuses with Arduino's;
 * - most libraries that use an AVR's registers can also do without;
 * - a plain Arduino lacks what some board has. */
static size_t list_candidates(struct target target, const char *name, struct target *candidates)
{
    size_t count = 0;
    bool is_upper_case = *name && !strpbrk(name, "abcdefghijklmnopqrstuvwxyz");
    if (!target.is_old_cpp && strcmp(name, "byte") == 0)
        candidates[count++] = (struct target){target.board, true, target.hides_chip};
    if (!target.hides_chip && is_upper_case && strstr(target.board->flags, "__AVR__"))
        candidates[count++] = (struct target){target.board, target.is_old_cpp, true};
    for (size_t i = 1; !target.board->name && sketch_board_at(i) && count < MAX_CANDIDATES; i++)
        if (sketch_board_declares(sketch_board_at(i), name))
            candidates[count++] = (struct target){sketch_board_at(i), target.is_old_cpp, false};
    return count;
}

enum outcome { NO_BETTER, GOT_FURTHER, BUILT };

/* Takes the candidate that builds, or else the first that gets past that name. */
static enum outcome try_candidates(struct build *build, const char *name,
                                   const struct project *project, const struct cache *cache)
{
    struct target candidates[MAX_CANDIDATES];
    size_t count = list_candidates(build->target, name, candidates);
    enum outcome best = NO_BETTER;
    for (size_t i = 0; i < count && best != BUILT; i++) {
        struct compilation tried;
        enum outcome outcome = BUILT;
        if (!compile_project(project, &candidates[i], cache, &tried))
            outcome = strcmp(compiler_errors_name(tried.messages).text, name) == 0 ? NO_BETTER
                                                                                   : GOT_FURTHER;
        compilation_free(outcome > best ? &build->compilation : &tried);
        if (outcome > best) {
            *build = (struct build){candidates[i], tried};
            best = outcome;
        }
    }
    return best;
}

static bool build_project(struct build *build, const struct project *project,
                          const struct cache *cache, bool quiet, struct error *error)
{
    bool built = compile_project(project, &build->target, cache, &build->compilation);
    enum outcome outcome = built ? BUILT : GOT_FURTHER;
    while (outcome == GOT_FURTHER) {
        const struct sketch_board *board = build->target.board;
        struct path name = compiler_errors_name(build->compilation.messages);
        outcome = try_candidates(build, name.text, project, cache);
        if (build->target.board != board && !quiet)
            log_message("taking --board %s, since the sketch uses %s", build->target.board->name,
                        name.text);
    }
    if (outcome == BUILT)
        return true;
    compiler_errors_print(build->compilation.messages, cache->directory.text, file_stderr());
    return compiler_errors_explain(build->compilation.messages, project, error);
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
