#include "platform/signals.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdbool.h>
#include <stddef.h>
#include <unistd.h>

/* The handler writes the signal's number here, where poll() can see it. */
static int channel[2] = {-1, -1};

static void on_signal(int number)
{
    int saved = errno;
    unsigned char byte = (unsigned char)number;
    ssize_t written = write(channel[1], &byte, 1); /* if it is full, it says enough already */
    (void)written;
    errno = saved;
}

static void catch_signal(int number)
{
    struct sigaction action = {.sa_handler = on_signal, .sa_flags = SA_RESTART};
    sigaction(number, &action, NULL);
}

static bool is_ignored(int number)
{
    struct sigaction action;
    return sigaction(number, NULL, &action) == 0 && action.sa_handler == SIG_IGN;
}

int signals_catch(void)
{
    if (channel[0] < 0 && pipe2(channel, O_NONBLOCK | O_CLOEXEC) != 0)
        return -1;
    catch_signal(SIGINT);
    catch_signal(SIGTERM);
    if (!is_ignored(SIGHUP)) /* as it is under nohup */
        catch_signal(SIGHUP);
    return channel[0];
}

int signals_take(void)
{
    unsigned char number;
    return channel[0] >= 0 && read(channel[0], &number, 1) == 1 ? number : 0;
}
