#include "frontends/sketch/list.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "frontends/common/program.h"
#include "platform/directory.h"
#include "platform/file.h"
#include "platform/log.h"
#include "util/path.h"

enum { TEXT_LIMIT = 256 << 20 };

static void *checked(void *allocated)
{
    if (allocated)
        return allocated;
    log_message("out of memory");
    exit(EXIT_TROUBLE);
}

/* ---- Paths and text ---- */

struct path path_of(const char *format, ...)
{
    struct path path;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(path.text, sizeof path.text, format, arguments);
    va_end(arguments);
    return path;
}

struct path path_parent(const char *path)
{
    int length = (int)(path_base_name(path) - path);
    return length ? path_of("%.*s", length > 1 ? length - 1 : 1, path) : path_of(".");
}

struct path path_resolved(const char *path)
{
    char *real = file_real_path(path);
    struct path resolved = path_of("%s", real ? real : "");
    free(real);
    return resolved;
}

bool path_is_within(const char *path, const char *directory)
{
    size_t length = strlen(directory);
    return strncmp(path, directory, length) == 0 && path[length] == '/';
}

char *text_of_file(const char *path)
{
    char *text = file_info(path).kind == FILE_REGULAR
                     ? file_read(path, "", TEXT_LIMIT, &(size_t){0}, &(struct error){""})
                     : NULL;
    return text ? text : checked(strdup(""));
}

char *text_of_writer(struct writer *writer)
{
    return checked(writer_take(writer, NULL));
}

static bool is_in_word(char character)
{
    return isalnum((unsigned char)character) || character == '_';
}

bool text_has_word(const char *text, const char *word)
{
    for (const char *at = text; *word && (at = strstr(at, word)); at++)
        if ((at == text || !is_in_word(at[-1])) && !is_in_word(at[strlen(word)]))
            return true;
    return false;
}

/* ---- Lists ---- */

void list_add(struct list *list, const char *format, ...)
{
    char *item = NULL;
    va_list arguments;
    va_start(arguments, format);
    int length = vasprintf(&item, format, arguments);
    va_end(arguments);
    list->items = checked(realloc(list->items, (list->count + 2) * sizeof *list->items));
    list->items[list->count++] = checked(length < 0 ? NULL : item);
    list->items[list->count] = NULL;
}

void list_add_all(struct list *list, const struct list *others)
{
    for (size_t i = 0; i < others->count; i++)
        list_add(list, "%s", others->items[i]);
}

bool list_has(const struct list *list, const char *item)
{
    for (size_t i = 0; i < list->count; i++)
        if (strcmp(list->items[i], item) == 0)
            return true;
    return false;
}

void list_free(struct list *list)
{
    for (size_t i = 0; i < list->count; i++)
        free(list->items[i]);
    free(list->items);
    *list = (struct list){0};
}

/* Returns where the word ends. */
static const char *take_word(const char *at, const char *quotes, struct writer *word)
{
    for (char quote = '\0'; *at && (quote || !isspace((unsigned char)*at)); at++) {
        bool is_escaped = *at == '\\' && at[1] && quote != '\'';
        at += is_escaped;
        if (!is_escaped && (quote ? *at == quote : strchr(quotes, *at) != NULL))
            quote = (char)(quote ? '\0' : *at);
        else if (!is_escaped || *at != '\n')
            writer_putc(word, *at);
    }
    return at;
}

static void add_words(struct list *list, const char *text, const char *quotes)
{
    for (const char *at = text; at && *at; at += *at != '\0') {
        struct writer word = {0};
        at = take_word(at, quotes, &word);
        if (word.size)
            list_add(list, "%.*s", (int)word.size, word.bytes);
        free(word.bytes);
    }
}

void list_add_words(struct list *list, const char *text)
{
    add_words(list, text, "'\"");
}

void list_add_make_words(struct list *list, const char *text)
{
    add_words(list, text, "");
}

struct listing {
    struct list *list;
    const char *directory;
};

static void add_entry(void *context, const char *name)
{
    const struct listing *listing = context;
    list_add(listing->list, "%s/%s", listing->directory, name);
}

void list_add_entries(struct list *list, const char *directory)
{
    directory_list(directory, add_entry, &(struct listing){list, directory});
}

void list_add_files(struct list *list, const char *directory, const char *extensions, int depth)
{
    struct list entries = {0};
    list_add_entries(&entries, directory);
    for (size_t i = 0; i < entries.count; i++) {
        const char *entry = entries.items[i], *dot = strrchr(path_base_name(entry), '.');
        struct file_info info = file_info(entry);
        if (info.kind == FILE_DIRECTORY && depth > 0)
            list_add_files(list, entry, extensions, depth - 1);
        else if (info.kind == FILE_REGULAR && dot && text_has_word(extensions, dot + 1))
            list_add(list, "%s", entry);
    }
    list_free(&entries);
}
