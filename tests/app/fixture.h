/* One session for each test, opened by its first input. Set `settings` and `options` before that.
 */
#ifndef TESTS_APP_FIXTURE_H
#define TESTS_APP_FIXTURE_H

#include <stdlib.h>
#include <string.h>

#include "app/session.h"
#include "render/ocr/ocr.h"
#include "tests/support/suite.h"

static struct settings settings;
static struct session_options options;
static struct session *session;
static struct error error;

static void set_up(void)
{
    settings = (struct settings){.at = VFD_NEVER, .format = "vfd"};
    options = (struct session_options){0};
}

static void tear_down(void)
{
    session_close(session);
    session = NULL;
}

static enum session_status run(vfd_time until)
{
    enum session_status status = SESSION_RUNNING;
    while (status == SESSION_RUNNING)
        status = session_run(session, until, &error);
    return status;
}

static enum session_status give(const char *text, void (*then)(struct session *))
{
    if (!session)
        session = session_open(&settings, &options, &error);
    session_feed(session, text, strlen(text));
    then(session);
    return run(VFD_NEVER);
}

/* Plays the text as a pipe's input so far. */
static enum session_status feed(const char *text)
{
    return give(text, session_pause_input);
}

/* Plays the text as the last of the input. */
static enum session_status play(const char *text)
{
    return give(text, session_end_input);
}

static void assert_shown(const char *first_row)
{
    char *text = ocr_read_glass(session_timeline(session).module);
    text[strcspn(text, "\n")] = '\0';
    ck_assert_str_eq(text, first_row);
    free(text);
}

#endif
