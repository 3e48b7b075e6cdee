/* Every library that could be used is on the include path. The compiler lists the headers that it
 * has read, and a library is compiled and linked if one of them is its own. */
#include "frontends/sketch/compile.h"

#include <stdlib.h>
#include <string.h>

#include "frontends/sketch/core_files.h"
#include "frontends/sketch/prototypes.h"
#include "platform/file.h"
#include "platform/tool.h"
#include "util/path.h"

/* With DWARF 5, binutils can name the wrong file for a tab's line. */
#define COMMON_FLAGS                                                                               \
    "-gdwarf-4 -ffunction-sections -fdata-sections -DARDUINO=10819 -DVFDEMU -Uunix -Ulinux"
#define CORE_FLAGS "-O2 -D_GNU_SOURCE"

/* As lenient as the IDE, and unoptimised for gdb's sake. core/clock.c has the use of the coverage.
 */
#define SKETCH_FLAGS "-O0 -w -fwrapv -fmax-errors=5 -fsanitize-coverage=trace-pc"
#define C_FLAGS "-x c -std=gnu11"
#define CPP_FLAGS "-x c++ -fpermissive -Wno-narrowing"

/* Without a fixed address, a crash's stack would have to be relocated before addr2line could read
 * it.
 */
#define LINK_FLAGS "-no-pie -pthread -Wl,--gc-sections"

struct builder {
    struct compilation *result;
    const struct target *target;
    const struct project *project;
    const struct cache *cache;
    struct list compiler;     /* with the flags that every file gets */
    struct list sketch_flags; /* for all but the core */
    struct list objects;
    struct writer messages;
};

static bool fail(struct builder *builder, const struct error *error)
{
    writer_printf(&builder->messages, "%s\n", error->message);
    return false;
}

/* Takes the text from the writer. */
static bool write_file(struct builder *builder, const char *path, struct writer *contents)
{
    struct error error;
    char *text = text_of_writer(contents);
    bool written = cache_write(path, text, &error) || fail(builder, &error);
    free(text);
    return written;
}

/* Runs the command with more arguments, which end in NULL. The user's flags come last, and so win.
 */
static bool run(struct builder *builder, const struct list *command, const char *const *more)
{
    struct list words = {0};
    struct error error;
    list_add_all(&words, command);
    while (*more)
        list_add(&words, "%s", *more++);
    list_add_words(&words, getenv("CXXFLAGS"));
    int status = tool_run((const char *const *)words.items, &builder->messages);
    if (status < 0) {
        error_set_errno(&error,
                        "install a C++ compiler, as with `sudo apt-get install g++`, or "
                        "name one in CXX; cannot run %s",
                        words.items[0]);
        fail(builder, &error);
    }
    list_free(&words);
    return status == 0;
}

#define RUN(builder, command, ...) run(builder, command, (const char *const[]){__VA_ARGS__, NULL})

static struct path output_of(const struct builder *builder, const struct list *command,
                             const char *source, const char *name)
{
    struct list words = {0};
    list_add_all(&words, command);
    list_add(&words, "%s", source);
    list_add_words(&words, getenv("CXXFLAGS"));
    struct path path = cache_path(builder->cache, &words, name);
    list_free(&words);
    return path;
}

/* ---- One object file ---- */

/* The compiler writes them as a rule for make, whose target we have named. */
static struct list read_dependencies(const char *path)
{
    struct list files = {0};
    char *text = text_of_file(path);
    list_add_make_words(&files, strchr(text, ' '));
    free(text);
    return files;
}

static void note_inputs(struct builder *builder, const struct list *files)
{
    for (size_t i = 0; i < files->count; i++) {
        const char *file = files->items[i];
        bool is_the_users = !path_is_within(file, builder->cache->directory.text) &&
                            !path_is_within(file, "/usr/include") && !strstr(file, "/lib/gcc/") &&
                            !strstr(file, "/lib/clang/");
        if (is_the_users && !list_has(&builder->result->inputs, file))
            list_add(&builder->result->inputs, "%s", file);
    }
}

static bool compile_tabs(struct builder *builder, const struct list *command, const char *source,
                         const char *object, const char *rule)
{
    struct path text_path = path_of("%s.ii", object);
    if (!RUN(builder, command, "-E", source, "-o", text_path.text, "-MD", "-MT", "o", "-MF", rule))
        return false;
    struct writer completed = {0};
    char *text = text_of_file(text_path.text);
    prototypes_add(text, &completed);
    free(text);
    bool compiled =
        write_file(builder, text_path.text, &completed) &&
        RUN(builder, command, "-x", "c++-cpp-output", "-c", text_path.text, "-o", object);
    file_remove(text_path.text);
    return compiled;
}

