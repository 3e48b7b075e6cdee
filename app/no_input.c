#include "app/no_input.h"

#include <stdlib.h>

#include "formats/trace/pin_names.h"

static void on_pins(void *context, vfd_time time, vfd_pins inputs, vfd_pins outputs)
{
    (void)outputs;
    struct input_watch *watch = context;
    if (time > 0) /* the levels that the lines start with are no movement */
        watch->moved |= inputs ^ watch->levels;
    if (inputs & ~watch->levels & VFD_PIN_E)
        *(inputs & VFD_PIN_RW ? &watch->has_read : &watch->has_written) = true;
    watch->levels = inputs;
}

void input_watch_start(struct input_watch *watch, vfd *module)
{
    *watch = (struct input_watch){.module = module,
                                  .listener = {.context = watch, .pins = on_pins},
                                  .received = vfd_get_status(module).received,
                                  .levels = vfd_get_inputs(module)};
    vfd_add_listener(module, &watch->listener);
}

void input_watch_stop(struct input_watch *watch)
{
    if (watch->module)
        vfd_remove_listener(watch->module, &watch->listener);
    watch->module = NULL;
}

void input_watch_stop_if_fed(struct input_watch *watch)
{
    if (watch->module && vfd_get_status(watch->module).received > watch->received)
        input_watch_stop(watch);
}

/* ---- The explanation: what the module saw, and then what the host did ---- */

int no_input_list_addresses(const bool called[I2C_ADDRESSES], const char *before,
                            struct writer *out)
{
    enum { MOST_LISTED = 8 };
    int count = 0;
    for (int address = 0; address < I2C_ADDRESSES; address++)
        if (called[address] && count++ < MOST_LISTED)
            writer_printf(out, "%s%02Xh", count == 1 ? before : ", ", address);
    if (count > MOST_LISTED)
        writer_printf(out, " and %d more", count - MOST_LISTED);
    return count;
}

static bool describe_addresses(const vfd *module, struct writer *out)
{
    bool called[I2C_ADDRESSES];
    int64_t own = 0;
    for (int address = 0; address < I2C_ADDRESSES; address++)
        called[address] = vfd_address_was_called(module, (uint8_t)address);
    if (!no_input_list_addresses(called, "; the host called I²C address ", out))
        return false;
    vfd_get_value(module, "i2c_address", &own);
    writer_printf(out, ", but the module is at %02Xh (see --address)", (unsigned)own);
    return true;
}

static void describe_pins(const struct input_watch *watch, struct writer *out)
{
    const vfd_info *info = vfd_get_info(watch->module);
    vfd_pins strobes = VFD_PIN_SIN | VFD_PIN_SCK | VFD_PIN_WR_N | VFD_PIN_E | OPEN_DRAIN_PINS;
    vfd_pins still = info->link_inputs & strobes & ~watch->moved;
    if (!watch->moved)
        writer_puts(out, "; none of its lines moved");
    else
        writer_printf(out, "; %s moved", pin_list(watch->moved).text);
    if (watch->moved && still)
        writer_printf(out, ", but %s did not", pin_list(still).text);
    if (watch->has_read && !watch->has_written)
        writer_puts(out,
                    "; RW was high or floating at every strobe, so all were reads: tie it low");
    if (info->inputs & ~watch->levels & VFD_PIN_RESET_N)
        writer_puts(out, "; RESET_N is low, which holds the module in reset");
    if (info->link_inputs & watch->levels & ~watch->moved & VFD_PIN_SS_N)
        writer_puts(out, "; SS_N stayed high, so the module was never selected");
}

void input_watch_report(struct input_watch *watch, host_describer *describe, const void *host)
{
    input_watch_stop_if_fed(watch);
    if (!watch->module)
        return;
    struct writer text = {0};
    writer_printf(&text, "no byte reached the module on its %s link",
                  vfd_link_name(vfd_get_info(watch->module)->link));
    if (!describe_addresses(watch->module, &text))
        describe_pins(watch, &text);
    writer_puts(&text, "; ");
    describe(host, &text);
    char *message = writer_take(&text, NULL);
    vfd_report(watch->module, "no-input", watch->received,
               message ? message : "no byte reached the module");
    free(message);
    input_watch_stop(watch);
}
