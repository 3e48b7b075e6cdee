/* The rest of a host's I2C bus: the clock, and the addresses at which there is nothing. It works in
 * whole bytes, so the module sees the host's edges but not the clock's answers. */
#include "app/host/wiring_internal.h"

enum { RELEASED = 0x1FF, ACKNOWLEDGE = 0x1FE };

/* So many consecutive addresses are a scan. One in any other order gets only so many notes. */
enum { SCAN_LENGTH = 3, MAX_NOTES = 4 };

/* A scan gets through its first addresses in less than this. */
#define SCAN_TIME (500 * VFD_MS)

static bool is_the_modules(const struct wiring *wiring, int address)
{
    bool may_be_on_i2c =
        !wiring->attached || wiring->attached->kind == WIRING_I2C || wiring->finder.shown;
    return address == 0 || (may_be_on_i2c && address == wiring_address(wiring));
}

static void call(struct wiring *wiring, int address)
{
    struct i2c_chips *chips = &wiring->i2c_chips;
    chips->state = address == RTC_ADDRESS && wiring->settings.rtc ? I2C_ON_RTC : I2C_IDLE;
    if (chips->state == I2C_ON_RTC) {
        rtc_select(&chips->rtc, wiring->now);
    } else if (!is_the_modules(wiring, address) && !chips->addresses[address].is_missed) {
        chips->addresses[address].is_missed = true;
        chips->addresses[address].since = wiring->now;
    }
    if (address != chips->last_address)
        chips->run_length = address == chips->last_address + 1 ? chips->run_length + 1 : 1;
    chips->last_address = address;
    for (int i = 0; chips->run_length >= SCAN_LENGTH && i < SCAN_LENGTH; i++)
        chips->addresses[address - i].is_missed = false;
}

unsigned i2c_chips_answer(struct wiring *wiring, int item)
{
    struct i2c_chips *chips = &wiring->i2c_chips;
    if (item == I2C_START || item == I2C_STOP)
        chips->state = item == I2C_START ? I2C_STARTED : I2C_IDLE;
    else if (chips->state == I2C_STARTED)
        call(wiring, item >> 1 & 0x7F);
    else if (chips->state == I2C_ON_RTC && item > I2C_STOP)
        return (unsigned)rtc_read(&chips->rtc) << 1 | 1;
    else if (chips->state == I2C_ON_RTC)
        rtc_write(&chips->rtc, (uint8_t)item, wiring->now);
    return chips->state == I2C_ON_RTC ? ACKNOWLEDGE : RELEASED;
}

bool i2c_chips_take_note(struct wiring *wiring, bool has_ended, struct error *note)
{
    struct i2c_chips *chips = &wiring->i2c_chips;
    for (int address = 0; address < I2C_ADDRESSES && chips->notes_given < MAX_NOTES; address++) {
        if (!chips->addresses[address].is_missed || chips->addresses[address].is_told ||
            (!has_ended && wiring->now < chips->addresses[address].since + SCAN_TIME))
            continue;
        chips->addresses[address].is_told = true;
        chips->notes_given++;
        error_set(note, "nothing answers at I²C address %02Xh; %s", address,
                  address == RTC_ADDRESS
                      ? "for a DS1307 or DS3231 clock there, give --rtc now"
                      : "besides the module, only a clock at 68h is emulated (--rtc)");
        return true;
    }
    return false;
}
