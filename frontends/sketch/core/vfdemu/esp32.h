/* The usual extras of the ESP32's core. */
#ifndef VFDEMU_ESP32_H
#define VFDEMU_ESP32_H

#include "esp.h"
#include "freertos.h"

#define ESP_ARDUINO_VERSION_MAJOR 2
#define ARDUINO_ISR_ATTR
#define RTC_DATA_ATTR
#define FSPI 1
#define HSPI 2
#define VSPI 3

typedef int esp_err_t;
#define ESP_OK 0
#define ESP_FAIL (-1)
#define ESP_ERROR_CHECK(call) ((call) == ESP_OK ? (void)0 : abort())

#define SKETCH_LOG(level, tag, ...) (printf(level " %s: ", tag), printf(__VA_ARGS__), puts(""))
#define ESP_LOGE(...) SKETCH_LOG("E", __VA_ARGS__)
#define ESP_LOGW(...) SKETCH_LOG("W", __VA_ARGS__)
#define ESP_LOGI(...) SKETCH_LOG("I", __VA_ARGS__)
#define ESP_LOGD(...) ((void)0)
#define ESP_LOGV(...) ((void)0)
#define log_e(...) ESP_LOGE(__func__, __VA_ARGS__)
#define log_w(...) ESP_LOGW(__func__, __VA_ARGS__)
#define log_i(...) ESP_LOGI(__func__, __VA_ARGS__)
#define log_d(...) ((void)0)
#define log_v(...) ((void)0)

#define esp_timer_get_time() (sketch_poll(), (int64_t)(sketch_now() / 1000))
#define esp_rom_delay_us(microseconds) delayMicroseconds(microseconds)
#define esp_random() ((uint32_t)sketch_random() << 16 ^ (uint32_t)sketch_random())
#define getCpuFrequencyMhz() clockCyclesPerMicrosecond()

#define SKETCH_GPIOS(tens)                                                                         \
    GPIO_NUM_##tens##0, GPIO_NUM_##tens##1, GPIO_NUM_##tens##2, GPIO_NUM_##tens##3,                \
        GPIO_NUM_##tens##4, GPIO_NUM_##tens##5, GPIO_NUM_##tens##6, GPIO_NUM_##tens##7,            \
        GPIO_NUM_##tens##8, GPIO_NUM_##tens##9
typedef enum {
    GPIO_NUM_NC = -1,
    SKETCH_GPIOS(),
    SKETCH_GPIOS(1),
    SKETCH_GPIOS(2),
    SKETCH_GPIOS(3),
    SKETCH_GPIOS(4)
} gpio_num_t;

#define GPIO_MODE_INPUT INPUT
#define GPIO_MODE_OUTPUT OUTPUT
#define gpio_reset_pin(pin) (pinMode(pin, INPUT_PULLUP), ESP_OK)
#define gpio_set_direction(pin, mode) (pinMode(pin, mode), ESP_OK)
#define gpio_set_level(pin, level) (digitalWrite(pin, (level) != 0), ESP_OK)
#define gpio_get_level(pin) digitalRead(pin)

#ifdef __cplusplus
extern "C++" {
SKETCH_IGNORED(setCpuFrequencyMhz)
SKETCH_IGNORED(ledcSetup)
SKETCH_IGNORED(ledcAttach)
SKETCH_IGNORED(ledcAttachPin)
SKETCH_IGNORED(ledcWrite)
SKETCH_IGNORED(ledcWriteTone)
}
#endif

#endif
