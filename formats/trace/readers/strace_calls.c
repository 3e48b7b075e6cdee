#include "formats/trace/readers/strace_calls.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "util/minmax.h"

/* ---- Lines ---- */

static uint64_t scan_pid(const char **at)
{
    const char *p = *at;
    uint64_t pid;
    bool bracketed = scan_text(&p, "[pid");
    scan_blanks(&p);
    if (!scan_number(&p, 10, &pid))
        return 0;
    if (*p == '<') /* the name that -Y adds */
        p += strcspn(p, ">\n");
    scan_char(&p, '>');
    if (bracketed ? !scan_char(&p, ']') : *p != ' ' && *p != '\t')
        return 0;
    *at = p;
    return pid;
}

static enum strace_stamp scan_stamp(const char **at, int64_t *time)
{
    static const int64_t year = (int64_t)VFD_SECOND * 3600 * 24 * 365;
    if (scan_clock(at, time))
        return STAMP_CLOCK;
    if (digit_value(**at) >= 10 || !scan_decimal(at, VFD_SECOND, time))
        return STAMP_NONE;
    return *time > year ? STAMP_CLOCK : STAMP_RELATIVE;
}

/* "(+ 0.000312)", "[ 1]" and "[00007f8d3594538f]". */
static void skip_extras(const char **at)
{
    for (scan_blanks(at); **at == '[' || strncmp(*at, "(+", 2) == 0; scan_blanks(at)) {
        *at += strcspn(*at, "])\n");
        *at += !at_line_end(*at);
    }
}

struct strace_line strace_line_at(const char *at)
{
    struct strace_line line = {.pid = scan_pid(&at)};
    scan_blanks(&at);
    line.stamp = scan_stamp(&at, &line.time);
    skip_extras(&at);
    line.exited = scan_text(&at, "+++");
    line.resumed = scan_text(&at, "<...") || *at == ')';
    if (!scan_name(&at, &line.call) || !scan_char(&at, '('))
        line.call.length = 0;
    line.rest = at;
    return line;
}

static struct excerpt scan_escaped(const char **at, const char *enders)
{
    char text[sizeof(struct excerpt)];
    size_t length = 0;
    while (!at_line_end(*at) && !strchr(enders, **at)) {
        uint8_t byte = scan_string_byte(at);
        if (length < sizeof text)
            text[length++] = (char)byte;
    }
    return span_excerpt((struct span){text, length});
}

/* A descriptor, with the path that -y adds to it or else "". */
static bool scan_descriptor(const char **at, uint64_t *descriptor, struct excerpt *path)
{
    *path->text = '\0';
    if (!scan_number(at, 10, descriptor))
        return false;
    if (scan_char(at, '<'))
        *path = scan_escaped(at, "<>");
    return true;
}

/* The first string in the rest of the line; "" if there is none. */
static struct excerpt first_string(const char *at)
{
    at += strcspn(at, "\"\n");
    scan_char(&at, '"');
    return scan_escaped(&at, "\"");
}

bool strace_scan_result(const char **at, int64_t *result)
{
    const char *p = *at;
    uint64_t number;
    if (!scan_char(&p, ')') || !scan_blanks(&p) || !scan_char(&p, '='))
        return false;
    scan_blanks(&p);
    *result = scan_number(&p, 10, &number) && number <= INT64_MAX ? (int64_t)number : -1;
    *at = p;
    return true;
}

bool strace_find_result(const char *at, int64_t *result)
{
    bool found = false;
    while (!at_line_end(at += strcspn(at, ")\n"))) {
        if (strace_scan_result(&at, result))
            found = true;
        else
            at++;
    }
    return found;
}

/* ---- Descriptors ---- */

enum { STANDARD_DESCRIPTORS = 3 };

/* A terminal counts only if the program opened it, and was not simply started on it. */
static bool is_port_path(const char *path, bool opened)
{
    static const char *const ports[] = {"/dev/serial", "/dev/spidev", "/dev/rfcomm", "/dev/cu."};
    for (size_t i = 0; i < COUNT(ports); i++)
        if (scan_text(&path, ports[i]))
            return true;
    if (scan_text(&path, "/dev/tty"))
        return *path && digit_value(*path) >= 10;
    return opened && scan_text(&path, "/dev/pts/");
}

static bool is_own_terminal(const struct traced_file *file)
{
    return strcmp(file->name.text, "/dev/tty") == 0 || strcmp(file->name.text, "/dev/ptmx") == 0;
}

static const struct traced_file *look_up(const struct strace_files *files, uint64_t pid,
                                         uint64_t descriptor)
{
    const struct traced_file *shared = NULL;
    for (const struct traced_file *file = files->files; file < files->files + files->count;
         file++) {
        if (file->descriptor == descriptor && file->pid == pid)
            return file;
        if (file->descriptor == descriptor && (!shared || file->is_port || !shared->is_port))
            shared = file;
    }
    return shared;
}

