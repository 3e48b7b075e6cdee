/* The program stays in our process group, so that it can read the terminal and gets Ctrl-C. Its
 * descendants are therefore found in /proc. Orphans among them become our children. */
#include "platform/child.h"

#include <dirent.h>
#include <errno.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "platform/signals.h"

#define SIGNAL_DELAY (500 * DURATION_MS)
#define KILL_DELAY (3 * DURATION_SECOND)

/* ---- Descendants ---- */

/* 0 if the process has gone. */
static pid_t parent_of(pid_t id)
{
    char path[32], text[128] = "";
    snprintf(path, sizeof path, "/proc/%d/stat", (int)id);
    FILE *file = fopen(path, "re");
    if (!file)
        return 0;
    text[fread(text, 1, sizeof text - 1, file)] = '\0';
    fclose(file);
    const char *rest = strrchr(text, ')'); /* "ID (NAME) STATE PARENT ..." */
    return rest && strlen(rest) > strlen(") S ") ? (pid_t)strtol(rest + strlen(") S "), NULL, 10)
                                                 : 0;
}

static bool contains(const struct process_list *list, pid_t id)
{
    for (size_t i = 0; i < list->count; i++)
        if (list->ids[i] == id)
            return true;
    return false;
}

static bool is_descendant(const struct child *child, pid_t id)
{
    while (id > 1 && !contains(&child->inherited, id))
        if ((id = parent_of(id)) == getpid())
            return true;
    return false;
}

/* Those that we may signal. All are listed before any is signalled, which spares the commands that
 * a program then runs to clean up. */
static struct process_list list_descendants(const struct child *child)
{
    struct process_list list = {0};
    DIR *proc = opendir("/proc");
    if (!proc)
        return list;
    for (const struct dirent *entry; list.count < MAX_PROCESSES && (entry = readdir(proc));) {
        pid_t id = (pid_t)strtol(entry->d_name, NULL, 10);
        if (is_descendant(child, id) && kill(id, 0) == 0)
            list.ids[list.count++] = id;
    }
    closedir(proc);
    return list;
}

/* A suspended process takes its signal only once it continues. */
static void signal_all(const struct child *child, int number)
{
    struct process_list list = list_descendants(child);
    if (!child->exited && !contains(&list, child->id))
        kill(child->id, number);
    for (size_t i = 0; i < list.count; i++) {
        kill(list.ids[i], number);
        kill(list.ids[i], SIGCONT);
    }
}

/* ---- The program ---- */

bool child_start(struct child *child, char *const *arguments, struct error *error)
{
    pid_t id;
    child->sigchld = signals_catch_child();
    child->inherited = list_descendants(child);
    prctl(PR_SET_CHILD_SUBREAPER, 1);
    if (child->sigchld < 0 ||
        (errno = posix_spawnp(&id, arguments[0], NULL, NULL, arguments, environ)) != 0)
        return error_set_errno(error, "cannot start %s", arguments[0]);
    child->id = id;
    child->running = true;
    child->signal_due = DURATION_NEVER;
    return true;
}

void child_kill(struct child *child)
{
    if (child->running)
        signal_all(child, SIGKILL);
    child->running = false;
}

static void reap(struct child *child)
{
    int status;
    for (pid_t id; (id = waitpid(-1, &status, WNOHANG)) > 0;) {
        if (id != child->id || child->exited)
            continue;
        child->exited = true;
        child->status = WIFSIGNALED(status) ? 128 + WTERMSIG(status) : WEXITSTATUS(status);
    }
    child->running = !child->exited || (child->next_signal && list_descendants(child).count > 0);
}

void child_stop(struct child *child, int signal_number, uint64_t now)
{
    if (!child->id || child->next_signal)
        return;
    child->next_signal = signal_number;
    child->signal_due = now + SIGNAL_DELAY;
    reap(child);
}

void child_watch(const struct child *child, struct pollset *pollset)
{
    if (child->id)
        pollset_add(pollset, child->sigchld, POLLIN);
    if (child->running)
        pollset_until(pollset, child->signal_due);
}

void child_serve(struct child *child, uint64_t now)
{
    char bytes[16];
    if (child->id && (read(child->sigchld, bytes, sizeof bytes) > 0 || now >= child->signal_due))
        reap(child);
    if (!child->running || now < child->signal_due)
        return;
    /* What a shell leaves in the background ignores SIGINT and SIGQUIT. */
    signal_all(child,
               child->exited && child->next_signal != SIGKILL ? SIGTERM : child->next_signal);
    child->signalled |= !child->exited;
    child->next_signal = SIGKILL;
    child->signal_due = now + KILL_DELAY;
}
