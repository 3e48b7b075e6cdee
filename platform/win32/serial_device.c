#include "platform/serial_device.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <windows.h>

#include "platform/win32/internal.h"

enum { DRIVER_BUFFER_SIZE = 65536, WRITE_TIMEOUT_MS = 10, MARK = 0xFF, MARK_SIZE = 3 };

struct serial_device {
    struct loop *loop;
    HANDLE port;
    bool is_unplugged;
    int rts; /* as last set, or -1 */
};

/* ---- Opening ---- */

/* Raw 8N1 with no flow control. These timeouts make a read return at once with what there is. */
static bool configure(HANDLE port, uint32_t baud)
{
    DCB settings = {.DCBlength = sizeof settings,
                    .BaudRate = baud,
                    .fBinary = TRUE,
                    .fDtrControl = DTR_CONTROL_ENABLE,
                    .fRtsControl = RTS_CONTROL_ENABLE,
                    .ByteSize = 8,
                    .XonChar = 0x11, /* unused, but they must differ */
                    .XoffChar = 0x13};
    COMMTIMEOUTS timeouts = {.ReadIntervalTimeout = MAXDWORD,
                             .WriteTotalTimeoutConstant = WRITE_TIMEOUT_MS};
    SetupComm(port, DRIVER_BUFFER_SIZE, DRIVER_BUFFER_SIZE);
    return SetCommState(port, &settings) && SetCommTimeouts(port, &timeouts);
}

/* From COM10 up, a port can be opened only by its name among the devices. */
static HANDLE open_port(const char *path)
{
    char name[PATH_SIZE];
    wchar_t wide[PATH_SIZE];
    snprintf(name, sizeof name, "%s%s", strpbrk(path, "\\/") ? "" : "\\\\.\\", path);
    return wide_from_utf8(name, wide)
               ? CreateFileW(wide, GENERIC_READ | GENERIC_WRITE, 0, NULL, OPEN_EXISTING, 0, NULL)
               : INVALID_HANDLE_VALUE;
}

static bool is_in_use(DWORD reason)
{
    return reason == ERROR_ACCESS_DENIED || reason == ERROR_SHARING_VIOLATION;
}

static void explain(const char *path, uint32_t baud, HANDLE port, struct error *error)
{
    if (port == INVALID_HANDLE_VALUE && is_in_use(GetLastError()))
        error_set(error,
                  "--device %s: the port is in use; close the program that has it, such as a "
                  "serial monitor",
                  path);
    else if (port == INVALID_HANDLE_VALUE)
        error_set(error,
                  "--device %s: there is no such port; plug the adapter in, and find its name, "
                  "such as COM3, under Ports in Device Manager",
                  path);
    else if (!GetCommState(port, &(DCB){.DCBlength = sizeof(DCB)}))
        error_set(error,
                  "--device %s is not a serial port; name one such as COM3, or play a file with "
                  "`vfdemu replay`",
                  path);
    else
        error_set(error, "--device %s: cannot open it at %" PRIu32 " baud", path, baud);
}

struct serial_device *serial_device_open(struct loop *loop, const char *path, uint32_t baud,
                                         bool *is_missing, struct error *error)
{
    struct serial_device *device = error_if_null(malloc(sizeof *device), error);
    if (!device)
        return NULL;
    *device = (struct serial_device){.loop = loop, .port = open_port(path), .rts = -1};
    if (device->port != INVALID_HANDLE_VALUE && configure(device->port, baud))
        return device;
    *is_missing = device->port == INVALID_HANDLE_VALUE && !is_in_use(GetLastError());
    explain(path, baud, device->port, error);
    serial_device_close(device);
    return NULL;
}

void serial_device_close(struct serial_device *device)
{
    if (device && device->port != INVALID_HANDLE_VALUE)
        CloseHandle(device->port);
    free(device);
}

void serial_device_watch(const struct serial_device *device, bool wants_input)
{
    (void)wants_input;
    loop_wake_at(device->loop, loop_now(device->loop) + WIN32_POLL_INTERVAL);
}

bool serial_device_is_unplugged(const struct serial_device *device)
{
    return device->is_unplugged;
}

/* ---- Bytes and lines ---- */

/* Windows tells of a bad frame apart from the bytes, so its mark goes before those that waited. */
size_t serial_device_read(struct serial_device *device, uint8_t *bytes, size_t capacity)
{
    uint8_t raw[1024];
    DWORD errors = 0, count = 0;
    size_t room = capacity > MARK_SIZE ? (capacity - MARK_SIZE) / 2 : 0, size = 0;
    if (room == 0)
        return 0;
    device->is_unplugged =
        !ClearCommError(device->port, &errors, NULL) ||
        !ReadFile(device->port, raw, (DWORD)(room < sizeof raw ? room : sizeof raw), &count, NULL);
    if (errors & (CE_FRAME | CE_BREAK)) {
        memcpy(bytes, (uint8_t[MARK_SIZE]){MARK, 0, !(errors & CE_BREAK)}, MARK_SIZE);
        size = MARK_SIZE;
    }
    for (DWORD i = 0; i < count; i++)
        if ((bytes[size++] = raw[i]) == MARK)
            bytes[size++] = MARK;
    return size;
}

void serial_device_write(struct serial_device *device, const uint8_t *bytes, size_t count)
{
    if (count > 0)
        WriteFile(device->port, bytes, (DWORD)count, &(DWORD){0}, NULL);
}

/* Each change is a USB transfer, so only changes are made. */
void serial_device_set_rts(struct serial_device *device, bool asserted)
{
    if (device->rts != asserted)
        EscapeCommFunction(device->port, asserted ? SETRTS : CLRRTS);
    device->rts = asserted;
}
