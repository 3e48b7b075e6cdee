/* The shim's other half, for `run --as PATH`: calls that open or examine PATH get the emulator's
 * terminal instead. A failure on another path that looks like a serial port is told to the
 * emulator. Only realpath() allocates memory, since allocators open files too. */
#include <ctype.h>
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "platform/linux/shim_protocol.h"

/* Copied at the start, since a program may clear its environment. Empty if not set. */
static char terminal[SHIM_PATH_SIZE], port_link[PATH_MAX], alias[PATH_MAX];

/* ---- Paths ---- */

/* Appends to an absolute path, without doubled slashes, "." and "..". The root is "". */
static bool append_path(char result[PATH_MAX], const char *path)
{
    for (size_t size; *path; path += size + (path[size] == '/')) {
        size = strcspn(path, "/");
        size_t length = strlen(result);
        if (length + size + 2 > PATH_MAX)
            return false;
        if (size == 2 && strncmp(path, "..", size) == 0 && length > 0)
            *strrchr(result, '/') = '\0';
        else if (strncmp(path, "..", size) != 0)
            snprintf(result + length, PATH_MAX - length, "/%.*s", (int)size, path);
    }
    return true;
}

static const char *variable(const char *name)
{
    const char *value = getenv(name);
    return value ? value : "";
}

__attribute__((constructor)) static void read_environment(void)
{
    snprintf(terminal, sizeof terminal, "%s", variable(SHIM_TERMINAL_VARIABLE));
    snprintf(port_link, sizeof port_link, "%s", variable("VFDEMU_PORT"));
    if (!terminal[0] || !append_path(alias, variable(SHIM_AS_VARIABLE)))
        alias[0] = '\0';
}

