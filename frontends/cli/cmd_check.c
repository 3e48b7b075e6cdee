/* vfdemu check: the host's mistakes, and whether the glass is as expected. */
#include <stdlib.h>

#include "app/json_report.h"
#include "frontends/cli/commands.h"
#include "frontends/common/trace_file.h"
#include "platform/file.h"

static int report(const struct session *session, bool json)
{
    if (json)
        json_report_state(&(struct json){.out = file_stdout(), .indented = true}, NULL,
                          session_module(session), session);
    else
        session_report(session, file_stdout());
    return session_passes(session) ? EXIT_SUCCESS : EXIT_UNMET;
}

int command_check(struct options *options, struct error *error)
{
    options->quiet = true; /* the report has the diagnostics */
    struct session_options wanted = {.check = true, .expect = options->expect};
    struct trace_file file;
    bool played =
        trace_file_open(&file, options->arguments[0], &options->settings, wanted, error) &&
        trace_file_play_outputs(&file, options, error);
    int status = played ? report(file.session, options->json) : EXIT_TROUBLE;
    trace_file_close(&file);
    return status;
}
