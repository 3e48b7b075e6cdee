#include "platform/process.h"

#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "platform/file.h"
#include "platform/internal.h"
#include "util/minmax.h"

/* ---- Signals ---- */

static bool is_ignored(int number)
{
    struct sigaction action;
    return sigaction(number, NULL, &action) == 0 && action.sa_handler == SIG_IGN;
}

/* The later ones are left alone if they are ignored, as SIGHUP is under nohup. */
int stop_signal(size_t index)
{
    enum { ALWAYS = 3 };
    static const int numbers[] = {SIGINT,  SIGTERM, SIGQUIT, SIGHUP,
                                  SIGALRM, SIGUSR1, SIGUSR2, SIGXCPU};
    for (size_t i = 0; i < COUNT(numbers); i++)
        if ((i < ALWAYS || !is_ignored(numbers[i])) && index-- == 0)
            return numbers[i];
    return 0;
}

void signal_set_blocked(int number, bool blocked)
{
    sigset_t set;
    sigemptyset(&set);
    sigaddset(&set, number);
    pthread_sigmask(blocked ? SIG_BLOCK : SIG_UNBLOCK, &set, NULL);
}

static void do_nothing(int number)
{
    (void)number;
}

/* Unlike SIG_IGN, an empty handler is not inherited by the programs that we start. */
static void survive(int number)
{
    sigaction(number, &(struct sigaction){.sa_handler = do_nothing, .sa_flags = SA_RESTART}, NULL);
    signal_set_blocked(number, false);
}

/* ---- The process ---- */

/* A closed standard descriptor would go to the next file that is opened, and messages with it.
 * /dev/null takes its number, opened in the wrong direction. */
void occupy_standard_streams(void)
{
    for (int descriptor = STDIN_FILENO; descriptor <= STDERR_FILENO; descriptor++)
        if (fcntl(descriptor, F_GETFD) < 0)
            open("/dev/null", descriptor == STDIN_FILENO ? O_WRONLY : O_RDONLY);
}

void process_prepare(void)
{
    survive(SIGPIPE);
    survive(SIGXFSZ);
    occupy_standard_streams();
}

char **process_arguments(int *argc, char **argv) /* NOLINT(readability-non-const-parameter) */
{
    (void)argc;
    return argv;
}

bool process_has_own_console(void)
{
    return false;
}

const bool process_can_host_firmware = true;

void process_become(char *program, char **argv)
{
    char *name = argv[0];
    argv[0] = program;
    execv(program, argv);
    argv[0] = name;
}

void process_call_silently(void (*function)(void *context), void *context)
{
    fflush(stdout);
    int saved = dup(STDOUT_FILENO), nowhere = open("/dev/null", O_WRONLY);
    dup2(nowhere, STDOUT_FILENO);
    function(context);
    fflush(stdout);
    dup2(saved, STDOUT_FILENO);
    close(saved);
    close(nowhere);
}

/* ---- Its directories ---- */

const char *file_temporary_dir(void)
{
    const char *dir = getenv("TMPDIR");
    return dir && *dir ? dir : "/tmp";
}

char *file_absolute_path(const char *path)
{
    if (path[0] == '/')
        return strdup(path);
    char *dir = realpath(".", NULL), *absolute = NULL;
    if (dir && asprintf(&absolute, "%s/%s", dir, path) < 0)
        absolute = NULL;
    free(dir);
    return absolute;
}
