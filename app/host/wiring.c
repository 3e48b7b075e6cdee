/* The host's lines, and the passing of time. */
#include "app/host/wiring_internal.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "app/host/arduino.h"
#include "app/module_factory.h"

static int add_line(struct wiring *wiring, const char *name)
{
    if (wiring->line_count == MAX_LINES)
        return NO_LINE;
    struct line *line = &wiring->lines[wiring->line_count];
    *line = (struct line){.driven = LINE_FLOATING, .level = LINE_FLOATING};
    snprintf(line->name, sizeof line->name, "%s", name);
    return wiring->line_count++;
}

struct wiring *wiring_open(const struct settings *settings, const struct environment *environment,
                           const struct board *board, vfd *module, struct error *error)
{
    struct wiring *wiring = error_if_null(calloc(1, sizeof *wiring), error);
    if (!wiring)
        return NULL;
    wiring->settings = *settings;
    wiring->environment = environment;
    wiring->board = board;
    wiring->module = module;
    for (int pin = 0; board && pin < AVR_PINS; pin++)
        add_line(wiring, board_pin_name(board, pin).text);
    if (wiring_connect(wiring, error) && inputs_open(wiring, error))
        return wiring;
    wiring_close(wiring);
    return NULL;
}

void wiring_close(struct wiring *wiring)
{
    if (!wiring)
        return;
    input_watch_stop(&wiring->watch);
    finder_close(wiring);
    sample_release(&wiring->kept.sample);
    for (int i = 0; i < wiring->peripheral_count; i++)
        free(wiring->peripherals[i].unshown.bytes);
    if (wiring->owns_module)
        vfd_destroy(wiring->module);
    free(wiring);
}

vfd *wiring_module(const struct wiring *wiring)
{
    return wiring->module;
}

/* ---- Lines ---- */

static const char *without_prefix(const char *name)
{
    static const char *const prefixes[] = {"GPIO", "GP", "IO", "D"};
    for (size_t i = 0; i < COUNT(prefixes); i++) {
        size_t length = strlen(prefixes[i]);
        if (strncasecmp(name, prefixes[i], length) == 0 && isdigit((unsigned char)name[length]))
            return name + length;
    }
    return name;
}

/* The name without its prefix; or for an alias, what that stands for. */
static void find_plain_name(const struct wiring *wiring, const char *name,
                            char plain[HOST_NAME_SIZE])
{
    const char *list = wiring->settings.pin_aliases;
    char alias[HOST_NAME_SIZE];
    for (int used = 0; list && sscanf(list, " %31[^=]=%31s%n", alias, plain, &used) == 2;
         list += used)
        if (strcasecmp(alias, name) == 0)
            return;
    snprintf(plain, HOST_NAME_SIZE, "%s", without_prefix(name));
}

int wiring_line(struct wiring *wiring, const char *name)
{
    if (wiring->board)
        return board_find_pin(wiring->board, name);
    char wanted[HOST_NAME_SIZE], each[HOST_NAME_SIZE];
    find_plain_name(wiring, name, wanted);
    for (int line = 0; line < wiring->line_count; line++) {
        find_plain_name(wiring, wiring->lines[line].name, each);
        if (strcasecmp(each, wanted) == 0)
            return line;
    }
    return *name && strlen(name) < HOST_NAME_SIZE ? add_line(wiring, name) : NO_LINE;
}

static bool is_line(const struct wiring *wiring, int line)
{
    return line >= 0 && line < wiring->line_count;
}

/* A line that is let go counts as high, since that is how an open-drain bus is driven. */
void wiring_drive(struct wiring *wiring, int line, enum line_level level)
{
    if (!is_line(wiring, line) || wiring->lines[line].driven == level)
        return;
    wiring->lines[line].edges += (wiring->lines[line].driven == LINE_LOW) != (level == LINE_LOW);
    wiring->lines[line].driven = level;
    if (!wiring->lines[line].taken)
        wiring_set_level(wiring, line, level);
}

bool wiring_is_wired(const struct wiring *wiring, int line)
{
    return is_line(wiring, line) && wiring->lines[line].pins;
}

vfd_pins wiring_pins_of(const struct wiring *wiring, int line)
{
    return is_line(wiring, line) ? wiring->lines[line].pins : 0;
}

enum line_level wiring_sense(const struct wiring *wiring, int line)
{
    if (!is_line(wiring, line) || !(wiring->lines[line].pins & wiring->sensed))
        return LINE_FLOATING;
    vfd_pins driven = wiring->info->outputs & ~(vfd_pins)VFD_PIN_DATA;
    if (wiring->outputs & VFD_PIN_DRIVING)
        driven |= VFD_PIN_DATA;
    driven &= wiring->lines[line].pins;
    if (!driven)
        return LINE_FLOATING;
    return wiring->outputs & driven ? LINE_HIGH : LINE_LOW;
}

bool wiring_level(const struct wiring *wiring, int line)
{
    if (!is_line(wiring, line) || wiring->lines[line].level == LINE_LOW)
        return false;
    enum line_level sensed = wiring_sense(wiring, line);
    if (wiring->lines[line].input.is_used && !wiring->lines[line].pins &&
        wiring->lines[line].level != LINE_HIGH)
        sensed = inputs_level(wiring, line);
    return line_is_high(sensed == LINE_FLOATING ? wiring->lines[line].level : sensed);
}

bool wiring_read(struct wiring *wiring, int line)
{
    wiring_note_read(wiring, line);
    return wiring_level(wiring, line);
}

