/* Between the preloaded shim and the emulator: a connection for each request, and an int32_t in
 * answer. All that the client wrote before it asked is queued before the request is looked at. */
#ifndef PLATFORM_LINUX_SHIM_PROTOCOL_H
#define PLATFORM_LINUX_SHIM_PROTOCOL_H

#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>

/* Lines are TIOCM_ bits. A shim may be older than its emulator: add to the end only. */
enum shim_verb {
    SHIM_GET_LINES,
    SHIM_SET_LINES,
    SHIM_RAISE_LINES,
    SHIM_DROP_LINES,
    SHIM_AWAIT_CHANGE, /* of any of the given lines */
    SHIM_COUNT_UNSENT,
    SHIM_IS_DRAINED,
    SHIM_DRAIN,
    SHIM_SET_FRAMING, /* termios's CSIZE and PARENB, which a pseudo-terminal does not keep */
    SHIM_GET_FRAMING,
    SHIM_BREAK,
    SHIM_OPEN_FAILED /* a serial port's path follows the request */
};

enum { SHIM_PATH_SIZE = 256 };

/* The environment variables that hold the emulator's terminal, and the path given to --as. */
#define SHIM_TERMINAL_VARIABLE "VFDEMU_TERMINAL"
#define SHIM_AS_VARIABLE "VFDEMU_AS"

struct shim_request {
    int32_t verb, lines;
    char path[SHIM_PATH_SIZE]; /* may be left out */
};

/* The socket is named after the terminal, so the shim needs no settings and serves any number of
 * emulators. The name is in Linux's abstract space, where nothing is left behind. */
static inline socklen_t shim_address(const struct stat *terminal, struct sockaddr_un *address)
{
    *address = (struct sockaddr_un){.sun_family = AF_UNIX};
    int length = snprintf(address->sun_path + 1, sizeof address->sun_path - 1, "vfdemu/%jx/%jx",
                          (uintmax_t)terminal->st_dev, (uintmax_t)terminal->st_rdev);
    return (socklen_t)(offsetof(struct sockaddr_un, sun_path) + 1 + (size_t)length);
}

/* Such a name has no permissions, so each side checks who the other is. */
static inline uid_t shim_peer_uid(int connection)
{
    struct ucred peer = {.uid = (uid_t)-1};
    socklen_t size = sizeof peer;
    getsockopt(connection, SOL_SOCKET, SO_PEERCRED, &peer, &size);
    return peer.uid;
}

/* Within the shim: sends a request to the emulator behind this terminal, if there is one. */
__attribute__((visibility("hidden"))) void shim_tell(const struct stat *terminal,
                                                     const struct shim_request *request);

#endif
