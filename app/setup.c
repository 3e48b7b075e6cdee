/* The setting `setup`: a trace that is played into a new module first, and at once. */
#include <stdlib.h>

#include "app/session_internal.h"

enum { MAX_SETUP_SIZE = 256 << 20 };

/* The settings for reading and playing the main trace do not apply to the setup. */
static struct settings settings_of_setup(struct settings settings)
{
    settings.setup = settings.format = settings.channel = NULL;
    settings.sample_rate = 0;
    settings.pins.count = 0;
    settings.picture = (struct picture_settings){0};
    settings.flow_given = false;
    settings.at = VFD_NEVER;
    return settings;
}

struct session *setup_play(const struct settings *settings, const struct environment *environment,
                           struct writer *notes, struct error *error)
{
    size_t size = 0;
    char *text = environment_read_file(environment, settings->setup, "the setup", MAX_SETUP_SIZE,
                                       &size, error);
    struct settings own = settings_of_setup(*settings);
    struct session_options options = {
        .name = settings->setup, .environment = *environment, .notes = notes};
    struct session *session = text ? session_open(&own, &options, error) : NULL;
    enum session_status status = session ? SESSION_RUNNING : SESSION_FAILED;
    if (session) {
        session_feed(session, text, size);
        session_end_input(session);
    }
    free(text);
    while (status == SESSION_RUNNING)
        status = session_run(session, VFD_NEVER, error);
    if (status == SESSION_DONE)
        return session;
    session_close(session);
    return NULL;
}

vfd *setup_create_module(const struct settings *settings, const struct environment *environment,
                         struct error *error)
{
    struct session *session = setup_play(settings, environment, NULL, error);
    if (!session)
        return NULL;
    vfd *module = session->sender.module;
    session->owns_module = false;
    session_close(session);
    return module;
}
