/* A platformio.ini: of its default environment, or else its first, what bears on our build. */
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "frontends/sketch/project.h"
#include "util/minmax.h"

enum { MAX_NESTING = 6 }; /* of `extends` and ${section.key}, which may form a loop */

static const char *next_line(const char *line)
{
    line += strcspn(line, "\n");
    return line + (*line != '\0');
}

/* Where the key's value begins, or NULL. */
static const char *find_value(const char *ini, const char *section, const char *key)
{
    char current[128] = "", name[128];
    for (const char *line = ini; *line; line = next_line(line)) {
        int used = 0;
        if (sscanf(line, "[%127[^]\n]", current) != 1 && strcmp(current, section) == 0 &&
            sscanf(line, "%127[a-z_A-Z0-9.] =%n", name, &used) == 1 && used &&
            strcmp(name, key) == 0)
            return line + used;
    }
    return NULL;
}

static void write_value(const char *ini, const char *section, const char *key, int nesting,
                        struct writer *out);

/* A value goes on over the indented lines that follow it. */
static void write_text(const char *ini, const char *at, int nesting, struct writer *out)
{
    char section[128], key[128];
    while (*at && !(*at == '\n' && !is_among(at[1], " \t\r\n;#"))) {
        int used = 0;
        if (is_among(*at, ";#") && isspace((unsigned char)at[-1])) {
            at += strcspn(at, "\n");
        } else if (sscanf(at, "${%127[^.}].%127[^}]}%n", section, key, &used) == 2 && used) {
            write_value(ini, section, key, nesting + 1, out);
            at += used;
        } else {
            writer_putc(out, *at++);
        }
    }
}

static void write_value(const char *ini, const char *section, const char *key, int nesting,
                        struct writer *out)
{
    const char *value = find_value(ini, section, key), *base = find_value(ini, section, "extends");
    char name[128];
    size_t size = out->size;
    if (nesting > MAX_NESTING)
        return;
    if (value)
        write_text(ini, value + strspn(value, " \t"), nesting, out);
    else if (base && sscanf(base, " %127[^ ,\r\n]", name) == 1)
        write_value(ini, name, key, nesting + 1, out);
    if (!value && out->size == size && strncmp(section, "env:", 4) == 0)
        write_value(ini, "env", key, nesting + 1, out);
}

static struct list words_of(const char *ini, const char *section, const char *key)
{
    struct writer value = {0};
    struct list words = {0};
    write_value(ini, section, key, 0, &value);
    char *text = text_of_writer(&value);
    list_add_words(&words, text);
    free(text);
    return words;
}

static struct path word_of(const char *ini, const char *section, const char *key,
                           const char *otherwise)
{
    struct list words = words_of(ini, section, key);
    const char *word = words.count ? words.items[0] : otherwise;
    struct path first = path_of("%.*s", (int)strcspn(word, ","), word);
    list_free(&words);
    return first;
}

static struct path choose_environment(const char *ini)
{
    char first[128] = "";
    for (const char *line = ini; *line && sscanf(line, "[env:%127[^]\n]", first) != 1;)
        line = next_line(line);
    return path_of("env:%s", word_of(ini, "platformio", "default_envs", first).text);
}

static struct path within(const struct project *project, const char *path)
{
    return path[0] == '/' ? path_of("%s", path)
                          : path_resolved(path_of("%s/%s", project->directory.text, path).text);
}

/* The other flags are for the chip's compiler. */
static void add_flags(struct project *project, const char *ini, const char *environment)
{
    struct list words = words_of(ini, environment, "build_flags");
    for (size_t i = 0; i < words.count; i++) {
        const char *word = words.items[i];
        if (word[0] != '-' || !is_among(word[1], "DUI") || (!word[2] && i + 1 == words.count))
            continue;
        const char *value = word[2] ? word + 2 : words.items[++i];
        struct path argument = word[1] == 'I' ? within(project, value) : path_of("%s", value);
        if (argument.text[0])
            list_add(&project->flags, "%.2s%s", word, argument.text);
    }
    list_free(&words);
}

static void add_libraries(struct project *project, const char *ini, const char *environment)
{
    struct list directories = words_of(ini, environment, "lib_extra_dirs");
    list_add(&directories, "%s", word_of(ini, "platformio", "lib_dir", "lib").text);
    list_add(&directories, ".pio/libdeps/%s", environment + strlen("env:"));
    for (size_t i = 0; i < directories.count; i++) {
        struct path directory = within(project, directories.items[i]);
        if (directory.text[0])
            libraries_add(project, directory.text);
    }
    list_free(&directories);
}

struct path platformio_load(struct project *project, const char *ini_path)
{
    char *ini = text_of_file(ini_path);
    struct path environment = choose_environment(ini);
    struct path chip = path_of("%s %s", word_of(ini, environment.text, "platform", "").text,
                               word_of(ini, environment.text, "board", "").text);
    for (size_t i = 1; sketch_board_at(i); i++)
        if (text_has_word(chip.text, sketch_board_at(i)->platformio))
            project->board = sketch_board_at(i);
    struct path sources = within(project, word_of(ini, "platformio", "src_dir", "src").text);
    struct path headers =
        within(project, word_of(ini, "platformio", "include_dir", "include").text);
    if (headers.text[0])
        list_add(&project->flags, "-I%s", headers.text);
    list_add(&project->flags, "-DPLATFORMIO");
    list_add(&project->other_files, "%s", ini_path);
    list_add_files(&project->other_files, headers.text, HEADER_EXTENSIONS, SOURCE_DEPTH);
    add_flags(project, ini, environment.text);
    add_libraries(project, ini, environment.text);
    free(ini);
    return sources.text[0] ? sources : project->directory;
}
