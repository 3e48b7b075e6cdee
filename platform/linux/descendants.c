/* A program stays in our process group, so that it can read the terminal and gets Ctrl-C. Its
 * descendants are therefore found in /proc. */
#include <dirent.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <unistd.h>

#include "platform/posix/internal.h"

void descendants_adopt(void)
{
    prctl(PR_SET_CHILD_SUBREAPER, 1);
}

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

static bool is_descendant(const struct process_list *excluded, pid_t id)
{
    while (id > 1 && !process_list_has(excluded, id))
        if ((id = parent_of(id)) == getpid())
            return true;
    return false;
}

struct process_list descendants_list(const struct process_list *excluded)
{
    struct process_list list = {0};
    DIR *proc = opendir("/proc");
    if (!proc)
        return list;
    for (const struct dirent *entry; list.count < MAX_PROCESSES && (entry = readdir(proc));) {
        pid_t id = (pid_t)strtol(entry->d_name, NULL, 10);
        if (is_descendant(excluded, id) && kill(id, 0) == 0)
            list.ids[list.count++] = id;
    }
    closedir(proc);
    return list;
}
