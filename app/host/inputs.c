/* Levels, analog values and buttons on a host's pins. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "app/host/wiring_internal.h"
#include "util/duration.h"
#include "util/minmax.h"

/* Longer than hosts debounce for, and than a keyboard takes to repeat a key. */
#define SHORTEST_PRESS (150 * VFD_MS)

enum { MAX_VALUE = 65535, HALF_OF_TEN_BITS = 512 };

static const struct input_value low = {INPUT_NUMBER, 0}, high = {INPUT_HIGH, 0};

/* ---- Time ---- */

static void follow_change(struct wiring *wiring)
{
    struct inputs *inputs = &wiring->inputs;
    wiring->sense_count++;
    inputs->due = inputs->start == VFD_NEVER ? 0 : VFD_NEVER;
    if (inputs->due && inputs->changes_made < inputs->change_count)
        inputs->due = inputs->start + inputs->changes[inputs->changes_made].at;
    for (size_t i = 0; i < inputs->button_count; i++)
        if (inputs->buttons[i].is_pressed)
            inputs->due = time_min(inputs->due, inputs->buttons[i].released_at);
}

void inputs_advance(struct wiring *wiring)
{
    struct inputs *inputs = &wiring->inputs;
    inputs->start = time_min(inputs->start, wiring->now);
    for (; inputs->changes_made < inputs->change_count; inputs->changes_made++) {
        const struct input_change *change = &inputs->changes[inputs->changes_made];
        if (change->at > wiring->now - inputs->start)
            break;
        wiring->lines[change->line].input.value = change->value;
    }
    for (size_t i = 0; i < inputs->button_count; i++)
        inputs->buttons[i].is_pressed &= wiring->now < inputs->buttons[i].released_at;
    follow_change(wiring);
}

/* The clock has a battery, and goes on. */
void inputs_restart(struct wiring *wiring)
{
    for (int line = 0; line < wiring->line_count; line++)
        wiring->lines[line].input.value = wiring->lines[line].input.at_start;
    wiring->inputs.changes_made = 0;
    wiring->inputs.start = VFD_NEVER;
    follow_change(wiring);
}

vfd_time inputs_next_change(const struct wiring *wiring)
{
    return time_max(wiring->inputs.due, wiring->now);
}

/* ---- Reading PIN=VALUE@TIME. Each reader says only why it refuses. ---- */

static bool read_pin(struct wiring *wiring, const char *name, int *line, struct error *why)
{
    if ((*line = wiring_line(wiring, name)) == NO_LINE)
        return error_set(why, "the board has no such pin; give one such as 2 or A0");
    return !wiring_is_wired(wiring, *line) || error_set(why, "that pin is wired to the module");
}

static bool read_value(const char *text, struct input_value *value, struct error *why)
{
    char *end;
    long number = strtol(text, &end, 10);
    if (end != text && !*end && number >= 0 && number <= MAX_VALUE)
        *value = (struct input_value){INPUT_NUMBER, (int)number};
    else if (strcasecmp(text, "high") == 0 || strcasecmp(text, "low") == 0)
        *value = strcasecmp(text, "high") == 0 ? high : low;
    else if (strcasecmp(text, "none") != 0)
        return error_set(why, "the value is 0, 1, a number up to %d for an ADC, or none",
                         MAX_VALUE);
    return true;
}

/* Returns what follows the separator, or NULL. */
static char *cut_at(char *text, char separator)
{
    char *rest = strchr(text, separator);
    if (rest)
        *rest++ = '\0';
    return rest;
}

/* `at` is VFD_NEVER if there is no time. */
static bool read_change(struct wiring *wiring, const char *text, struct input_change *change,
                        struct error *why)
{
    char name[128];
    if (snprintf(name, sizeof name, "%s", text) >= (int)sizeof name)
        return error_set(why, "it is too long");
    const char *time = cut_at(name, '@'), *value = cut_at(name, '=');
    *change = (struct input_change){.at = time ? 0 : VFD_NEVER};
    return read_pin(wiring, name, &change->line, why) &&
           (!value || read_value(value, &change->value, why)) &&
           (!time || strcmp(time, "0") == 0 || duration_parse(time, &change->at, why));
}

/* ---- Inputs ---- */

/* One whose time has passed is made at once. */
static void schedule(struct wiring *wiring, struct input_change change)
{
    struct inputs *inputs = &wiring->inputs;
    size_t place = inputs->change_count++;
    for (; place && inputs->changes[place - 1].at > change.at; place--)
        inputs->changes[place] = inputs->changes[place - 1];
    inputs->changes[place] = change;
    if (place < inputs->changes_made) {
        inputs->changes_made++;
        wiring->lines[change.line].input.value = change.value;
    }
}

bool inputs_set(struct wiring *wiring, const char *text, struct error *error)
{
    struct input_change change = {0};
    struct error why = {"give PIN=VALUE or PIN=VALUE@TIME, as in A0=512 or 2=0@1.5s"};
    if (text[strcspn(text, "=@")] != '=' || !read_change(wiring, text, &change, &why))
        return error_set(error, "--input %.200s: %s", text, why.message);
    struct input *input = &wiring->lines[change.line].input;
    if (change.at == VFD_NEVER)
        input->value = input->at_start = change.value;
    else if (wiring->inputs.change_count < MAX_INPUT_CHANGES)
        schedule(wiring, change);
    else
        return error_set(error, "--input %s: at most %d can have a time", text, MAX_INPUT_CHANGES);
    input->is_used = true;
    follow_change(wiring);
    return true;
}