/* Frees the command. */
static bool make_object(struct builder *builder, struct list *command, const char *source,
                        bool is_tabs)
{
    bool is_c = path_has_extension(source, ".c");
    list_add_words(command, is_c ? C_FLAGS : CPP_FLAGS);
    if (!is_c)
        list_add(command, "-std=gnu++%d", builder->target->is_old_cpp ? 14 : 17);
    struct path object =
        output_of(builder, command, source, path_of("%s.o", path_base_name(source)).text);
    struct path rule = path_of("%s.d", object.text);
    struct list inputs = read_dependencies(rule.text);
    bool made = cache_is_fresh(object.text, &inputs);
    if (!made) {
        cache_forget(object.text);
        made = is_tabs ? compile_tabs(builder, command, source, object.text, rule.text)
                       : RUN(builder, command, "-c", source, "-o", object.text, "-MD", "-MT", "o",
                             "-MF", rule.text);
        list_free(&inputs);
        inputs = read_dependencies(rule.text);
        if (made)
            cache_remember(builder->cache, object.text, &inputs);
    }
    list_add(&builder->objects, "%s", object.text);
    note_inputs(builder, &inputs);
    list_free(&inputs);
    list_free(command);
    return made;
}

/* ---- The core ---- */

static bool set_up_compiler(struct builder *builder)
{
    const struct sketch_board *board = builder->target->board;
    const char *cache = builder->cache->directory.text;
    struct path headers = path_of("%s/boards/%s", cache, board->name ? board->name : "plain");
    struct list *compiler = &builder->compiler;
    list_add_words(compiler, getenv("CXX"));
    if (!compiler->count)
        list_add(compiler, "c++");
    list_add_words(compiler, COMMON_FLAGS);
    list_add_words(compiler, board->flags);
    if (builder->target->hides_chip)
        list_add_words(compiler, "-U__AVR__ -U__AVR_ATmega328P__");
    list_add(compiler, "-I%s/" CORE_DIRECTORY, cache);
    list_add(compiler, "-isystem%s/include", cache);
    list_add(compiler, "-isystem%s", headers.text);

    struct writer figures = {0}, pins = {0};
    sketch_board_write_figures(board, &figures);
    if (!write_file(builder, path_of("%s/vfdemu_board.h", headers.text).text, &figures))
        return false;
    sketch_board_write_pins(board, &pins);
    return write_file(builder, path_of("%s/vfdemu_pins.h", headers.text).text, &pins);
}

static bool compile_core(struct builder *builder)
{
    const char *cache = builder->cache->directory.text;
    for (const struct core_file *file = core_files; file->path; file++) {
        struct list command = {0};
        if (path_has_extension(file->path, ".h"))
            continue;
        list_add_all(&command, &builder->compiler);
        list_add_words(&command, CORE_FLAGS);
        list_add(&command, "-I%s", cache);
        if (!make_object(builder, &command, path_of("%s/%s", cache, file->path).text, false))
            return false;
    }
    return true;
}

/* ---- The sketch and its libraries ---- */

/* On a chip, a function that lacks its `return` does no harm. Newer compilers must be told not to
 * put a trap there, each in a way that the others refuse. */
static void allow_missing_returns(struct builder *builder)
{
    struct writer macros = {0};
    struct list command = {0};
    list_add_all(&command, &builder->compiler);
    list_add_words(&command, "-dM -E -x c++ -");
    tool_run((const char *const *)command.items, &macros);
    char *text = text_of_writer(&macros);
    const char *version = strstr(text, "__GNUC__ ");
    if (text_has_word(text, "__clang__"))
        list_add_words(&builder->sketch_flags, "-fno-strict-return -Wno-register");
    else if (version && strtol(version + strlen("__GNUC__ "), NULL, 10) >= 13)
        list_add_words(&builder->sketch_flags, "-fno-unreachable-traps");
    free(text);
    list_free(&command);
}

static struct path namesakes_directory(const struct builder *builder, bool is_own)
{
    return cache_path(builder->cache, &builder->project->libraries, is_own ? "own" : "sketchbook");
}

/* Of several libraries that have Name.h, the IDE takes the one that is called Name. So a header of
 * that name, which leads there, is put ahead of them. */
static bool prefer_namesakes(struct builder *builder)
{
    const struct list *libraries = &builder->project->libraries;
    struct list done = {0};
    bool written = true;
    for (size_t i = 0; written && i < libraries->count; i++) {
        struct path directory = namesakes_directory(builder, i < builder->project->own_count);
        struct path name = path_of("%s.h", library_name(libraries->items[i]).text);
        struct path header = path_of("%s/%s", libraries->items[i], name.text);
        struct writer text = {0};
        if (list_has(&done, name.text) || file_info(header.text).kind != FILE_REGULAR)
            continue;
        list_add(&done, "%s", name.text);
        writer_printf(&text, "#include \"%s\"\n", header.text);
        written = write_file(builder, path_of("%s/%s", directory.text, name.text).text, &text);
    }
    list_free(&done);
    return written;
}

