/* Embeds a module, sends it a greeting, and prints its dots. It compiles as C and as C++. */
#include <stdio.h>
#include <vfdemu.h>

int main(void)
{
    static const char greeting[] = "\x1B@Hello, VFD!\r\n\x1Fr\x01 libvfdemu ";
    static uint8_t dots[112 * 16];
    static vfd_config config; /* zeros are the factory settings */
    char error[VFD_MESSAGE_SIZE];

    config.model = "gp1209a04a";
    vfd *module = vfd_create(&config, error);
    if (!module) {
        fprintf(stderr, "%s\n", error);
        return 1;
    }
    vfd_send(module, greeting, sizeof greeting - 1, VFD_FLOW_WAIT, VFD_NEVER);
    vfd_finish(module, VFD_NEVER);

    const vfd_info *info = vfd_get_info(module);
    vfd_read_glass(module, dots);
    for (int i = 0; i < info->width * info->height; i++)
        printf("%c%s", dots[i] ? '#' : '.', (i + 1) % info->width ? "" : "\n");
    fprintf(stderr, "That took the module %.2f ms.\n", (double)vfd_now(module) / VFD_MS);

    size_t mistakes = vfd_get_diagnostics(module, VFD_MISTAKE).count;
    vfd_destroy(module);
    return mistakes > 0;
}
