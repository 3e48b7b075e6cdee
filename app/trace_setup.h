/* A trace that is open for reading, with the module that it and the command line describe. */
#ifndef APP_TRACE_SETUP_H
#define APP_TRACE_SETUP_H

#include "formats/trace/trace.h"
#include "frontends/cli/options.h"
#include "frontends/cli/progress.h"

struct capture {
    struct trace *trace;
    int fd; /* or -1 for text */
    uint64_t position, size;
    bool idle;
    struct trace_header settings; /* the trace's header, with the options laid over it */
    vfd *module;
    bool owns_module;
    struct progress progress;
};

/* The options must outlive the capture. Close it whether these succeed or not. */
bool capture_open(struct capture *capture, const char *path, const struct options *options,
                  struct error *error);
bool capture_open_text(struct capture *capture, const char *text, vfd *module, struct error *error);
void capture_close(struct capture *capture);

const char *capture_name(const struct capture *capture);

/* As trace_read(), showing progress. */
bool capture_read(struct capture *capture, struct trace_event *event, struct error *error);

/* A model file is named in full, since the trace may be put anywhere. */
struct trace_header header_of_module(const vfd *module, const char *model, vfd_flow flow);

/* A .vfd header that gives this capture's module and flow again. */
struct trace_header capture_header(const struct capture *capture);

#endif
