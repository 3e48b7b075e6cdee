#include "platform/worker.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include "platform/file.h"
#include "platform/posix/internal.h"
#include "platform/worker_self.h"

extern char **environ; /* NOLINT(readability-redundant-declaration): only glibc declares it */

struct worker {
    FILE *file;
    void *memory;
    size_t size;
    pid_t id; /* or 0 */
    bool is_debugged;
    int socket, status;
};

struct worker *worker_open(size_t memory_size, struct error *error)
{
    struct worker *worker = calloc(1, sizeof *worker);
    FILE *file = worker ? file_create_temporary() : NULL;
    void *memory = MAP_FAILED;
    if (file && ftruncate(fileno(file), (off_t)memory_size) == 0)
        memory = mmap(NULL, memory_size, PROT_READ | PROT_WRITE, MAP_SHARED, fileno(file), 0);
    if (memory != MAP_FAILED) {
        *worker = (struct worker){.file = file, .memory = memory, .size = memory_size};
        return worker;
    }
    error_set_errno(error, "cannot make a temporary file in %s", file_temporary_dir());
    if (file)
        fclose(file);
    free(worker);
    return NULL;
}

void worker_close(struct worker *worker)
{
    if (!worker)
        return;
    worker_stop(worker);
    munmap(worker->memory, worker->size);
    fclose(worker->file);
    free(worker);
}

void *worker_memory(const struct worker *worker)
{
    return worker->memory;
}

/* In a process group of its own, it is spared the Ctrl-C that is meant for us. */
static int spawn(struct worker *worker, const char *const *arguments, int socket, int memory)
{
    posix_spawn_file_actions_t actions;
    posix_spawnattr_t attributes;
    posix_spawn_file_actions_init(&actions);
    posix_spawnattr_init(&attributes);
    posix_spawn_file_actions_adddup2(&actions, socket, WORKER_SOCKET);
    posix_spawn_file_actions_adddup2(&actions, memory, WORKER_MEMORY);
    posix_spawn_file_actions_adddup2(&actions, STDERR_FILENO, STDOUT_FILENO);
    if (!worker->is_debugged) {
        posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
        posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);
    }
    int failure = posix_spawn(&worker->id, arguments[0], &actions, &attributes,
                              (char *const *)arguments, environ);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
    return failure;
}

/* A copy that is out of the way of the worker's own numbers, and that no other child inherits. */
static int move_up(int descriptor)
{
    int copy = fcntl(descriptor, F_DUPFD_CLOEXEC, WORKER_MEMORY + 1);
    descriptor_close(descriptor);
    return copy;
}

bool worker_start(struct worker *worker, const char *program, const char *debugger,
                  struct error *error)
{
    const char *direct[] = {program, NULL};
    const char *debugged[] = {"/bin/sh", "-c", "eval \"exec $1\" '\"$2\"'", "sh", debugger,
                              program,   NULL};
    int ends[2];
    worker_stop(worker);
    if (socketpair(AF_UNIX, SOCK_STREAM, 0, ends) != 0)
        return error_set_errno(error, "cannot start %s", program);
    int theirs = move_up(ends[1]), memory = move_up(dup(fileno(worker->file)));
    worker->socket = move_up(ends[0]);
    worker->is_debugged = debugger;
    errno = spawn(worker, debugger ? debugged : direct, theirs, memory);
    descriptor_close(theirs);
    descriptor_close(memory);
    if (!errno)
        return true;
    descriptor_close(worker->socket);
    worker->id = 0;
    return error_set_errno(error, "cannot start %s", program);
}

/* A process that has already closed its socket by exiting keeps its own status. A debugger must be
 * left to put the terminal back. */
void worker_stop(struct worker *worker)
{
    int status = 0;
    if (!worker->id)
        return;
    kill(worker->id, worker->is_debugged ? SIGTERM : SIGKILL);
    close(worker->socket);
    while (waitpid(worker->id, &status, 0) < 0 && errno == EINTR)
        continue;
    worker->status = WIFSIGNALED(status) ? -WTERMSIG(status) : WEXITSTATUS(status);
    worker->id = 0;
}

enum worker_event worker_await(struct worker *worker, uint64_t timeout)
{
    struct pollfd item = {worker->socket, POLLIN, 0};
    if (poll(&item, 1, (int)(timeout / DURATION_MS)) <= 0)
        return WORKER_BUSY;
    if (read(worker->socket, &(char){0}, 1) == 1)
        return WORKER_WAITS;
    worker_stop(worker);
    return WORKER_ENDED;
}

void worker_resume(struct worker *worker)
{
    send(worker->socket, "", 1, MSG_NOSIGNAL);
}

int worker_status(const struct worker *worker)
{
    return worker->status;
}
