#include "platform/tool.h"

#include <errno.h>
#include <fcntl.h>
#include <spawn.h>
#include <stdlib.h>
#include <sys/file.h>
#include <sys/wait.h>
#include <unistd.h>

#include "platform/posix/internal.h"

extern char **environ; /* NOLINT(readability-redundant-declaration): only glibc declares it */

/* The first of two variables with one name is the one that counts. */
static char **plain_environment(void)
{
    size_t count = 0;
    while (environ[count])
        count++;
    char **variables = calloc(count + 2, sizeof *variables);
    for (size_t i = 0; variables && i <= count; i++)
        variables[i] = i ? environ[i - 1] : "LC_ALL=C";
    return variables;
}

static int spawn(pid_t *id, const char *const *arguments, const int pipe_ends[2])
{
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    posix_spawn_file_actions_adddup2(&actions, pipe_ends[1], STDOUT_FILENO);
    posix_spawn_file_actions_adddup2(&actions, pipe_ends[1], STDERR_FILENO);
    posix_spawn_file_actions_addclose(&actions, pipe_ends[0]);
    posix_spawn_file_actions_addclose(&actions, pipe_ends[1]);
    char **variables = plain_environment();
    int failure = posix_spawnp(id, arguments[0], &actions, NULL, (char *const *)arguments,
                               variables ? variables : environ);
    free(variables);
    posix_spawn_file_actions_destroy(&actions);
    return failure;
}

int tool_run(const char *const *arguments, struct writer *output)
{
    int ends[2], status = 0;
    pid_t id = 0;
    char block[BUFSIZ];
    if (pipe(ends) != 0)
        return -1;
    int failure = spawn(&id, arguments, ends);
    close(ends[1]);
    for (ssize_t count; (count = read(ends[0], block, sizeof block)) != 0;)
        if (count > 0)
            writer_put(output, block, (size_t)count);
        else if (errno != EINTR)
            break;
    close(ends[0]);
    while (!failure && waitpid(id, &status, 0) < 0 && errno == EINTR)
        continue;
    errno = failure;
    return failure ? -1 : WIFSIGNALED(status) ? 128 + WTERMSIG(status) : WEXITSTATUS(status);
}

FILE *tool_lock(const char *path)
{
    FILE *file = fs_stream(fs_open(path, O_WRONLY | O_CREAT), "wb");
    while (file && flock(fileno(file), LOCK_EX) != 0 && errno == EINTR)
        continue;
    if (file && ftruncate(fileno(file), 0) != 0) {
        fclose(file);
        return NULL;
    }
    return file;
}
