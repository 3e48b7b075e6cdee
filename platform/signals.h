/* Signals, delivered through pipes so that poll() can wait for them. */
#ifndef PLATFORM_SIGNALS_H
#define PLATFORM_SIGNALS_H

/* For the start of main(). A closed pipe or a file size limit then fails the write instead of
 * killing the process, so that it can be reported. */
void signals_survive_failed_writes(void);

/* Starts catching SIGINT, SIGTERM and the other signals that are sent to end a process, as requests
 * to stop. Returns a descriptor that is readable once one has come, or -1. */
int signals_catch(void);

/* The next of those that has come, or 0. */
int signals_take(void);

/* Starts catching SIGCHLD. Returns a non-blocking descriptor with a byte for each, or -1. */
int signals_catch_child(void);

#endif
