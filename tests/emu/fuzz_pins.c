#include <stdlib.h>

#include "tests/emu/fuzzing.h"

/* Each pair of bytes is a wait, and a pin to toggle or a value for the data lines. */
static void step(vfd *module, uint8_t wait, uint8_t what, bool honours_busy)
{
    vfd_pins inputs = vfd_get_inputs(module);
    if (wait & 0x80)
        inputs = (inputs & ~(vfd_pins)VFD_PIN_DATA) | what;
    else if (vfd_get_info(module)->link == VFD_LINK_I2C && what < 0xF0)
        inputs ^= (vfd_pins)VFD_PIN_SDA << what % 2;
    else
        inputs ^= (vfd_pins)VFD_PIN_SIN << what % 10;

    vfd_time at = vfd_now(module) + ((vfd_time)(wait & 7) << (wait >> 3 & 15) * 2);
    vfd_time change = vfd_next_pin_change(module);
    vfd_pins outputs = vfd_get_pins(module, vfd_now(module));
    if (vfd_get_pins(module, at) != outputs && change > at)
        abort();
    if (honours_busy && vfd_starts_byte(module, inputs))
        vfd_await_ready(module, VFD_NEVER);
    vfd_set_pins(module, vfd_now(module), inputs);
    if (what == 0xFF)
        vfd_send(module, &wait, 1, VFD_FLOW_NONE, VFD_NEVER);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    vfd *module = size >= FUZZ_HEADER ? fuzz_create(data, NULL) : NULL;
    if (!module)
        return 0;
    for (size_t i = FUZZ_HEADER; i + 1 < size; i += 2)
        step(module, data[i], data[i + 1], data[0] & 0x40);
    fuzz_end(module);
    return 0;
}
