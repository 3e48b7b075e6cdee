/* Faults of a parallel bus that no option mends, seen in the levels that its strobes latch. */
#include <stdio.h>

#include "app/advice/advice_internal.h"

struct value_set {
    uint8_t has[256];
    int count;
};

struct bus_use {
    vfd_listener listener;
    vfd_pins inputs;
    uint8_t were_high, were_low;
    struct value_set values, low_halves;

    int function_set; /* the last before any data, or 0 */
    uint64_t function_set_offset;
    int data_bytes;
};

static void add_value(struct value_set *set, uint8_t value)
{
    set->count += !set->has[value];
    set->has[value] = true;
}

static void on_pins(void *context, vfd_time time, vfd_pins inputs, vfd_pins outputs)
{
    (void)outputs;
    struct bus_use *use = context;
    vfd_pins before = use->inputs;
    use->inputs = inputs;
    if (!time || before & VFD_PIN_RW ||
        !(before & ~inputs & VFD_PIN_E || ~before & inputs & VFD_PIN_WR_N))
        return;
    use->were_high |= (uint8_t)before;
    use->were_low |= (uint8_t)~before;
    add_value(&use->values, (uint8_t)before);
    add_value(&use->low_halves, before & 0x0F);
}

static void on_transfer(void *context, const vfd_transfer *transfer)
{
    struct bus_use *use = context;
    use->data_bytes += transfer->action == VFD_DATA && use->function_set;
    if (transfer->action == VFD_COMMAND && (transfer->value & 0xE0) == 0x20 && !use->data_bytes) {
        use->function_set = transfer->value;
        use->function_set_offset = transfer->offset;
    }
}

static bool is_four_wide(const struct bus_use *use, const vfd *module)
{
    return has_hd44780_commands(module) && use->low_halves.count == 1;
}

/* Text leaves the upper lines still, and a few values may leave any so by chance. But whatever
 * initialises an HD44780 moves all of a 4-bit bus. */
static uint8_t lines_that_should_move(const struct bus_use *use, const struct score *score,
                                      const vfd *module)
{
    bool fails = vfd_get_diagnostics(module, VFD_MISTAKE).count,
         is_sense = score_makes_sense(score);
    if (is_four_wide(use, module))
        return use->values.count >= 6 && !score->commands && (use->function_set || !is_sense) ? 0xF0
                                                                                              : 0;
    if (use->values.count >= 8 && !score->commands && (fails || has_hd44780_commands(module)))
        return is_sense ? 0x0F : 0x7F;
    return use->values.count >= 16 && score->weight >= 16 && is_sense ? 0x0F : 0;
}

static bool report_stuck_line(const struct bus_use *use, const struct score *score, vfd *module)
{
    char message[VFD_MESSAGE_SIZE];
    unsigned stuck = lines_that_should_move(use, score, module) & ~(use->were_high & use->were_low);
    if (__builtin_popcount(stuck) != 1)
        return false;
    snprintf(
        message, sizeof message,
        "%s never moves: it is %s at every strobe, while the other lines make %d different "
        "values; look for a loose wire, a short, or a pin that the host has not made an output",
        pin_list(stuck).text, stuck & use->were_high ? "high" : "low", use->values.count);
    vfd_report(module, "stuck-line", 0, message);
    return true;
}

static void report_width(const struct bus_use *use, const struct score *score, vfd *module)
{
    enum { EIGHT_BITS = 0x10 };
    if (use->function_set & EIGHT_BITS && is_four_wide(use, module) && use->data_bytes >= 2)
        vfd_report(module, "bus-width", use->function_set_offset,
                   "this function set chooses 8 bits, but only D4 to D7 are in use, so each nibble "
                   "is taken for a byte; send 28 in its place, or wire D0 to D3");
    else if (use->function_set && !(use->function_set & EIGHT_BITS) && use->low_halves.count >= 4 &&
             !score->commands)
        vfd_report(module, "bus-width", use->function_set_offset,
                   "this function set chooses 4 bits, but the host goes on sending whole bytes on "
                   "D0 to D7, so two are taken for one; send 38 in its place");
}

void wiring_faults_report(struct bench *bench, const struct wires *wires, vfd *module)
{
    struct connection connection = {.wires = *wires};
    bool is_bus = wired_pins(wires) & (VFD_PIN_E | VFD_PIN_WR_N);
    vfd *tried = is_bus ? bench_module(bench, &connection.jumpers) : NULL;
    if (!tried)
        return;
    struct bus_use use = {.listener = {.context = &use, .pins = on_pins, .transfer = on_transfer},
                          .inputs = vfd_get_info(tried)->idle_inputs};
    vfd_add_listener(tried, &use.listener);
    struct score score = trial_run(bench, &connection, TRIAL_LONG);
    vfd_remove_listener(tried, &use.listener);
    if (!report_stuck_line(&use, &score, module))
        report_width(&use, &score, module);
}
