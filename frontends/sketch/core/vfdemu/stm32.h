/* The usual extras of the STM32's core. */
#ifndef VFDEMU_STM32_H
#define VFDEMU_STM32_H

#include "../Arduino.h"

#define HAL_Delay(milliseconds) delay(milliseconds)
#define HAL_GetTick() ((uint32_t)millis())
#define __disable_irq() noInterrupts()
#define __enable_irq() interrupts()
#define __NOP() _NOP()
#define digitalToggle(pin) digitalWrite(pin, !digitalRead(pin))
#define digitalPinToPinName(pin) (pin)
#define digitalWriteFast digitalWrite
#define digitalReadFast digitalRead

/* As given to HardwareSerial's constructor. */
#define USART1 1
#define USART2 2
#define USART3 3

#endif