/* `library` is the one that the source belongs to, or NULL. A header in the sketchbook must not
 * hide the C library's, since nothing says that this sketch wants it. */
static bool compile_source(struct builder *builder, const char *source, const char *library,
                           bool is_tabs)
{
    const struct project *project = builder->project;
    struct list command = {0};
    list_add_all(&command, &builder->compiler);
    list_add_all(&command, &builder->sketch_flags);
    if (library) {
        list_add(&command, "-I%s", library);
        list_add(&command, "-I%s/utility", library);
    }
    list_add_all(&command, &project->flags);
    list_add(&command, "-I%s", namesakes_directory(builder, true).text);
    for (size_t i = 0; i < project->libraries.count; i++)
        if (project->libraries.items[i] != library)
            list_add(&command, "%s%s", i < project->own_count ? "-I" : "-idirafter",
                     project->libraries.items[i]);
    list_add(&command, "-isystem%s", namesakes_directory(builder, false).text);
    list_add(&command, "-idirafter%s/" CORE_DIRECTORY "/fallback", builder->cache->directory.text);
    return make_object(builder, &command, source, is_tabs);
}

static bool compile_sources(struct builder *builder, const struct list *sources,
                            const char *library)
{
    note_inputs(builder, sources);
    for (size_t i = 0; i < sources->count; i++)
        if (!compile_source(builder, sources->items[i], library, false))
            return false;
    return true;
}

static bool compile_sketch(struct builder *builder)
{
    const struct list *tabs = &builder->project->tabs;
    struct path joined = cache_path(builder->cache, tabs, "tabs.cpp");
    struct writer text = {0};
    list_add_words(&builder->sketch_flags, SKETCH_FLAGS);
    allow_missing_returns(builder);
    writer_puts(&text, "#include <Arduino.h>\n");
    for (size_t i = 0; i < tabs->count; i++)
        writer_printf(&text, "#include \"%s\"\n", tabs->items[i]);
    return write_file(builder, joined.text, &text) && prefer_namesakes(builder) &&
           (!tabs->count || compile_source(builder, joined.text, NULL, true)) &&
           compile_sources(builder, &builder->project->sources, NULL);
}

/* An example's own files are within its library, and so do not count. */
static bool is_used(const struct builder *builder, const char *library)
{
    const struct list *inputs = &builder->result->inputs;
    const char *own = builder->project->directory.text;
    for (size_t i = 0; i < inputs->count; i++)
        if (path_is_within(inputs->items[i], library) &&
            !(path_is_within(own, library) && path_is_within(inputs->items[i], own)))
            return true;
    return false;
}

/* Each may bring in others. */
static bool compile_libraries(struct builder *builder)
{
    const struct list *libraries = &builder->project->libraries;
    struct list done = {0};
    bool compiled = true;
    list_add_all(&done, &builder->project->sources);
    for (size_t i = 0; compiled && i < libraries->count;) {
        struct list sources = {0};
        const char *library = libraries->items[i++];
        if (is_used(builder, library))
            library_add_sources(library, &sources);
        if (sources.count && !list_has(&done, sources.items[0])) {
            list_add(&done, "%s", sources.items[0]);
            compiled = compile_sources(builder, &sources, library);
            i = 0;
        }
        list_free(&sources);
    }
    list_free(&done);
    return compiled;
}

static bool link_program(struct builder *builder)
{
    struct list command = {0};
    list_add_all(&command, &builder->compiler);
    list_add_words(&command, LINK_FLAGS);
    list_add_all(&command, &builder->objects);
    struct path program = output_of(builder, &command, "", "sketch");
    bool linked = cache_is_fresh(program.text, &builder->objects);
    if (!linked) {
        cache_forget(program.text);
        if ((linked = RUN(builder, &command, "-o", program.text)))
            cache_remember(builder->cache, program.text, &builder->objects);
    }
    builder->result->program = program;
    list_free(&command);
    return linked;
}

bool compile_project(const struct project *project, const struct target *target,
                     const struct cache *cache, struct compilation *result)
{
    struct builder builder = {result, target, project, cache, .objects = {0}};
    *result = (struct compilation){0};
    note_inputs(&builder, &project->tabs);
    note_inputs(&builder, &project->sources);
    note_inputs(&builder, &project->other_files);
    bool built = set_up_compiler(&builder) && compile_sketch(&builder) &&
                 compile_libraries(&builder) && compile_core(&builder) && link_program(&builder);
    list_free(&builder.compiler);
    list_free(&builder.sketch_flags);
    list_free(&builder.objects);
    result->messages = text_of_writer(&builder.messages);
    return built;
}

void compilation_free(struct compilation *compilation)
{
    list_free(&compilation->inputs);
    free(compilation->messages);
    *compilation = (struct compilation){0};
}
