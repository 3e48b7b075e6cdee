/* Someone else's program, in C or C++, that uses the library. */
#include <vfdemu.h>

int main(void)
{
    vfd *module = vfd_create(NULL, NULL);
    vfd_send(module, "Hello", 5, VFD_FLOW_WAIT, VFD_NEVER);
    vfd_finish(module, VFD_NEVER);
    int x = vfd_get_status(module).cursor_x;
    vfd_destroy(module);
    return x == 5 * 7 ? 0 : 1;
}
