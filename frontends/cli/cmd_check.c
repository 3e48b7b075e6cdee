/* vfdemu check */
#include <stdlib.h>

#include "app/check_report.h"
#include "app/run_to_end.h"
#include "frontends/cli/commands.h"
#include "frontends/cli/picture_file.h"
#include "platform/file.h"

static int judge(struct report *report, const struct frame *expected, bool json,
                 struct error *error)
{
    struct frame *glass = frame_of_glass(report->capture->module);
    if (!glass) {
        error_set(error, "out of memory");
        return EXIT_TROUBLE;
    }
    if (expected)
        report->difference = frame_diff_between(glass, expected);
    int status = report_passes(report) ? EXIT_SUCCESS : EXIT_UNMET;
    if (!json)
        report_print(report, file_stdout());
    else if (!report_print_json(report, file_stdout(), error))
        status = EXIT_TROUBLE;
    free(glass);
    return status;
}

static int check(struct player *player, const struct frame *expected, const struct options *options,
                 struct error *error)
{
    struct locator *locator = locator_open(player);
    struct report report = {
        .capture = player_capture(player), .locator = locator, .expect = options->expect};
    int status = EXIT_TROUBLE;
    if (!locator)
        error_set(error, "out of memory");
    else if (play_headless(player, options, error))
        status = judge(&report, expected, options->json, error);
    locator_close(locator);
    return status;
}

int command_check(struct options *options, struct error *error)
{
    options->quiet = true; /* the report has the diagnostics */
    struct frame *expected = options->expect ? picture_file_read(options->expect, error) : NULL;
    if (options->expect && !expected)
        return EXIT_TROUBLE;
    struct player *player = player_open(options->arguments[0], options, false, error);
    int status = player ? check(player, expected, options, error) : EXIT_TROUBLE;
    player_close(player);
    free(expected);
    return status;
}
