/* Which line goes to which pin of the module, and on which link: as the user says, or else as the
 * host's first byte suggests. */
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "app/host/arduino.h"
#include "app/host/wiring_internal.h"
#include "app/module_factory.h"
#include "formats/trace/pin_names.h"

enum {
    HANDSHAKE_PINS = BUSY_PINS | VFD_PIN_RESET_N | VFD_PIN_HB | VFD_PIN_SOUT,
    DEFAULT_ADDRESS = 0x50
};

#define RESET_TIME (10 * VFD_MS) /* longer than any model needs */

void wiring_add_wire(struct wiring *wiring, vfd_pins pin, int line)
{
    const vfd_info *info = vfd_get_info(wiring->module);
    if (line == NO_LINE || !(pin & (info->inputs | info->outputs)))
        return;
    wiring->lines[line].pins |= pin;
    wiring->line_of[__builtin_ctz(pin)] = line;
    wiring->wired |= pin;
    wiring_rewire(wiring);
}

static void remove_wire(struct wiring *wiring, vfd_pins pin)
{
    if (wiring->wired & pin)
        wiring->lines[wiring->line_of[__builtin_ctz(pin)]].pins &= ~pin;
    wiring->wired &= ~pin;
    wiring_rewire(wiring);
}

/* BUSY stays, since the host reads it whichever line carries the bytes. */
void wiring_remove_found_wires(struct wiring *wiring)
{
    for (vfd_pins found = wiring->wired & ~wiring->given & ~(vfd_pins)BUSY_PINS; found;
         found &= found - 1)
        remove_wire(wiring, found & -found);
    wiring->attached = NULL;
}

struct writer *wiring_begin_note(const struct wiring *wiring)
{
    return writer_begin_note(wiring->notes, wiring->name);
}

void wiring_note_found(const struct wiring *wiring, vfd_pins pins)
{
    struct writer *out = wiring_begin_note(wiring);
    if (!out)
        return;
    struct connection found = {.wires = no_wires()};
    struct wires none = no_wires();
    struct line_names names = {0};
    struct option_words options;
    found.jumpers.link = pins & ~(vfd_pins)BUSY_PINS ? wiring->info->link : VFD_LINK_DEFAULT;
    for (; pins; pins &= pins - 1) {
        snprintf(names.names[names.count], LINE_NAME_SIZE, "%s",
                 wiring->lines[wiring->line_of[__builtin_ctz(pins)]].name);
        *wire_of(&found.wires, pins) = names.count++;
    }
    connection_to_options(&found, &none, &names, &options);
    writer_puts(out, "the pins were found by trial: ");
    option_words_write(&options, out);
    writer_putc(out, '\n');
}

void wiring_describe(const struct wiring *wiring, struct writer *out)
{
    for (vfd_pins left = wiring->wired; left; left &= left - 1) {
        int bit = __builtin_ctz(left);
        writer_printf(out, "%s%s=%s", left == wiring->wired ? "" : ", ", pin_name(bit),
                      wiring->lines[wiring->line_of[bit]].name);
    }
}

/* ---- The link ---- */

bool peripheral_suits(const struct peripheral *peripheral, vfd_link link)
{
    if (peripheral->kind == WIRING_SPI)
        return link == VFD_LINK_SPI || link == VFD_LINK_SYNC;
    return link == (peripheral->kind == WIRING_UART ? VFD_LINK_ASYNC : VFD_LINK_I2C);
}

vfd_link wiring_link_for(const struct wiring *wiring, const struct peripheral *peripheral)
{
    vfd_link link = vfd_get_info(wiring->module)->link;
    if (peripheral_suits(peripheral, link))
        return link;
    if (peripheral->kind == WIRING_SPI && vfd_has_link(wiring->module, VFD_LINK_SYNC) &&
        (peripheral->lsb_first || !vfd_has_link(wiring->module, VFD_LINK_SPI)))
        return VFD_LINK_SYNC;
    link = ((const vfd_link[]){VFD_LINK_ASYNC, VFD_LINK_SPI, VFD_LINK_I2C})[peripheral->kind];
    return vfd_has_link(wiring->module, link) ? link : VFD_LINK_DEFAULT;
}

int wiring_address(const struct wiring *wiring)
{
    int64_t address = wiring->settings.address ? wiring->settings.address : DEFAULT_ADDRESS;
    if (vfd_get_info(wiring->module)->link == VFD_LINK_I2C)
        vfd_get_value(wiring->module, "i2c_address", &address);
    return (int)address;
}

/* The watch starts anew, so that the new link's idle levels do not count as the host's doing. */
bool wiring_move_link(struct wiring *wiring, vfd *module, vfd_link link)
{
    if (link == vfd_get_info(module)->link)
        return true;
    if (!vfd_select_link(module, link))
        return false;
    input_watch_stop(&wiring->watch);
    input_watch_start(&wiring->watch, module);
    wiring_rewire(wiring);
    return true;
}