struct traced_file strace_file_of(const struct strace_files *files, const struct strace_line *line)
{
    const char *at = line->rest;
    struct traced_file file = {0};
    scan_descriptor(&at, &file.descriptor, &file.name);
    const struct traced_file *known = look_up(files, line->pid, file.descriptor);
    bool is_own = file.descriptor >= STANDARD_DESCRIPTORS;
    if (*file.name.text) {
        file.is_port = is_port_path(file.name.text, is_own) ||
                       (known && known->is_port && *file.name.text == '/');
    } else if (known) {
        file.name = known->name;
        file.is_port = known->is_port;
    } else {
        snprintf(file.name.text, sizeof file.name.text, "fd %" PRIu64, file.descriptor);
        file.is_port = file.is_guess = is_own && !files->shows_opens;
    }
    file.pid = line->pid;
    return file;
}

static void drop(struct traced_file *list, size_t *count, size_t index)
{
    memmove(&list[index], &list[index + 1], (--*count - index) * sizeof *list);
}

static void forget(struct strace_files *files, uint64_t pid, uint64_t descriptor)
{
    for (size_t i = files->count; i-- > 0;)
        if (files->files[i].pid == pid && files->files[i].descriptor == descriptor)
            drop(files->files, &files->count, i);
}

/* A file with no name is not kept, but it still replaces whatever had its descriptor. When the
 * table is full, the oldest file that is not a port is dropped. */
static void enter(struct strace_files *files, struct traced_file file)
{
    forget(files, file.pid, file.descriptor);
    if (!*file.name.text)
        return;
    if (files->count == STRACE_MAX_FILES) {
        size_t oldest = 0;
        while (oldest < STRACE_MAX_FILES - 1 && files->files[oldest].is_port)
            oldest++;
        drop(files->files, &files->count, oldest);
    }
    files->files[files->count++] = file;
}

static void await_descriptor(struct strace_files *files, struct traced_file file, const char *rest)
{
    int64_t result;
    if (!strace_find_result(rest, &result)) {
        if (files->unfinished_count == STRACE_MAX_UNFINISHED)
            drop(files->unfinished, &files->unfinished_count, 0);
        files->unfinished[files->unfinished_count++] = file;
    } else if (result >= 0) {
        file.descriptor = (uint64_t)result;
        enter(files, file);
    }
}

static void resume(struct strace_files *files, const struct strace_line *line)
{
    for (size_t i = 0; i < files->unfinished_count; i++) {
        struct traced_file file = files->unfinished[i];
        if (file.pid == line->pid || !file.pid || !line->pid) {
            drop(files->unfinished, &files->unfinished_count, i);
            await_descriptor(files, file, line->rest);
            return;
        }
    }
}

static struct traced_file opened_file(const struct strace_line *line, struct span arguments)
{
    struct traced_file file = {.pid = line->pid};
    if (span_has(arguments, "O_RDONLY"))
        return file;
    file.name = first_string(line->rest);
    file.is_port = is_port_path(file.name.text, true) ||
                   (span_has(arguments, "O_NOCTTY") && !span_has(arguments, "O_CREAT") &&
                    !is_own_terminal(&file));
    return file;
}

void strace_files_follow(struct strace_files *files, const struct strace_line *line)
{
    static const char *const opens[] = {"open", "openat", "openat2", "creat", NULL};
    static const char *const copies[] = {"dup", "dup2", "dup3", NULL};
    static const char *const others[] = {"socket",   "accept",       "accept4",
                                         "eventfd2", "memfd_create", NULL};
    struct span arguments = span_between(line->rest, line_end(line->rest));
    int64_t result;
    if (line->resumed) {
        resume(files, line);
    } else if (line->exited) {
        for (uint64_t descriptor = 0; descriptor < STANDARD_DESCRIPTORS; descriptor++)
            forget(files, line->pid, descriptor);
    } else if (span_is_among(line->call, opens)) {
        files->shows_opens = true;
        await_descriptor(files, opened_file(line, arguments), line->rest);
    } else if (span_is_among(line->call, copies) ||
               (span_has(line->call, "fcntl") && span_has(arguments, "F_DUPFD"))) {
        await_descriptor(files, strace_file_of(files, line), line->rest);
    } else if (span_is_among(line->call, others)) {
        await_descriptor(files, (struct traced_file){.pid = line->pid}, line->rest);
    } else if (span_is(line->call, "close")) {
        forget(files, line->pid, strace_file_of(files, line).descriptor);
    } else if (span_is(line->call, "ioctl") && span_has(arguments, "TCSETS") &&
               strace_find_result(line->rest, &result) && result == 0) {
        struct traced_file file = strace_file_of(files, line);
        file.is_port |= file.descriptor >= STANDARD_DESCRIPTORS && !is_own_terminal(&file);
        enter(files, file);
    }
}
