/* simavr alone: runs an ATmega328P's ELF file at 16 MHz for so many seconds. */
#include <avr_uart.h>
#include <sim_elf.h>
#include <stdlib.h>

int main(int argc, char **argv)
{
    static elf_firmware_t firmware;
    avr_t *avr = avr_make_mcu_by_name("atmega328p");
    if (argc != 3 || !avr || elf_read_firmware(argv[1], &firmware) != 0)
        return EXIT_FAILURE;
    avr_init(avr);
    avr_load_firmware(avr, &firmware);
    avr->frequency = 16000000;

    uint32_t no_flags = 0; /* by default it prints what the USART sends, and sleeps when polled */
    avr_ioctl(avr, AVR_IOCTL_UART_SET_FLAGS('0'), &no_flags);
    avr_cycle_count_t last = strtoull(argv[2], NULL, 10) * avr->frequency;
    while (avr->cycle < last)
        if (avr_run(avr) >= cpu_Done)
            return EXIT_FAILURE;
    return EXIT_SUCCESS;
}
