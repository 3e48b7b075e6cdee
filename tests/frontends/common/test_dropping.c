/* xdotool cannot drag a file, so these drop one through SDL's queue, on its invisible driver. */
#include <SDL.h>
#include <stdlib.h>
#include <unistd.h>

#include "frontends/common/view/view.h"
#include "tests/support/suite.h"

/* The options for reading a trace are those of an earlier file, and fit no dropped one. */
static const struct options options = {.view = VIEW_WINDOW,
                                       .settings = {.at = VFD_NEVER,
                                                    .scale = 2,
                                                    .pins = {{"SIN=gone"}, 1},
                                                    .sample_rate = 1,
                                                    .setup = "gone.vfd"}};
static char path[] = "/tmp/vfdemu-dropped-XXXXXX.vfd";
static struct loop *loop;
static vfd *module;
static struct view *view;

static void open_view(void)
{
    struct error error;
    setenv("SDL_VIDEODRIVER", "dummy", 1);
    module = vfd_create(NULL, NULL);
    loop = loop_open(&error);
    view = view_open(&options, loop, (struct view_source){.live = module}, &error);
    ck_assert_msg(view, "%s", error.message);
}

static void teardown(void)
{
    view_close(view);
    loop_close(loop);
    vfd_destroy(module);
    unlink(path);
}

static const char *title_after(SDL_Event event)
{
    SDL_PushEvent(&event);
    while (SDL_HasEvent(event.type))
        ck_assert_int_eq(view_wait(view, 0), VIEW_CONTINUE);
    view_wait(view, 20 * VFD_MS); /* for the next frame to fall due */
    view_draw(view);

    SDL_Window *window = NULL;
    for (Uint32 id = 1; !window && id < 10; id++)
        window = SDL_GetWindowFromID(id);
    return SDL_GetWindowTitle(window);
}

static const char *title_after_dropping(const char *trace)
{
    ck_assert_int_gt(dprintf(mkstemps(path, 4), "%s", trace), 0);
    static SDL_Event drop = {.type = SDL_DROPFILE};
    drop.drop.file = SDL_strdup(path); /* the window frees it */
    return title_after(drop);
}

START_TEST(a_dropped_file_plays_on_its_own_model_until_escape)
{
    const char *title = title_after_dropping("model gp1209a04a\n\"Hi\"\n");
    ck_assert_msg(strstr(title, "vfdemu-dropped-") && strstr(title, "gp1209a04a"), "%s", title);
    ck_assert_uint_eq(vfd_get_status(module).received, 0);
    title = title_after((SDL_Event){.key = {.type = SDL_KEYDOWN, .keysym.sym = SDLK_ESCAPE}});
    ck_assert_str_eq(title, "nagp1250ab - vfdemu");
}

START_TEST(a_dropped_file_does_not_inherit_how_the_last_was_read)
{
    ck_assert_ptr_nonnull(strstr(title_after_dropping("Time [s],line\n0,1\n1,0\n"), "dropped"));
}

START_TEST(a_dropped_file_does_not_inherit_a_sample_rate)
{
    ck_assert_str_eq(title_after_dropping("Sample,line\n0,1\n1,0\n"), "nagp1250ab - vfdemu");
}

START_TEST(a_dropped_picture_that_is_too_large_is_fitted)
{
    const char *title = title_after_dropping("P1\n1 33\n111111111111111111111111111111111\n");
    ck_assert_ptr_nonnull(strstr(title, "dropped"));
}

START_TEST(a_file_that_cannot_be_played_changes_nothing)
{
    ck_assert_str_eq(title_after_dropping("1B 4G\n"), "nagp1250ab - vfdemu");
}

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, open_view, teardown);
    tcase_add_test(tests, a_dropped_file_plays_on_its_own_model_until_escape);
    tcase_add_test(tests, a_dropped_file_does_not_inherit_how_the_last_was_read);
    tcase_add_test(tests, a_dropped_file_does_not_inherit_a_sample_rate);
    tcase_add_test(tests, a_dropped_picture_that_is_too_large_is_fitted);
    tcase_add_test(tests, a_file_that_cannot_be_played_changes_nothing);
}
