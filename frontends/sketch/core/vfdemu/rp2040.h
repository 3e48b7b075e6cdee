/* The usual extras of the RP2040's core, and the simplest calls of its SDK. */
#ifndef VFDEMU_RP2040_H
#define VFDEMU_RP2040_H

#include "../Arduino.h"

#define __not_in_flash_func(name) name
#define __time_critical_func(name) name

#define sleep_ms(milliseconds) delay(milliseconds)
#define sleep_us(microseconds) delayMicroseconds(microseconds)
#define busy_wait_us(microseconds) delayMicroseconds(microseconds)
#define busy_wait_us_32(microseconds) delayMicroseconds(microseconds)
#define time_us_32() ((uint32_t)micros())
#define time_us_64() (sketch_poll(), sketch_now() / 1000)
#define tight_loop_contents() sketch_poll()

#define GPIO_IN INPUT
#define GPIO_OUT OUTPUT
#define gpio_init(pin) (pinMode(pin, INPUT), digitalWrite(pin, LOW))
#define gpio_set_dir(pin, out) pinMode(pin, (out) ? OUTPUT : INPUT)
#define gpio_pull_up(pin) pinMode(pin, INPUT_PULLUP)
#define gpio_put(pin, value) digitalWrite(pin, (value) != 0)
#define gpio_get(pin) digitalRead(pin)
#define digitalWriteFast digitalWrite
#define digitalReadFast digitalRead

static inline uint32_t save_and_disable_interrupts(void)
{
    uint32_t saved = SREG;
    noInterrupts();
    return saved;
}
#define restore_interrupts(saved) ((void)(SREG = (uint8_t)(saved)))

#ifdef __cplusplus
typedef HardwareSerial SerialUART;
#define SPIClassRP2040 SPIClass
#endif

#endif
