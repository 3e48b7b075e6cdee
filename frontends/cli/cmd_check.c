/* vfdemu check: the host's mistakes, and whether the glass is as expected. */
#include <stdlib.h>

#include "app/json_report.h"
#include "frontends/cli/commands.h"
#include "frontends/common/environment.h"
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
    struct frame *expected = options->expect ? picture_read(options->expect, error) : NULL;
    if (options->expect && !expected)
        return EXIT_TROUBLE;

    struct session_options wanted = {
        .check = true, .expected = expected, .expected_name = options->expect};
    struct trace_file file;
    bool played =
        trace_file_open(&file, options->arguments[0], &options->settings, wanted, error) &&
        trace_file_play_outputs(&file, options, error);
    int status = played ? report(file.session, options->json) : EXIT_TROUBLE;
    trace_file_close(&file);
    free(expected);
    return status;
}
