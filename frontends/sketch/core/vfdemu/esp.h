/* The usual extras of the ESP8266's core, which the ESP32's has too. */
#ifndef VFDEMU_ESP_H
#define VFDEMU_ESP_H

#include "../Arduino.h"

#define ets_delay_us(microseconds) delayMicroseconds(microseconds)
#define ets_printf printf
#define _min(a, b) min(a, b)
#define _max(a, b) max(a, b)

/* Given to pinMode(), these free a pin from its peripheral. */
#define FUNCTION_0 INPUT
#define FUNCTION_3 INPUT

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

SKETCH_IGNORED(analogWriteFreq)
SKETCH_IGNORED(analogWriteRange)
}
#endif

#endif
