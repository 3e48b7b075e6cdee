/* A real-time clock on I2C, which passes for a DS1307 and for a DS3231. They count in the same
 * seven registers. The rest, up to 3Fh, is the DS1307's RAM, which begins with what a DS3231 that
 * has kept its power holds there, at 25 °C. Alarms and the square wave are not emulated. */
#ifndef APP_HOST_RTC_H
#define APP_HOST_RTC_H

#include "app/environment.h"
#include "vfdemu.h"

enum { RTC_ADDRESS = 0x68, RTC_REGISTERS = 64 };

struct rtc {
    uint8_t registers[RTC_REGISTERS];
    vfd_time second_began;
    int pointer;
    bool expects_pointer;
};

/* `text` is "2026-01-02 12:34:56", or "now" for the computer's local time. */
bool rtc_open(struct rtc *rtc, const char *text, const struct environment *environment,
              vfd_time now, struct error *error);

/* The host has called its address. The time that it reads stands still until the next call. */
void rtc_select(struct rtc *rtc, vfd_time now);

void rtc_write(struct rtc *rtc, uint8_t byte, vfd_time now);
uint8_t rtc_read(struct rtc *rtc);

#endif
