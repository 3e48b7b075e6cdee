/* vfdemu check: the host's mistakes, and whether the glass is as expected. */
#include <stdlib.h>

#include "app/export.h"
#include "frontends/cli/commands.h"
#include "frontends/cli/trace_file.h"
#include "platform/file.h"
#include "render/frame_png.h"

enum { MAX_PICTURE_SIZE = 256 << 20 };

struct frame *check_read_picture(const char *path, struct error *error)
{
    size_t size = 0;
    uint8_t *bytes = (uint8_t *)file_read(path, "the picture", MAX_PICTURE_SIZE, &size, error);
    if (!bytes)
        return NULL;
    struct frame *frame = frame_png_detect(bytes, size) ? frame_png_parse(bytes, size, path, error)
                                                        : frame_parse(bytes, size, path, error);
    free(bytes);
    return frame;
}

static int report(const struct session *session, bool json, struct error *error)
{
    if (!json)
        session_report(session, file_stdout());
    else if (!export_report(session, file_stdout(), error))
        return EXIT_TROUBLE;
    return session_passes(session) ? EXIT_SUCCESS : EXIT_UNMET;
}

int command_check(struct options *options, struct error *error)
{
    options->quiet = true; /* the report has the diagnostics */
    struct frame *expected = options->expect ? check_read_picture(options->expect, error) : NULL;
    if (options->expect && !expected)
        return EXIT_TROUBLE;

    struct session_options wanted = {
        .check = true, .expected = expected, .expected_name = options->expect};
    struct trace_file file;
    bool played =
        trace_file_open(&file, options->arguments[0], &options->settings, wanted, error) &&
        trace_file_play_outputs(&file, options, error);
    int status = played ? report(file.session, options->json, error) : EXIT_TROUBLE;
    trace_file_close(&file);
    free(expected);
    return status;
}
