/* SIGINT, SIGTERM and SIGHUP as a request to stop, for commands that have something to tidy. */
#ifndef PLATFORM_SIGNALS_H
#define PLATFORM_SIGNALS_H

/* Starts catching them. Returns a descriptor that polls readable once one has come, or -1. */
int signals_catch(void);

/* The signal that came since the last call, or 0. */
int signals_take(void);

#endif
