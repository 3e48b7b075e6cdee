/* vfdemu decode: a listing of the trace's commands. */
#include <stdlib.h>

#include "app/json_report.h"
#include "frontends/cli/commands.h"
#include "frontends/common/trace_file.h"
#include "platform/file.h"

int command_decode(struct options *options, struct error *error)
{
    struct writer *out = file_stdout();
    struct session_options wanted = {.print_entry =
                                         options->json ? json_report_entry : listing_print_text,
                                     .listing = out,
                                     .expect = options->expect};
    struct trace_file file;
    bool opened = trace_file_open(&file, options->arguments[0], &options->settings, wanted, error);
    if (opened && !options->json)
        session_write_header(file.session, out);
    int status = trace_file_status(&file, opened && trace_file_play(&file, error));
    trace_file_close(&file);
    if (out->failed)
        file_flush(stdout, "standard output", error); /* for the system's reason */
    return status;
}
