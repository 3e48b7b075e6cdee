/* Linked in place of window.c in a build without SDL. */
#include "frontends/common/view/backend.h"

bool window_is_possible(void)
{
    return false;
}

struct view_backend *window_open(struct loop *loop, const struct view_model *model, bool inspect,
                                 struct error *error)
{
    (void)loop;
    (void)model;
    (void)inspect;
    error_set(error, "this build has no window, as it was made without SDL2; use --view terminal");
    return NULL;
}
