#include "app/live/serial_settings.h"

#include <inttypes.h>
#include <stdio.h>
#include <sys/ioctl.h>

enum { OUTPUTS = TIOCM_DTR | TIOCM_RTS, BAUD_OF_OTHER_LINKS = 38400 };

static const vfd_info *info_of(const struct uart *uart)
{
    return vfd_get_info(tx_queue_module(uart->queue));
}

struct uart uart_new(struct tx_queue *queue, enum sender sender, int reset_line)
{
    struct uart uart = {.queue = queue, .sender = sender, .reset_line = reset_line, .data_bits = 8};
    const vfd_info *info = info_of(&uart);
    uart.baud = info->link == VFD_LINK_ASYNC ? info->baud : BAUD_OF_OTHER_LINKS;
    uart_open(&uart);
    return uart;
}

void uart_open(struct uart *uart)
{
    uart->outputs = OUTPUTS;
}

void uart_set_outputs(struct uart *uart, int outputs)
{
    if (uart->outputs & ~outputs & uart->reset_line)
        tx_queue_add_reset(uart->queue, uart->sender);
    uart->outputs = outputs & OUTPUTS;
}

int uart_lines(const struct uart *uart)
{
    return uart->outputs | (tx_queue_is_clear_to_send(uart->queue) ? TIOCM_CTS | TIOCM_DSR : 0);
}

static void report(const struct uart *uart, const char *code, const char *message)
{
    vfd_report(tx_queue_module(uart->queue), code, tx_queue_next_offset(uart->queue), message);
}

static void check_baud(struct uart *uart)
{
    const vfd_info *info = info_of(uart);
    bool framing_fits = uart->data_bits == 8 && !uart->parity;
    if (info->link != VFD_LINK_ASYNC || (uart->baud == info->baud && framing_fits))
        return;

    char message[VFD_MESSAGE_SIZE];
    if (framing_fits)
        snprintf(message, sizeof message,
                 "the port is set to %" PRIu32 " baud and the module to %" PRIu32
                 ", so a real module would read garbage; open the port at %" PRIu32
                 " baud, or move the module's jumpers with --baud",
                 uart->baud, info->baud, info->baud);
    else
        snprintf(message, sizeof message,
                 "the port is set to %" PRIu32
                 " baud, %d data bits and %s parity, so a real module "
                 "would read garbage; open the port at %" PRIu32 " baud, 8N1",
                 uart->baud, uart->data_bits, uart->parity ? "a bit of" : "no", info->baud);
    report(uart, "baud-mismatch", message);
    uart->told_of_baud = true;
}

static void check_newlines(struct uart *uart)
{
    if (!uart->translates_newlines)
        return;
    report(uart, "newline-translation",
           "the port translates newlines, which changes 0Ah or 0Dh inside commands and images "
           "too; make it raw with cfmakeraw() or `stty -opost`");
    uart->told_of_newlines = true;
}

void uart_write(struct uart *uart, const uint8_t *bytes, size_t count)
{
    if (!uart->told_of_baud)
        check_baud(uart);
    if (!uart->told_of_newlines)
        check_newlines(uart);
    tx_queue_add(uart->queue, uart->sender, bytes, count);
}
