/* What a host has on its pins besides the module: the settings' `inputs`, `buttons` and `rtc`.
 * They are part of its wiring, so wiring_read(), wiring_sense_count() and wiring_next_change() take
 * them in. They are not the host's doing, and never reach the module. */
#ifndef APP_HOST_INPUTS_H
#define APP_HOST_INPUTS_H

#include "app/host/wiring.h"

enum { MAX_BUTTONS = 9 };

/* `text` is PIN=VALUE[@TIME], with TIME counted from the host's start. After a restart each pin has
 * the last value that was given without a time, and the timed ones come again. */
bool inputs_set(struct wiring *wiring, const char *text, struct error *error);

/* Buttons count from 0, in the order of the settings. However brief a press is, it lasts long
 * enough for a host that debounces. */
void inputs_press(struct wiring *wiring, size_t button, bool down);
bool inputs_is_pressed(const struct wiring *wiring, size_t button);

/* Whether an input or a button is on the line, or is going to be. */
bool inputs_use_line(const struct wiring *wiring, int line);

/* What they do to the line: LINE_LOW, LINE_HIGH or LINE_FLOATING. */
enum line_level inputs_level(const struct wiring *wiring, int line);

/* The next time that is set for a change, or VFD_NEVER. The user may make one sooner. */
vfd_time inputs_next_change(const struct wiring *wiring);

/* What an ADC gives for the line, from 0 to `full_scale`. */
int inputs_read_analog(struct wiring *wiring, int line, int full_scale);

/* Takes a sentence about something that the host has missed; false if there is none. Each comes
 * once. Until the run `has_ended`, an I2C address is held back, in case a scan begins with it. */
bool inputs_take_note(struct wiring *wiring, bool has_ended, struct error *note);

#endif