/* ---- Buttons ---- */

static bool add_button(struct wiring *wiring, const char *text, struct error *error)
{
    struct inputs *inputs = &wiring->inputs;
    struct input_change change = {0};
    struct error why = {"give PIN or PIN=VALUE; for a press at a set time, use --input"};
    if (strchr(text, '@') || !read_change(wiring, text, &change, &why))
        return error_set(error, "--button %.200s: %s", text, why.message);
    if (inputs->button_count == MAX_BUTTONS)
        return error_set(error, "--button %s: there are keys for only %d", text, MAX_BUTTONS);
    inputs->buttons[inputs->button_count++] =
        (struct button){.line = change.line, .value = change.value};
    wiring->lines[change.line].input.is_used = true;
    return true;
}

void inputs_press(struct wiring *wiring, size_t button, bool down)
{
    if (button >= wiring->inputs.button_count)
        return;
    struct button *pressed = &wiring->inputs.buttons[button];
    if (down)
        pressed->pressed_at = wiring_now(wiring);
    pressed->is_pressed |= down;
    pressed->released_at = down ? VFD_NEVER : pressed->pressed_at + SHORTEST_PRESS;
    follow_change(wiring);
}

bool inputs_is_pressed(const struct wiring *wiring, size_t button)
{
    return button < wiring->inputs.button_count && wiring->inputs.buttons[button].is_pressed;
}

bool inputs_open(struct wiring *wiring, struct error *error)
{
    const struct settings *settings = &wiring->settings;
    wiring->inputs.start = wiring->now;
    for (size_t i = 0; i < settings->inputs.count; i++)
        if (!inputs_set(wiring, settings->inputs.items[i], error))
            return false;
    for (size_t i = 0; i < settings->buttons.count; i++)
        if (!add_button(wiring, settings->buttons.items[i], error))
            return false;
    inputs_advance(wiring);
    return !settings->rtc ||
           rtc_open(&wiring->i2c_chips.rtc, settings->rtc, wiring->environment, wiring->now, error);
}

/* ---- What the host reads ---- */

bool inputs_use_line(const struct wiring *wiring, int line)
{
    return line >= 0 && line < wiring->line_count && wiring->lines[line].input.is_used &&
           !wiring->lines[line].pins;
}

static bool is_logic_high(struct input_value value)
{
    return value.kind == INPUT_HIGH || value.number == 1 || value.number >= HALF_OF_TEN_BITS;
}

/* A button with a value of its own comes with a resistor: a pull-down if that value is a logic one,
 * and otherwise a pull-up, as in a keypad's ladder. */
static struct input_value value_of(const struct wiring *wiring, int line)
{
    if (!inputs_use_line(wiring, line))
        return (struct input_value){.kind = INPUT_NONE};
    const struct inputs *inputs = &wiring->inputs;
    struct input_value rest = wiring->lines[line].input.value;
    for (const struct button *button = inputs->buttons;
         button < inputs->buttons + inputs->button_count; button++) {
        if (button->line != line)
            continue;
        struct input_value value = button->value;
        bool rests_high =
            rest.kind ? is_logic_high(rest) : line_is_high(wiring->lines[line].driven);
        if (button->is_pressed)
            return value.kind ? value : rests_high ? low : high;
        if (!rest.kind && value.kind)
            rest = value.kind == INPUT_HIGH || value.number == 1 ? low : high;
    }
    return rest;
}

enum line_level inputs_level(const struct wiring *wiring, int line)
{
    struct input_value value = value_of(wiring, line);
    return !value.kind ? LINE_FLOATING : is_logic_high(value) ? LINE_HIGH : LINE_LOW;
}

int inputs_read_analog(struct wiring *wiring, int line, int full_scale)
{
    if (line < 0 || line >= wiring->line_count)
        return 0;
    struct input_value value = value_of(wiring, line);
    if (value.kind)
        return value.kind == INPUT_HIGH ? full_scale : min(value.number, full_scale);
    struct input *input = &wiring->lines[line].input;
    if (!input->is_used && input->missed == NOT_MISSED) {
        input->missed = MISSED;
        input->full_scale = full_scale;
    }
    return wiring_level(wiring, line) ? full_scale : 0;
}

bool inputs_take_note(struct wiring *wiring, bool has_ended, struct error *note)
{
    for (struct line *line = wiring->lines; line < wiring->lines + wiring->line_count; line++) {
        if (line->input.missed != MISSED)
            continue;
        line->input.missed = TOLD;
        error_set(note,
                  "analog pin %s is read, but was given no value; give one from 0 to %d, as in "
                  "--input %s=%d",
                  line->name, line->input.full_scale, line->name, line->input.full_scale);
        return true;
    }
    return i2c_chips_take_note(wiring, has_ended, note);
}
