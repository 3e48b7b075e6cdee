#include "cli/view/view.h"

#include <stdlib.h>

#include "cli/view/theatre.h"

struct view {
    vfd *module;
};

enum view_kind view_choose(const struct options *options)
{
    return options->view ? options->view : VIEW_NONE;
}

bool view_is_watched(const struct options *options)
{
    return view_choose(options) != VIEW_NONE;
}

struct view *view_open(const struct options *options, vfd *module, struct failure *failure)
{
    struct view *view = view_is_watched(options) ? NULL : malloc(sizeof *view);
    if (view)
        view->module = module;
    else
        fail(failure, "cannot open the view");
    return view;
}

void view_close(struct view *view)
{
    free(view);
}

vfd_time view_draw(struct view *view)
{
    (void)view;
    return VFD_NEVER;
}

enum view_request view_wait(struct view *view, struct pollfd *descriptors, size_t count,
                            vfd_time timeout)
{
    (void)view;
    struct timespec span = {(time_t)(timeout / VFD_SECOND), (long)(timeout % VFD_SECOND)};
    ppoll(descriptors, count, timeout == VFD_NEVER ? NULL : &span, NULL);
    return VIEW_CARRY_ON;
}

bool theatre_play(const char *path, const struct options *options, struct failure *failure)
{
    (void)options;
    return fail(failure, "cannot open a view of %s", path);
}