uint32_t wiring_sense_count(const struct wiring *wiring)
{
    return wiring->sense_count;
}

/* ---- The module's side ---- */

void wiring_rewire(struct wiring *wiring)
{
    wiring->sensed = wiring->wired & (wiring->info->outputs | VFD_PIN_DATA);
    wiring->when_floating =
        wiring->info->idle_inputs | (module_floating_inputs(wiring->module) & wiring->wired);
    wiring->floating = ~wiring->wired;
    wiring->high = 0;
    for (struct line *line = wiring->lines; line < wiring->lines + wiring->line_count; line++) {
        wiring->floating |= line->level == LINE_FLOATING ? line->pins : 0;
        wiring->high |= line_is_high(line->level) ? line->pins : 0;
    }
    wiring->inputs_are_stale = true;
    wiring->sense_count++;
}

/* A pin that is not wired, or whose line floats, rests at its idle level. */
static void set_inputs(struct wiring *wiring)
{
    const vfd_info *info = wiring->info;
    vfd_pins inputs = (wiring->high & info->inputs) | (wiring->floating & wiring->when_floating);
    wiring->inputs_are_stale = false;
    vfd_set_pins(wiring->module, wiring->now, inputs);
}

void wiring_update_module(struct wiring *wiring)
{
    if (wiring->inputs_are_stale)
        set_inputs(wiring);
    else
        vfd_advance(wiring->module, wiring->now);
    if (!wiring->sensed)
        return;
    vfd_pins outputs = vfd_get_pins(wiring->module, wiring->now);
    if ((outputs ^ wiring->outputs) & (wiring->wired | VFD_PIN_DRIVING))
        wiring->sense_count++;
    wiring->outputs = outputs;
}

/* ---- Time ---- */

vfd_time wiring_now(const struct wiring *wiring)
{
    return time_max(wiring->now, vfd_now(wiring->module));
}

void wiring_allow_delay(struct wiring *wiring, vfd_time delay)
{
    vfd_allow_delay(wiring->module, delay);
    wiring->kept.allowed_delay = time_max(wiring->kept.allowed_delay, delay);
}

static vfd_time next_step(const struct wiring *wiring, const struct peripheral *except)
{
    vfd_time next = VFD_NEVER;
    for (int i = 0; i < wiring->peripheral_count; i++)
        if (wiring->peripherals[i].on && &wiring->peripherals[i] != except)
            next = time_min(next, peripheral_next_step(wiring, &wiring->peripherals[i]));
    return next;
}

static void move_to(struct wiring *wiring, vfd_time time)
{
    wiring->now = time_max(wiring->now, time);
    wiring_update_module(wiring);
}

void wiring_advance(struct wiring *wiring, vfd_time to)
{
    if (wiring->inputs_are_stale || wiring_now(wiring) > wiring->now)
        move_to(wiring, wiring_now(wiring));
    if (wiring->inputs.start == VFD_NEVER)
        inputs_advance(wiring);
    to = time_max(time_min(to, VFD_TIME_LIMIT), wiring->now);
    if (wiring->attached && wiring->attached->step_due <= to)
        peripheral_run_alone(wiring, wiring->attached,
                             time_min(next_step(wiring, wiring->attached), to + 1));
    for (vfd_time next; (next = next_step(wiring, NULL)) <= to;) {
        move_to(wiring, next);
        for (int i = 0; i < wiring->peripheral_count; i++)
            peripheral_run(wiring, &wiring->peripherals[i]);
    }
    if (to > wiring->now || !wiring->sensed)
        move_to(wiring, to);
    if (wiring->inputs.due <= to)
        inputs_advance(wiring);
    if (wiring->finder.shown)
        finder_run(wiring);
    else if (wiring->kept.sample.count >= SAMPLE_START && !wiring->kept.was_reviewed)
        wiring_review_sample(wiring);
    input_watch_stop_if_fed(&wiring->watch);
}

/* With no output of the module wired, the host can notice nothing before an item's end. */
vfd_time wiring_next_change(const struct wiring *wiring)
{
    if (wiring->inputs_are_stale)
        return wiring->now;
    vfd_time next = inputs_next_change(wiring);
    if (wiring->sensed)
        return time_min(time_min(next, next_step(wiring, NULL)),
                        vfd_next_pin_change(wiring->module));
    for (int i = 0; i < wiring->peripheral_count; i++)
        next = time_min(next, peripheral_next_result(&wiring->peripherals[i]));
    return next;
}

void wiring_stop(struct wiring *wiring)
{
    wiring_advance(wiring, wiring->now);
    wiring_settle(wiring);
    vfd_give_hints(wiring->module);
    input_watch_report(&wiring->watch, wiring_describe_host, wiring);
}

void wiring_end(struct wiring *wiring, vfd_time until)
{
    wiring_advance(wiring, wiring->now);
    for (int i = 0; i < wiring->peripheral_count && wiring->finder.shown; i++)
        wiring_flush(wiring, i, until); /* any of them may prove to be the module's */
    wiring_host_has_ended(wiring);
    bool sent = !wiring->attached ||
                wiring_flush(wiring, (int)(wiring->attached - wiring->peripherals), until);
    if (!sent || !vfd_finish(wiring->module, until))
        wiring_stop(wiring);
    else if (!wiring->finder
                  .shown) /* otherwise the runner's stop will come after it has followed */
        input_watch_report(&wiring->watch, wiring_describe_host, wiring);
}