/* ---- Attaching to a peripheral ---- */

static void add_default_wire(struct wiring *wiring, vfd_pins pin, int line)
{
    if (!(pin & (wiring->given | wiring->wired)) && line != NO_LINE && !wiring->lines[line].pins)
        wiring_add_wire(wiring, pin, line);
}

static vfd_pins data_pin_of(const struct peripheral *peripheral)
{
    return peripheral->kind == WIRING_I2C ? VFD_PIN_SDA : VFD_PIN_SIN;
}

bool wiring_may_attach(const struct wiring *wiring, const struct peripheral *peripheral)
{
    vfd_pins data = data_pin_of(peripheral);
    return peripheral->data != NO_LINE &&
           (!(wiring->given & data) || wiring->lines[peripheral->data].pins & data);
}

void wiring_attach(struct wiring *wiring, struct peripheral *peripheral)
{
    wiring->attached = peripheral;
    add_default_wire(wiring, data_pin_of(peripheral), peripheral->data);
    add_default_wire(wiring, peripheral->kind == WIRING_I2C ? VFD_PIN_SCL : VFD_PIN_SCK,
                     peripheral->clock);
    add_default_wire(wiring, VFD_PIN_SOUT, peripheral->input);
    add_default_wire(wiring, VFD_PIN_SS_N, peripheral->select);
}

void wiring_try_attach(struct wiring *wiring, struct peripheral *peripheral)
{
    if (wiring->finder.shown && !wiring->finder.is_decided) {
        finder_try_peripheral(wiring, peripheral);
        return;
    }
    vfd_pins before = wiring->wired;
    if (wiring->attached || before & ~wiring->given & wiring->info->link_inputs ||
        !wiring_may_attach(wiring, peripheral))
        return;
    vfd_link link = wiring_link_for(wiring, peripheral);
    if (link != wiring->info->link &&
        !(link && wiring->may_select_link && wiring_move_link(wiring, wiring->module, link)))
        return;
    wiring->may_select_link = false;
    wiring_attach(wiring, peripheral);
    wiring_update_module(wiring);
    if (wiring->wired & ~before & wiring->info->inputs)
        wiring_note_found(wiring, wiring->wired & ~before);
}

/* The module is held in reset while its inputs go to rest, or it would take that for a bad byte. */
void wiring_release(struct wiring *wiring)
{
    vfd_pins not_reset = ~(vfd_pins)VFD_PIN_RESET_N;
    wiring_advance(wiring, wiring->now);
    wiring_settle(wiring);
    vfd *module = wiring->module;
    vfd_set_pins(module, wiring->now, vfd_get_inputs(module) & not_reset);
    vfd_set_pins(module, wiring->now + RESET_TIME, wiring->info->idle_inputs & not_reset);
    for (vfd_pins found = wiring->wired & ~wiring->given; found; found &= found - 1)
        remove_wire(wiring, found & -found);
    wiring_rewire(wiring);
    wiring->attached = NULL;
    for (int i = 0; i < wiring->peripheral_count; i++) {
        wiring_turn_off(wiring, i);
        wiring->peripherals[i].has_begun = wiring->peripherals[i].was_tried = false;
    }
    for (int line = 0; line < wiring->line_count; line++)
        wiring_drive(wiring, line, LINE_FLOATING);
    wiring_advance(wiring, wiring->now);
    inputs_restart(wiring);
}

/* ---- The wires that the user asks for ---- */

/* The pin before the equals sign, or 0. A plain BUSY stands for both kinds. */
static vfd_pins pin_of_option(const char *option)
{
    char name[16];
    size_t length = strcspn(option, "=");
    if (!option[length] || length >= sizeof name)
        return 0;
    snprintf(name, sizeof name, "%.*s", (int)length, option);
    return strcasecmp(name, "BUSY") == 0 ? BUSY_PINS : pin_find(name);
}

static bool is_none(const char *option)
{
    return strcasecmp(strchr(option, '=') + 1, "none") == 0;
}

/* The pins that an option still sets, once those after it have had their say. */
static vfd_pins pins_left_to(const struct string_list *options, size_t index)
{
    vfd_pins pins = pin_of_option(options->items[index]);
    for (size_t i = index + 1; i < options->count; i++)
        pins &= ~pin_of_option(options->items[i]);
    return pins;
}

static bool explain_wire(const struct wiring *wiring, const char *option, struct error *error)
{
    const struct board *board = wiring->board;
    if (!board)
        return error_set(error, "--pin %s: after the = give the host's name for a pin, or none",
                         option);
    if (!board->name)
        return error_set(error, "--pin %s: give a pin of the %s's ports %s, such as PB3, or none",
                         option, board->chip, board->ports);
    return error_set(error,
                     "--pin %s: the %s has no such pin; give 0 to %d, A0 to A%d, a port pin such "
                     "as PD3, or none",
                     option, board->name, board->first_analog - 1, board->analog_count - 1);
}

