/* What stands for the window in a build without SDL. */
#include "frontends/cli/view/screen.h"

bool window_is_possible(void)
{
    return false;
}

struct screen *window_open(const struct view_model *scene, bool inspect, struct error *error)
{
    (void)scene;
    (void)inspect;
    error_set(error, "this build has no window, as it was made without SDL2; use --view terminal");
    return NULL;
}
