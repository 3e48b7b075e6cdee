/* Our side of the shim: having programs load it, and answering its calls about a pseudo-terminal.
 */
#ifndef PLATFORM_SHIM_SERVER_H
#define PLATFORM_SHIM_SERVER_H

#include "platform/pollset.h"
#include "platform/shim_protocol.h"

struct shim_server;

enum { SHIM_NOT_YET = -1 };

/* Returns the answer, or SHIM_NOT_YET to be called again on the next turn. `lines_then` is what
 * shim_server_receive() was given when the request came. */
typedef int shim_handler(void *context, const struct shim_request *request, int lines_then);

struct shim_server *shim_server_open(const char *terminal, struct error *error);
void shim_server_close(struct shim_server *server);
void shim_server_watch(const struct shim_server *server, struct pollset *pollset);

/* Read the pseudo-terminal between these two, so that a request cannot overtake earlier bytes. */
void shim_server_receive(struct shim_server *server, int lines);
void shim_server_answer(struct shim_server *server, shim_handler *handler, void *context);

/* The shim's absolute path, for free(), or NULL if it is missing. */
char *shim_find(void);

/* Adds it to LD_PRELOAD in our environment, after whatever the user preloads. */
bool shim_preload(const char *shim);

#endif
