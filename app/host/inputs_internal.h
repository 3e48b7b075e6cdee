/* What a wiring keeps for inputs.c and i2c_chips.c, and how it calls them. */
#ifndef APP_HOST_INPUTS_INTERNAL_H
#define APP_HOST_INPUTS_INTERNAL_H

#include "app/host/inputs.h"
#include "app/host/rtc.h"
#include "app/no_input.h"

enum { MAX_INPUT_CHANGES = 128 };

/* A zeroed one is INPUT_NONE. */
struct input_value {
    enum { INPUT_NONE, INPUT_NUMBER, INPUT_HIGH } kind;
    int number;
};

/* One for each line. */
struct input {
    struct input_value value, at_start;
    bool is_used;
    enum { NOT_MISSED, MISSED, TOLD } missed; /* by an ADC */
    int full_scale;                           /* of that ADC */
};

struct input_change {
    int line;
    struct input_value value;
    vfd_time at; /* from the host's start */
};

struct button {
    int line;
    struct input_value value; /* while it is pressed; none for the opposite of the resting level */
    bool is_pressed;
    vfd_time pressed_at, released_at; /* the second is VFD_NEVER while the user holds it */
};

struct inputs {
    vfd_time start; /* the host's; VFD_NEVER between a restart and the next wiring_advance() */
    vfd_time due;   /* when inputs_advance() next has work */
    struct input_change changes[MAX_INPUT_CHANGES]; /* in order of time */
    size_t change_count, changes_made;
    struct button buttons[MAX_BUTTONS];
    size_t button_count;
};

struct i2c_chips {
    struct rtc rtc;
    enum { I2C_IDLE, I2C_STARTED, I2C_ON_RTC } state;
    int last_address, run_length; /* of consecutive addresses */
    struct {
        bool is_missed, is_told;
        vfd_time since;
    } addresses[I2C_ADDRESSES];
    int notes_given;
};

/* ---- inputs.c ---- */

bool inputs_open(struct wiring *wiring, struct error *error);
void inputs_restart(struct wiring *wiring);

/* Makes the changes that are due by now. */
void inputs_advance(struct wiring *wiring);

/* ---- i2c_chips.c ---- */

/* The host has sent an item. Returns the nine bits that chips other than the module put on SDA
 * meanwhile, with a one wherever they let go of it. */
unsigned i2c_chips_answer(struct wiring *wiring, int item);

bool i2c_chips_take_note(struct wiring *wiring, bool has_ended, struct error *note);

#endif
