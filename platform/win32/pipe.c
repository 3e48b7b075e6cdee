/* Where other systems have a socket in the file system, Windows has a named pipe. Its name is the
 * last part of the path. */
#include <errno.h>
#include <uv.h>

#include <aclapi.h> /* these two after windows.h, which uv.h includes */
#include <sddl.h>

#include "platform/file.h"
#include "platform/win32/internal.h"
#include "util/path.h"

/* A pipe's next client never finds it free, so it is left to wait and not refused. */
bool peer_has_finished(const uv_stream_t *stream)
{
    if (stream->type != UV_TCP)
        return true;
    WSAPOLLFD item = {.fd = ((const uv_tcp_t *)stream)->socket, .events = POLLRDNORM};
    return WSAPoll(&item, 1, 0) > 0 && item.revents & (POLLHUP | POLLERR);
}

bool peer_has_gone(const uv_stream_t *stream)
{
    return !PeekNamedPipe(((const uv_pipe_t *)stream)->handle, NULL, 0, NULL, NULL, NULL);
}

bool local_socket_name(const char *option, const char *path, char name[LOCAL_NAME_SIZE],
                       struct error *error)
{
    const char *last = path_base_name(path);
    return (*last && snprintf(name, LOCAL_NAME_SIZE, "\\\\.\\pipe\\%s", last) < LOCAL_NAME_SIZE) ||
           error_set(error, "%s %s: give a short name for the pipe, such as vfd", option, path);
}

/* In Windows's notation for security: nobody over the network, and otherwise this user alone. */
static bool describe_owner_only(char *text, size_t size)
{
    union {
        TOKEN_USER token;
        char room[sizeof(TOKEN_USER) + SECURITY_MAX_SID_SIZE];
    } user;
    HANDLE token = NULL;
    char *id = NULL;
    bool known = OpenProcessToken(GetCurrentProcess(), TOKEN_QUERY, &token) &&
                 GetTokenInformation(token, TokenUser, &user, sizeof user, &(DWORD){0}) &&
                 ConvertSidToStringSidA(user.token.User.Sid, &id);
    if (known)
        snprintf(text, size, "D:P(D;;GA;;;NU)(A;;GA;;;%s)", id);
    LocalFree(id);
    CloseHandle(token);
    return known;
}

/* By default everybody may read a pipe. All of its instances share what is set on the first. */
static bool keep_for_owner(const uv_pipe_t *pipe)
{
    char text[256];
    PSECURITY_DESCRIPTOR descriptor = NULL;
    bool kept = describe_owner_only(text, sizeof text) &&
                ConvertStringSecurityDescriptorToSecurityDescriptorA(text, SDDL_REVISION_1,
                                                                     &descriptor, NULL) &&
                SetKernelObjectSecurity(pipe->handle, DACL_SECURITY_INFORMATION, descriptor);
    LocalFree(descriptor);
    return kept;
}

/* Windows itself would refuse a second server, but Wine lets it share the name. */
static bool pipe_exists(const char *name)
{
    wchar_t wide[PATH_SIZE];
    return wide_from_utf8(name, wide) &&
           (WaitNamedPipeW(wide, 1) || GetLastError() == ERROR_SEM_TIMEOUT);
}

bool local_socket_bind(uv_stream_t *pipe, const char *option, const char *path,
                       struct file_info *made, struct error *error)
{
    char name[LOCAL_NAME_SIZE];
    *made = (struct file_info){.kind = FILE_MISSING};
    if (!local_socket_name(option, path, name, error))
        return false;
    if (succeeded(pipe_exists(name) ? UV_EADDRINUSE : uv_pipe_bind((uv_pipe_t *)pipe, name)))
        return keep_for_owner((uv_pipe_t *)pipe) ||
               error_set(error, "%s %s: cannot keep other users out of the pipe", option, path);
    if (errno == EADDRINUSE)
        return error_set(error, "%s %s: the pipe %s is in use by another program; name a new one",
                         option, path, name);
    return error_set_errno(error, "%s %s: cannot make the pipe %s", option, path, name);
}