static const char *last_name(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

static bool stat_parent(int dir, const char *path, struct stat *status)
{
    char parent[PATH_MAX];
    snprintf(parent, sizeof parent, "%.*s.", (int)(last_name(path) - path), path);
    return fstatat(dir, parent, status, 0) == 0;
}

static bool is_spelled_as_alias(int dir, const char *path)
{
    char absolute[PATH_MAX] = "", link[32] = "/proc/self/cwd";
    if (dir != AT_FDCWD)
        snprintf(link, sizeof link, "/proc/self/fd/%d", dir);
    if (path[0] != '/' && readlink(link, absolute, sizeof absolute - 1) == 1)
        absolute[0] = '\0';
    return append_path(absolute, path) && strcmp(absolute, alias) == 0;
}

/* The alias's directory need not exist: /dev/serial/by-id does only while an adapter is in. */
static bool is_alias(int dir, const char *path)
{
    struct stat ours, theirs;
    if (!alias[0] || !path || strcmp(last_name(path), last_name(alias)) != 0)
        return false;
    if (!stat_parent(AT_FDCWD, alias, &ours) || !stat_parent(dir, path, &theirs))
        return is_spelled_as_alias(dir, path);
    return ours.st_dev == theirs.st_dev && ours.st_ino == theirs.st_ino;
}

static void tell_emulator(const struct shim_request *request)
{
    struct stat status;
    if (stat(terminal, &status) == 0)
        shim_tell(&status, request);
}

/* Any request makes the emulator catch up. It has then seen the last client leave before the next
 * one opens the port, however soon that is. */
static const char *redirect(int dir, const char *path)
{
    static _Thread_local bool nested __attribute__((tls_model("initial-exec")));
    if (nested) /* what follows calls functions that are wrapped below */
        return path;
    int saved = errno;
    nested = true;
    if (is_alias(dir, path))
        path = terminal;
    if (path && terminal[0] && (strcmp(path, terminal) == 0 || strcmp(path, port_link) == 0))
        tell_emulator(&(struct shim_request){.verb = SHIM_GET_LINES});
    nested = false;
    errno = saved;
    return path;
}

static bool begins(const char *name, const char *prefix, int (*then)(int))
{
    size_t length = strlen(prefix);
    return strncmp(name, prefix, length) == 0 && then((unsigned char)name[length]) &&
           !strchr(name, '.');
}

/* Outside /dev, a name must end in a digit: a search of $PATH for ttyd is no attempt at a port. */
static bool looks_serial(const char *path)
{
    const char *name = last_name(path);
    if (strstr(path, "/serial/by-") || strstr(path, "/dev/cu.") || strstr(path, "/dev/tty."))
        return true;
    return (begins(name, "tty", isalpha) || begins(name, "serial", isdigit) ||
            begins(name, "rfcomm", isdigit) || begins(name, "COM", isdigit)) &&
           (strstr(path, "/dev/") || isdigit((unsigned char)name[strlen(name) - 1]));
}

/* EINVAL and ENODATA are what readlink() and getxattr() say of a path that exists. */
static void report_failure(const char *path)
{
    int saved = errno;
    if (!terminal[0] || !path || saved == EFAULT || saved == EINVAL || saved == ENODATA ||
        !looks_serial(path))
        return;
    struct shim_request request = {.verb = SHIM_OPEN_FAILED};
    snprintf(request.path, sizeof request.path, "%s", path);
    tell_emulator(&request);
    errno = saved;
}

/* ---- The C library's functions ---- */

/* Declares `next`, the definition that ours hides. It is looked up once. */
#define FIND_NEXT(type, name, parameters)                                                          \
    static void *_Atomic cached;                                                                   \
    if (!cached)                                                                                   \
        cached = dlsym(RTLD_NEXT, #name);                                                          \
    void *address = cached;                                                                        \
    type(*next) parameters; /* NOLINT(bugprone-macro-parentheses) */                               \
    memcpy(&next, &address, sizeof next)

/* Defines a function that passes its call on with `path` redirected. The label keeps the headers
 * from renaming it, as they rename open to open64. */
#define WRAP(type, failure, name, dir, parameters, ...)                                            \
    type shim_##name parameters __asm__(#name);                                                    \
    type shim_##name parameters                                                                    \
    {                                                                                              \
        FIND_NEXT(type, name, parameters);                                                         \
        path = redirect(dir, path);                                                                \
        type result = next(__VA_ARGS__);                                                           \
        if (result == (failure))                                                                   \
            report_failure(path);                                                                  \
        return result;                                                                             \
    }

/* Likewise for open() and its kin, whose mode is there only if the flags call for one. */
#define WRAP_OPEN(name, dir, parameters, ...)                                                      \
    int shim_##name parameters __asm__(#name);                                                     \
    int shim_##name parameters                                                                     \
    {                                                                                              \
        FIND_NEXT(int, name, parameters);                                                          \
        va_list rest;                                                                              \
        va_start(rest, flags);                                                                     \
        mode_t mode =                                                                              \
            flags & O_CREAT || (flags & O_TMPFILE) == O_TMPFILE ? va_arg(rest, mode_t) : 0;        \
        va_end(rest);                                                                              \
        path = redirect(dir, path);                                                                \
        int result = next(__VA_ARGS__, flags, mode);                                               \
        if (result < 0)                                                                            \
            report_failure(path);                                                                  \
        return result;                                                                             \
    }

#define WRAP_PATH(name, type) WRAP(int, -1, name, AT_FDCWD, (const char *path, type a), path, a)
#define WRAP_AT(name, type)                                                                        \
    WRAP(int, -1, name, dir, (int dir, const char *path, type a, int flags), dir, path, a, flags)

/* clang-format off */
WRAP_OPEN(open, AT_FDCWD, (const char *path, int flags, ...), path)
WRAP_OPEN(open64, AT_FDCWD, (const char *path, int flags, ...), path)
WRAP_OPEN(openat, dir, (int dir, const char *path, int flags, ...), dir, path)
WRAP_OPEN(openat64, dir, (int dir, const char *path, int flags, ...), dir, path)
WRAP_PATH(creat, mode_t)
WRAP_PATH(creat64, mode_t)
WRAP(FILE *, NULL, fopen, AT_FDCWD, (const char *path, const char *mode), path, mode)
WRAP(FILE *, NULL, fopen64, AT_FDCWD, (const char *path, const char *mode), path, mode)
WRAP(FILE *, NULL, freopen, AT_FDCWD, (const char *path, const char *mode, FILE *f), path, mode, f)
WRAP(FILE *, NULL, freopen64, AT_FDCWD, (const char *path, const char *mode, FILE *f), path, mode, f)

WRAP_PATH(access, int)
WRAP_PATH(eaccess, int)
WRAP_PATH(euidaccess, int)
WRAP_AT(faccessat, int)

WRAP_PATH(stat, void *)
WRAP_PATH(stat64, void *)
WRAP_PATH(lstat, void *)
WRAP_PATH(lstat64, void *)
WRAP_AT(fstatat, void *)
WRAP_AT(fstatat64, void *)
WRAP(int, -1, statx, dir, (int dir, const char *path, int flags, unsigned mask, void *out),
     dir, path, flags, mask, out)
WRAP(ssize_t, -1, getxattr, AT_FDCWD, (const char *path, const char *key, void *out, size_t size),
     path, key, out, size)
WRAP(ssize_t, -1, lgetxattr, AT_FDCWD, (const char *path, const char *key, void *out, size_t size),
     path, key, out, size)

WRAP(char *, NULL, canonicalize_file_name, AT_FDCWD, (const char *path), path)
WRAP(ssize_t, -1, readlink, AT_FDCWD, (const char *path, char *out, size_t size), path, out, size)
WRAP(ssize_t, -1, readlinkat, dir, (int dir, const char *path, char *out, size_t size),
     dir, path, out, size)

/* What programs call if they were built with _FORTIFY_SOURCE, */
WRAP_PATH(__open_2, int)
WRAP_PATH(__open64_2, int)
WRAP(int, -1, __openat_2, dir, (int dir, const char *path, int flags), dir, path, flags)
WRAP(int, -1, __openat64_2, dir, (int dir, const char *path, int flags), dir, path, flags)
WRAP(char *, NULL, __realpath_chk, AT_FDCWD, (const char *path, char *out, size_t size),
     path, out, size)
WRAP(ssize_t, -1, __readlink_chk, AT_FDCWD, (const char *path, char *out, size_t size, size_t room),
     path, out, size, room)
WRAP(ssize_t, -1, __readlinkat_chk, dir,
     (int dir, const char *path, char *out, size_t size, size_t room), dir, path, out, size, room)

/* for 32 bits with 64-bit time, */
#if __SIZEOF_LONG__ == 4
WRAP_PATH(__stat64_time64, void *)
WRAP_PATH(__lstat64_time64, void *)
WRAP_AT(__fstatat64_time64, void *)
#endif

/* or against a glibc older than 2.33. */
WRAP(int, -1, __xstat, AT_FDCWD, (int version, const char *path, void *out), version, path, out)
WRAP(int, -1, __xstat64, AT_FDCWD, (int version, const char *path, void *out), version, path, out)
WRAP(int, -1, __lxstat, AT_FDCWD, (int version, const char *path, void *out), version, path, out)
WRAP(int, -1, __lxstat64, AT_FDCWD, (int version, const char *path, void *out), version, path, out)
WRAP(int, -1, __fxstatat, dir, (int version, int dir, const char *path, void *out, int flags),
     version, dir, path, out, flags)
WRAP(int, -1, __fxstatat64, dir, (int version, int dir, const char *path, void *out, int flags),
     version, dir, path, out, flags)

/* libuv, and so Node, calls statx by its number. No system call has more than six arguments. */
long shim_syscall(long number, long a, const char *path, long c, long d, long e, long f)
    __asm__("syscall");
char *shim_realpath(const char *path, char *out) __asm__("realpath");
/* clang-format on */

/* Before glibc 2.36, dlsym() finds the oldest realpath(), which cannot allocate its result. */
char *shim_realpath(const char *path, char *out)
{
    FIND_NEXT(char *, realpath, (const char *, char *));
    char own[PATH_MAX];
    path = redirect(AT_FDCWD, path);
    if (next(path, out ? out : own))
        return out ? out : strdup(own);
    report_failure(path);
    return NULL;
}

long shim_syscall(long number, long a, const char *path, long c, long d, long e, long f)
{
    FIND_NEXT(long, syscall, (long, ...));
    bool has_path = number == SYS_statx || number == SYS_openat || number == SYS_faccessat;
    long result = next(number, a, has_path ? redirect((int)a, path) : path, c, d, e, f);
    if (has_path && result < 0)
        report_failure(path);
    return result;
}