static bool add_bus(struct wiring *wiring, const char *option, struct error *error)
{
    struct line_range range;
    if (!line_range_parse(strchr(option, '=') + 1, &range) || !range.pins)
        return error_set(error, "--pin %s: give eight pins in a row or four, such as 2..9", option);
    for (vfd_pins left = range.pins; left; left &= left - 1, range.first += range.step) {
        char name[sizeof range.stem + 16];
        snprintf(name, sizeof name, "%s%d", range.stem, range.first);
        int line = wiring_line(wiring, name);
        if (line == NO_LINE)
            return explain_wire(wiring, option, error);
        wiring_add_wire(wiring, left & -left, line);
    }
    return true;
}

static bool add_option(struct wiring *wiring, const char *option, struct error *error)
{
    const vfd_info *info = vfd_get_info(wiring->module);
    vfd_pins pin = pin_of_option(option), pins = info->inputs | info->outputs;
    if (pin == BUSY_PINS)
        pin = info->link == VFD_LINK_PARALLEL ? VFD_PIN_PBUSY : VFD_PIN_SBUSY;
    if (!pin || (!(pin & pins) && !is_none(option)))
        return error_set(error,
                         "--pin %s: expected PIN=WIRE, and on its %s link the %s has the pins %s; "
                         "-m, --link and --bus give others",
                         option, vfd_link_name(info->link), info->name, pin_list(pins).text);
    const char *wire = strchr(option, '=') + 1;
    wiring->given |= pin;
    for (vfd_pins left = pin; left; left &= left - 1)
        remove_wire(wiring, left & -left);
    if (is_none(option))
        return true;
    if (pin == VFD_PIN_DATA)
        return add_bus(wiring, option, error);
    int line = wiring_line(wiring, wire);
    wiring_add_wire(wiring, pin, line);
    return line != NO_LINE || explain_wire(wiring, option, error);
}

/* The pins that the settings show to carry the bytes. */
static vfd_pins data_pins_of(const struct settings *settings)
{
    vfd_pins pins = settings->address ? VFD_PIN_SDA : 0;
    for (size_t i = 0; i < settings->pins.count; i++)
        if (pins_left_to(&settings->pins, i) && !is_none(settings->pins.items[i]))
            pins |= pins_left_to(&settings->pins, i) & ~(vfd_pins)HANDSHAKE_PINS;
    return !pins && (settings->baud || settings->level) ? VFD_PIN_SIN : pins;
}

/* A setup's bytes fix the link, so then the module is made again. */
static bool move_to_link(struct wiring *wiring, vfd_link link, struct error *error)
{
    if (vfd_select_link(wiring->module, link))
        return true;
    struct settings settings = wiring->settings;
    settings.link = link;
    vfd_destroy(wiring->module);
    return (wiring->module = module_create(&settings, wiring->environment, error));
}

/* Unless the settings name a link, it is on the first that has all their data pins, if any has. */
static bool make_module(struct wiring *wiring, struct error *error)
{
    const struct settings *settings = &wiring->settings;
    vfd_pins pins = data_pins_of(settings);
    wiring->may_select_link = !settings->link && !settings->bus && !settings->setup && !pins;
    wiring->owns_module = true;
    if (!(wiring->module = module_create(settings, wiring->environment, error)))
        return false;
    vfd_link first = vfd_get_info(wiring->module)->link;
    const vfd_link links[] = {first,         VFD_LINK_ASYNC, VFD_LINK_SPI,
                              VFD_LINK_SYNC, VFD_LINK_I2C,   VFD_LINK_PARALLEL};
    for (size_t i = 0; i < COUNT(links) && !settings->link; i++) {
        if (vfd_has_link(wiring->module, links[i]) && !move_to_link(wiring, links[i], error))
            return false;
        if (!(pins & ~vfd_get_info(wiring->module)->link_inputs))
            return true;
    }
    return move_to_link(wiring, first, error);
}

bool wiring_connect(struct wiring *wiring, struct error *error)
{
    if (!wiring->module && !make_module(wiring, error))
        return false;
    wiring->info = vfd_get_info(wiring->module);
    input_watch_start(&wiring->watch, wiring->module);
    wiring_rewire(wiring);
    vfd_set_pins(wiring->module, vfd_now(wiring->module), wiring->info->idle_inputs);
    const struct string_list *options = &wiring->settings.pins;
    for (size_t i = 0; i < options->count; i++) {
        bool is_overridden = pin_of_option(options->items[i]) && !pins_left_to(options, i);
        if (!is_overridden && !add_option(wiring, options->items[i], error))
            return false;
    }
    wiring_advance(wiring, 0);
    return true;
}
