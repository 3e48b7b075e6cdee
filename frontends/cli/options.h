/* The command line, parsed. Zero or NULL is "not given", unless a comment says otherwise. */
#ifndef FRONTENDS_CLI_OPTIONS_H
#define FRONTENDS_CLI_OPTIONS_H

#include "util/error.h"
#include "vfdemu.h"

enum { OPTION_MAX_REPEATS = 32 };

struct option_list {
    const char *items[OPTION_MAX_REPEATS];
    size_t count;
};

enum view_kind { VIEW_DEFAULT, VIEW_WINDOW, VIEW_TERMINAL, VIEW_NONE };
enum reset_line { RESET_ON_NOTHING, RESET_ON_RTS, RESET_ON_DTR };

struct options {
    /* The module. */
    const char *model;
    vfd_link link;
    vfd_level level;
    vfd_bus bus;
    uint32_t baud;
    bool self_test, cold;
    struct option_list fonts;

    /* The host. */
    vfd_flow flow;
    bool flow_given;
    vfd_time at; /* VFD_NEVER if not given */

    /* A trace. */
    const char *format;
    const char *channel;  /* which port or channel of a capture that has several */
    uint32_t sample_rate; /* Hz, for a capture that counts samples */
    struct option_list pins;
    const char *expect;
    bool json;

    /* Results. */
    struct option_list prints, outputs;
    vfd_time gif_limit;
    bool quiet; /* no diagnostics on standard error */

    /* The view. */
    enum view_kind view;
    const char *style, *filter;
    int scale;
    bool inspect, loop;
    double speed;

    /* A live module. */
    const char *port, *listen, *rfc2217, *control, *record;
    enum reset_line reset_on;
    vfd_time timeout; /* VFD_NEVER if not given */

    bool help, version;

    /* What is left: TRACE, a verb and its argument, or PROGRAM ARG... It ends in NULL. */
    char *const *arguments;
    size_t argument_count;
};

#endif
