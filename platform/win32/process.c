#include "platform/process.h"

#include <errno.h>
#include <fcntl.h>
#include <io.h>
#include <stdlib.h>
#include <uv.h>

#include <shellapi.h> /* after windows.h, which uv.h includes */

#include "platform/file.h"
#include "platform/win32/internal.h"
#include "util/minmax.h"

const bool process_can_host_firmware = false;

char *utf8_from_wide(const wchar_t *wide)
{
    int size = WideCharToMultiByte(CP_UTF8, 0, wide, -1, NULL, 0, NULL, NULL);
    char *text = size > 0 ? malloc((size_t)size) : NULL;
    if (text)
        WideCharToMultiByte(CP_UTF8, 0, wide, -1, text, size, NULL, NULL);
    return text;
}

bool wide_from_utf8(const char *text, wchar_t wide[PATH_SIZE])
{
    return MultiByteToWideChar(CP_UTF8, 0, text, -1, wide, PATH_SIZE) > 0;
}

/* On Windows, libuv's codes are numbers of its own. */
int errno_from_uv(int code)
{
#define CODE(name)                                                                                 \
    {                                                                                              \
        UV_##name, name                                                                            \
    }
    static const struct {
        int uv, c;
    } codes[] = {CODE(EACCES), CODE(EADDRINUSE), CODE(EAGAIN),       CODE(EBADF),  CODE(EBUSY),
                 CODE(EEXIST), CODE(EINVAL),     CODE(ECONNREFUSED), CODE(EISDIR), CODE(EMFILE),
                 CODE(ENOENT), CODE(ENOMEM),     CODE(ENAMETOOLONG), CODE(ENOSPC), CODE(ENOTDIR),
                 CODE(EPERM),  CODE(EPIPE),      CODE(EROFS),        CODE(EXDEV)};
    for (size_t i = 0; i < COUNT(codes); i++)
        if (codes[i].uv == code)
            return codes[i].c;
    return EIO;
}

/* ---- Signals ---- */

/* libuv makes these of Ctrl-C, Ctrl-Break and the closing of the console. */
int stop_signal(size_t index)
{
    static const int numbers[] = {SIGINT, SIGBREAK, SIGHUP};
    return index < COUNT(numbers) ? numbers[index] : 0;
}

void signal_set_blocked(int number, bool blocked)
{
    (void)number, (void)blocked;
}

/* ---- The process ---- */

/* A closed standard stream keeps its number here, so no other file can take it. */
void occupy_standard_streams(void)
{
}

/* The console's settings outlive us, and belong to the shell. */
static UINT code_page_before;
static DWORD mode_before;

static void restore_console(void)
{
    fflush(stdout);
    SetConsoleOutputCP(code_page_before);
    SetConsoleMode(GetStdHandle(STD_OUTPUT_HANDLE), mode_before);
}

static void prepare_console(void)
{
    HANDLE output = GetStdHandle(STD_OUTPUT_HANDLE);
    code_page_before = GetConsoleOutputCP();
    SetConsoleOutputCP(CP_UTF8);
    if (GetConsoleMode(output, &mode_before))
        SetConsoleMode(output, mode_before | ENABLE_VIRTUAL_TERMINAL_PROCESSING);
    atexit(restore_console);
}

void process_prepare(void)
{
    for (int stream = STANDARD_INPUT; stream <= STANDARD_ERROR; stream++)
        _setmode(stream, _O_BINARY);
    prepare_console();
}

/* main() is given them in the user's code page, which lacks most letters. */
char **process_arguments(int *argc, char **argv)
{
    int count = 0;
    wchar_t **wide = CommandLineToArgvW(GetCommandLineW(), &count);
    char **words = wide ? calloc((size_t)count + 1, sizeof *words) : NULL;
    if (words)
        for (*argc = 0; *argc < count && (words[*argc] = utf8_from_wide(wide[*argc]));)
            ++*argc;
    LocalFree(wide);
    return words ? words : argv;
}

/* A shell would share the console with us. */
bool process_has_own_console(void)
{
    DWORD ids[2];
    return GetConsoleProcessList(ids, COUNT(ids)) == 1 && file_is_terminal(STANDARD_INPUT) &&
           file_is_terminal(STANDARD_ERROR);
}

void process_become(char *program, char **argv)
{
    (void)program, (void)argv;
}

/* ---- Its directories ---- */

const char *file_temporary_dir(void)
{
    static char dir[PATH_SIZE];
    bool found = uv_os_getenv("TMPDIR", dir, &(size_t){sizeof dir}) == 0 && *dir;
    return found || uv_os_tmpdir(dir, &(size_t){sizeof dir}) == 0 ? dir : ".";
}

char *file_absolute_path(const char *path)
{
    wchar_t given[PATH_SIZE], absolute[PATH_SIZE];
    return wide_from_utf8(path, given) && _wfullpath(absolute, given, PATH_SIZE)
               ? utf8_from_wide(absolute)
               : NULL;
}
