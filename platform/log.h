/* Telling the user something, on standard error. Standard output is flushed first, so that when
 * both go to one file a message comes after what was printed, and not in the middle of it. */
#ifndef PLATFORM_LOG_H
#define PLATFORM_LOG_H

/* Prints "vfdemu: ", the text and a newline. Controls other than newlines are escaped, so it may
 * quote anything. */
__attribute__((format(printf, 1, 2))) void log_message(const char *format, ...);

/* Prints the prefix and a path for the user to copy, quoted if a shell would need that. */
void log_path(const char *prefix, const char *path);

#endif
