/* The command line, parsed. Zero or NULL is "not given", unless a comment says otherwise. */
#ifndef FRONTENDS_COMMON_OPTIONS_H
#define FRONTENDS_COMMON_OPTIONS_H

#include "app/settings.h"

enum view_kind { VIEW_DEFAULT, VIEW_WINDOW, VIEW_TERMINAL, VIEW_NONE };
enum reset_line { RESET_ON_NOTHING, RESET_ON_RTS, RESET_ON_DTR };

struct options {
    struct settings settings;

    /* Results. */
    const char *expect;
    bool json;
    struct string_list prints, outputs;
    vfd_time gif_limit;
    bool quiet; /* no diagnostics on standard error */

    /* The view. */
    enum view_kind view;
    bool inspect, watch, hold;

    /* A live module. */
    const char *port, *as, *device, *listen, *rfc2217, *control, *record;
    enum reset_line reset_on;
    vfd_time timeout; /* VFD_NEVER if not given */

    /* A sketch, or AVR firmware. */
    const char *board, *debugger;
    struct string_list libraries, defines;
    uint32_t frequency; /* Hz */
    bool measure;

    bool help, version;

    /* What is left: TRACE, a verb and its argument, or PROGRAM ARG... It ends in NULL. */
    char *const *arguments;
    size_t argument_count;
};

#endif
