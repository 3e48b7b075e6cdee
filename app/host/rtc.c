#include "app/host/rtc.h"

#include <stdio.h>
#include <string.h>

enum { SECONDS, MINUTES, HOURS, DAY, DATE, MONTH, YEAR, CONTROL = 0x0E, TEMPERATURE = 0x11 };
enum { CLOCK_HALT = 0x80, TWELVE_HOURS = 0x40, PM = 0x20 };

static int from_bcd(int byte)
{
    return (byte >> 4) * 10 + (byte & 0x0F);
}

static uint8_t to_bcd(int number)
{
    return (uint8_t)(number / 10 << 4 | number % 10);
}

/* The chips know only the years 2000 to 2099, of which every fourth is a leap year. */
static int days_in(int month, int year)
{
    return month == 2 ? 28 + (year % 4 == 0) : 30 + (month + month / 8) % 2;
}

/* ---- Counting ---- */

/* Returns whether it has gone past `last`, and so begun again. */
static bool count_up(uint8_t *counter, int first, int last)
{
    bool carries = from_bcd(*counter) >= last;
    *counter = to_bcd(carries ? first : from_bcd(*counter) + 1);
    return carries;
}

static void count_day(uint8_t *registers)
{
    int last_date = days_in(from_bcd(registers[MONTH]), from_bcd(registers[YEAR]));
    count_up(&registers[DAY], 1, 7);
    if (count_up(&registers[DATE], 1, last_date) && count_up(&registers[MONTH], 1, 12))
        count_up(&registers[YEAR], 0, 99);
}

static int hour_of(uint8_t hours)
{
    if (hours & TWELVE_HOURS)
        return from_bcd(hours & 0x1F) % 12 + (hours & PM ? 12 : 0);
    return from_bcd(hours & 0x3F);
}

static void set_hour(uint8_t *hours, int hour)
{
    if (*hours & TWELVE_HOURS)
        *hours = TWELVE_HOURS | (hour >= 12 ? PM : 0) | to_bcd((hour + 11) % 12 + 1);
    else
        *hours = to_bcd(hour);
}

static void catch_up(struct rtc *rtc, vfd_time now)
{
    uint8_t *registers = rtc->registers;
    uint64_t seconds = (now - rtc->second_began) / VFD_SECOND;
    rtc->second_began += seconds * VFD_SECOND;
    if (!seconds || registers[SECONDS] & CLOCK_HALT)
        return;
    seconds += (uint64_t)from_bcd(registers[SECONDS]);
    uint64_t minutes = seconds / 60 + (uint64_t)from_bcd(registers[MINUTES]);
    uint64_t hours = minutes / 60 + (uint64_t)hour_of(registers[HOURS]);
    registers[SECONDS] = to_bcd((int)(seconds % 60));
    registers[MINUTES] = to_bcd((int)(minutes % 60));
    set_hour(&registers[HOURS], (int)(hours % 24));
    for (uint64_t days = hours / 24; days; days--)
        count_day(registers);
}

/* ---- Setting it from text ---- */

/* The seconds may be left out, or the whole time of day. */
static bool parse_time(const char *text, struct tm *time)
{
    int *fields[] = {&time->tm_year, &time->tm_mon, &time->tm_mday,
                     &time->tm_hour, &time->tm_min, &time->tm_sec};
    static const char *const separators[] = {"-", "-", " T", ":", ":", ""};
    for (size_t i = 0;; i++, text++) {
        size_t digits = strspn(text, "0123456789");
        if (digits < 1 || digits > 4)
            return false;
        for (; digits; digits--)
            *fields[i] = *fields[i] * 10 + *text++ - '0';
        if (!*text || !strchr(separators[i], *text)) {
            time->tm_year -= 1900;
            time->tm_mon--;
            return !*text && i >= 2 && i != 3;
        }
    }
}

/* It counts from 2000-01-01, a Saturday, to find the day of the week. Sunday is 1. */
bool rtc_open(struct rtc *rtc, const char *text, const struct environment *environment,
              vfd_time now, struct error *error)
{
    struct tm time = {0};
    if (strcmp(text, "now") == 0 && environment->local_time)
        time = environment->local_time();
    else if (!parse_time(text, &time))
        return error_set(error, "--rtc %.200s: give \"2026-01-02 12:34:56\" or the like%s", text,
                         environment->local_time ? ", or now" : "");
    int year = time.tm_year - 100, month = time.tm_mon + 1;
    if (year < 0 || year > 99)
        return error_set(error, "--rtc %s: the clock knows the years 2000 to 2099", text);
    if (month < 1 || month > 12 || time.tm_mday < 1 || time.tm_mday > days_in(month, year) ||
        time.tm_hour > 23 || time.tm_min > 59 || time.tm_sec > 59)
        return error_set(error, "--rtc %s: there is no such date or time", text);
    *rtc = (struct rtc){{to_bcd(time.tm_sec), to_bcd(time.tm_min), to_bcd(time.tm_hour), [DAY] = 7,
                         [DATE] = 1, [MONTH] = 1, [CONTROL] = 0x1C, [TEMPERATURE] = 25},
                        .second_began = now};
    const uint8_t date[] = {to_bcd(time.tm_mday), to_bcd(month), to_bcd(year)};
    while (memcmp(&rtc->registers[DATE], date, sizeof date) != 0)
        count_day(rtc->registers);
    return true;
}

/* ---- The bus ---- */

void rtc_select(struct rtc *rtc, vfd_time now)
{
    catch_up(rtc, now);
    rtc->expects_pointer = true;
}

static uint8_t *next_register(struct rtc *rtc)
{
    uint8_t *next = &rtc->registers[rtc->pointer];
    rtc->pointer = (rtc->pointer + 1) % RTC_REGISTERS;
    return next;
}

/* Writing the seconds resets the divider, so that a whole second follows. */
void rtc_write(struct rtc *rtc, uint8_t byte, vfd_time now)
{
    static const uint8_t unused_bits[RTC_REGISTERS] = {
        [MINUTES] = 0x80, [HOURS] = 0x80, [DAY] = 0xF8, [DATE] = 0xC0, [MONTH] = 0xE0};
    if (rtc->expects_pointer) {
        rtc->pointer = byte % RTC_REGISTERS;
        rtc->expects_pointer = false;
        return;
    }
    if (rtc->pointer == SECONDS)
        rtc->second_began = now;
    byte &= (uint8_t)~unused_bits[rtc->pointer];
    *next_register(rtc) = byte;
}

uint8_t rtc_read(struct rtc *rtc)
{
    return *next_register(rtc);
}
