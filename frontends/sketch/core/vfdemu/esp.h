/* The extras that the ESP8266's core and the ESP32's share. */
#ifndef VFDEMU_ESP_H
#define VFDEMU_ESP_H

#include <time.h>

#include "../Arduino.h"

#define ets_delay_us(microseconds) delayMicroseconds(microseconds)
#define ets_printf printf
#define _min(a, b) min(a, b)
#define _max(a, b) max(a, b)

#ifdef __cplusplus
extern "C++" {
#include <algorithm>
#include <functional>

class EspClass
{
  public:
    void restart()
    {
        puts("ESP.restart()");
        exit(EXIT_SUCCESS);
    }
    void reset()
    {
        restart();
    }
    uint32_t getCycleCount()
    {
        return sketch_poll(), (uint32_t)(sketch_now() * clockCyclesPerMicrosecond() / 1000);
    }
    uint32_t getCpuFreqMHz()
    {
        return clockCyclesPerMicrosecond();
    }

    /* There is no chip to ask, so these are made up. */
    uint32_t getFreeHeap()
    {
        return 40000;
    }
    uint32_t getChipId()
    {
        return 0x123456;
    }
    uint64_t getEfuseMac()
    {
        return 0x123456789ABC;
    }
    SKETCH_IGNORED(wdtFeed)
    SKETCH_IGNORED(wdtEnable)
    SKETCH_IGNORED(wdtDisable)
};

inline EspClass ESP;

template <class... Servers> void configTzTime(const char *zone, Servers...)
{
    sketch_set_calendar(zone);
}

template <class... Servers> void configTime(const char *zone, const char *, Servers...)
{
    sketch_set_calendar(zone);
}

/* The offsets are in seconds. The second is taken to apply all the year. */
template <class... Servers> void configTime(long offset, int summer_offset, Servers...)
{
    char zone[32];
    long minutes = (offset + summer_offset) / 60;
    snprintf(zone, sizeof zone, "UTC%c%ld:%02ld", minutes < 0 ? '+' : '-', labs(minutes) / 60,
             labs(minutes) % 60);
    sketch_set_calendar(zone);
}

/* It fails until the clock has been set. */
inline bool getLocalTime(struct tm *fields, uint32_t = 0)
{
    time_t now = time(nullptr);
    return localtime_r(&now, fields)->tm_year > 2016 - 1900;
}

SKETCH_IGNORED(analogWriteFreq)
SKETCH_IGNORED(analogWriteRange)
}
#endif

#endif
