/* Linked in place of linux/ on macOS and the BSDs. There a pseudo-terminal's clients are not
 * counted and have no shim, and only a PROGRAM itself is signalled, not its descendants. */
#include <termios.h>

#include "platform/posix/internal.h"
#include "platform/shim_server.h"
#include "util/minmax.h"

/* Their speed_t is the rate itself. Linux, where this file is tested, has a code for each. */
static const struct {
    uint32_t baud;
    speed_t code;
} rates[] = {{1200, B1200},   {2400, B2400},   {4800, B4800},   {9600, B9600},
             {19200, B19200}, {38400, B38400}, {57600, B57600}, {115200, B115200}};

bool serial_make_raw(int descriptor, uint32_t baud, bool mark_errors)
{
    struct termios settings = {.c_iflag = mark_errors ? INPCK | PARMRK : 0,
                               .c_cflag = CS8 | CREAD | CLOCAL,
                               .c_cc[VMIN] = 1};
    return cfsetspeed(&settings, baud) == 0 && tcsetattr(descriptor, TCSANOW, &settings) == 0;
}

uint32_t serial_get_baud(int descriptor)
{
    struct termios settings;
    speed_t code = tcgetattr(descriptor, &settings) == 0 ? cfgetospeed(&settings) : 0;
    for (size_t i = 0; i < COUNT(rates); i++)
        if (rates[i].code == code)
            return rates[i].baud;
    return (uint32_t)code;
}

bool serial_is_exclusive(int descriptor)
{
    (void)descriptor;
    return false;
}

struct client_events *client_events_open(struct loop *loop, const char *terminal)
{
    (void)loop, (void)terminal;
    return NULL;
}

void client_events_close(struct client_events *events)
{
    (void)events;
}

enum client_event client_events_next(struct client_events *events)
{
    (void)events;
    return CLIENT_NONE;
}

void descendants_adopt(void)
{
}

struct process_list descendants_list(const struct process_list *excluded)
{
    (void)excluded;
    return (struct process_list){0};
}

const struct shim_server_ops *const shim_support = NULL;
