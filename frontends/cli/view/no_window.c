/* What stands for the window in a build without SDL. */
#include "frontends/cli/view/screen.h"

bool window_is_possible(void)
{
    return false;
}

struct screen *window_open(const struct scene *scene, bool inspect, struct failure *failure)
{
    (void)scene;
    (void)inspect;
    error_set(failure,
              "this build has no window, as it was made without SDL2; use --view terminal");
    return NULL;
}
