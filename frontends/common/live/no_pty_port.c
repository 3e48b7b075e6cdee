/* Linked in place of pty_port.c on a system that has no pseudo-terminals. */
#include "frontends/common/live/port.h"

static bool is_wanted(const struct options *options)
{
    return options->port || options->as;
}

static bool refuse(void *port, const struct port_setup *setup, struct error *error)
{
    (void)port;
    return error_set(error,
                     "%s needs a pseudo-terminal, which this system lacks; use --listen, --rfc2217 "
                     "or --device",
                     setup->options->port ? "--port" : "--as");
}

static void close_nothing(void *port)
{
    (void)port;
}

const struct port_kind pty_port = {
    .size = 1, .is_wanted = is_wanted, .open = refuse, .close = close_nothing};
