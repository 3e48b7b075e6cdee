/* The paths and lists of words of which a build is made. If memory runs out, the program ends. */
#ifndef FRONTENDS_SKETCH_LIST_H
#define FRONTENDS_SKETCH_LIST_H

#include "util/writer.h"

struct path {
    char text[4096];
};

__attribute__((format(printf, 1, 2))) struct path path_of(const char *format, ...);
struct path path_parent(const char *path);

/* Absolute, with symbolic links followed; or empty, with errno set. */
struct path path_resolved(const char *path);
bool path_is_within(const char *path, const char *directory);

/* The whole of a file, for free(). It is empty if the file cannot be read. */
char *text_of_file(const char *path);

/* What writer_take() gives, but never NULL. */
char *text_of_writer(struct writer *writer);

/* Whether the text has this as a whole word of C. */
bool text_has_word(const char *text, const char *word);

/* All zeros is an empty list. It owns its items, which end in NULL once there are any. */
struct list {
    char **items;
    size_t count;
};

__attribute__((format(printf, 2, 3))) void list_add(struct list *list, const char *format, ...);
void list_add_all(struct list *list, const struct list *others);
bool list_has(const struct list *list, const char *item);
void list_free(struct list *list);

/* Splits at white space, and follows quotes and backslashes as a shell does. Accepts NULL. The
 * second knows only backslashes, as make does. */
void list_add_words(struct list *list, const char *text);
void list_add_make_words(struct list *list, const char *text);

/* The paths of a directory's entries, in order; and of its files whose extension is one of these
 * words, such as "c cpp", down to `depth` levels of subdirectories. */
void list_add_entries(struct list *list, const char *directory);
void list_add_files(struct list *list, const char *directory, const char *extensions, int depth);

#endif
