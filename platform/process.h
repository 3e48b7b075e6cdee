/* This process. */
#ifndef PLATFORM_PROCESS_H
#define PLATFORM_PROCESS_H

#include <stdbool.h>

/* For the start of main(). A closed pipe or a file size limit then fails the write instead of
 * killing the process, so that it can be reported. */
void process_prepare(void);

/* What main() was given, in UTF-8. */
char **process_arguments(int *argc, char **argv);

/* Whether it was started from the desktop, with a console that will close when it ends. */
bool process_has_own_console(void);

/* Whether `avr` and `sketch` exist for this system. */
extern const bool process_can_host_firmware;

/* Sets a variable of the environment that children inherit, or with NULL removes it. Sets errno if
 * it fails. The second makes a path absolute first. */
bool process_export(const char *variable, const char *value);
bool process_export_path(const char *variable, const char *path);

/* A path from the directory of this executable, for free(); or NULL. */
char *process_path_beside(const char *relative);

/* Gives way to another program, which gets its own path as argv[0]. Returns only if that fails. */
void process_become(char *program, char **argv);

/* Calls the function, and discards what it prints on standard output. */
void process_call_silently(void (*function)(void *context), void *context);

#endif
