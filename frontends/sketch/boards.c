#include "frontends/sketch/boards.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "frontends/sketch/core_files.h"
#include "frontends/sketch/list.h"
#include "util/minmax.h"
#include "util/path.h"
#include "util/suggest.h"

enum { PORT_COUNT = 8, PORT_SIZE = 16, MAX_ANALOG = 16 };

#define UNO_PINS                                                                                   \
    "A0=14 A1=15 A2=16 A3=17 A4=18 A5=19 A6=20 A7=21 SS=10 MOSI=11 MISO=12 SCK=13 SDA=18 SCL=19 "  \
    "LED_BUILTIN=13"
#define BITS_32 "IS_LIKE_AVR=0 SPI_HERTZ=1000000 EEPROM_SIZE=4096 ANALOG_CHANNELS=0 "

/* The times, in nanoseconds, are our assumptions: of any call, of a digital one, and of an analog
 * one. The rest is as the cores have it. A Serial with no TX is on USB. */
static const struct sketch_board boards[] = {
    {.flags = "-DF_CPU=16000000L -fsigned-char",
     .figures = "CALL_TIME=1000 PIN_TIME=1000 ANALOG_TIME=112000 IS_LIKE_AVR=1 ANALOG_BITS=10 "
                "ANALOG_CHANNELS=8 SERIAL_PORTS=4 UART_BUFFER=64 WIRE_BUFFER=128 EEPROM_SIZE=4096 "
                "SPI_HERTZ=4000000 MAX_SPI_HERTZ=80000000 TX=1 RX=0 TX1=-1 RX1=-1 TX2=-1 RX2=-1",
     .pins = UNO_PINS},
    {"esp32", "espressif32",
     "-DESP32 -DESP_PLATFORM -DARDUINO_ARCH_ESP32 -DARDUINO_ESP32_DEV -DCONFIG_IDF_TARGET_ESP32 "
     "-DF_CPU=240000000L -funsigned-char",
     "esp32.h esp.h freertos.h",
     BITS_32 "CALL_TIME=100 PIN_TIME=100 ANALOG_TIME=60000 ANALOG_BITS=12 UART_BUFFER=128 RX=3 "
             "TX1=10 RX1=9 TX2=17 RX2=16",
     "A0=36 A3=39 A4=32 A5=33 A6=34 A7=35 TX=1 RX=3 SS=5 MOSI=23 MISO=19 SCK=18 SDA=21 SCL=22 "
     "LED_BUILTIN=2",
     false},
    {"esp8266", "espressif8266",
     "-DESP8266 -DARDUINO_ARCH_ESP8266 -DF_CPU=80000000L -funsigned-char", "esp8266.h esp.h",
     BITS_32
     "CALL_TIME=500 PIN_TIME=500 ANALOG_CHANNELS=1 SERIAL_PORTS=2 UART_BUFFER=128 RX=3 TX1=2",
     "A0=17 D0=16 D1=5 D2=4 D3=0 D4=2 D5=14 D6=12 D7=13 D8=15 D9=3 D10=1 TX=1 RX=3 SS=15 MOSI=13 "
     "MISO=12 SCK=14 SDA=4 SCL=5 LED_BUILTIN=2",
     false},
    {"rp2040", "raspberrypi",
     "-DARDUINO_ARCH_RP2040 -DARDUINO_RASPBERRY_PI_PICO -DF_CPU=133000000L -funsigned-char",
     "rp2040.h",
     BITS_32 "CALL_TIME=300 PIN_TIME=300 ANALOG_TIME=4000 UART_BUFFER=32 WIRE_BUFFER=255 "
             "SPI_HERTZ=4000000 TX=-1 RX=-1 TX1=0 RX1=1 TX2=8 RX2=9",
     "A0=26 A1=27 A2=28 A3=29 SS=17 MOSI=19 MISO=16 SCK=18 SDA=4 SCL=5 LED_BUILTIN=25", false},
    {"stm32", "ststm32", "-DARDUINO_ARCH_STM32 -DF_CPU=72000000L -funsigned-char", "stm32.h",
     BITS_32 "CALL_TIME=300 PIN_TIME=300 ANALOG_TIME=60000 SPI_HERTZ=4000000 TX=PA9 RX=PA10 "
             "TX1=PA9 RX1=PA10 TX2=PA2 RX2=PA3",
     "A0=PA0 A1=PA1 A2=PA2 A3=PA3 A4=PA4 A5=PA5 A6=PA6 A7=PA7 SS=PA4 MOSI=PA7 MISO=PA6 SCK=PA5 "
     "SDA=PB7 SCL=PB6 LED_BUILTIN=PC13",
     true},
    {"uno", "uno",
     "-D__AVR__ -D__AVR_ATmega328P__ -DARDUINO_ARCH_AVR -DARDUINO_AVR_UNO -DF_CPU=16000000L "
     "-fsigned-char",
     NULL, "PIN_TIME=4000 SERIAL_PORTS=1 WIRE_BUFFER=32 EEPROM_SIZE=1024", UNO_PINS, false},
};

const struct sketch_board *sketch_board_at(size_t index)
{
    return index < COUNT(boards) ? &boards[index] : NULL;
}

const struct sketch_board *sketch_board_named(const char *name, struct error *error)
{
    const char *names[COUNT(boards)] = {0};
    char choices[128];
    for (size_t i = 1; i < COUNT(boards); i++)
        if (strcmp(names[i - 1] = boards[i].name, name) == 0)
            return &boards[i];
    error_set(error, "--board %.200s: choose %s, or leave it out for a plain Arduino", name,
              suggest_choices(names, choices, sizeof choices));
    return NULL;
}

bool sketch_board_declares(const struct sketch_board *board, const char *name)
{
    for (const struct core_file *file = core_files; board->extras && file->path; file++)
        if (path_is_within(file->path, CORE_DIRECTORY "/vfdemu") &&
            text_has_word(board->extras, path_base_name(file->path)) &&
            text_has_word(file->text, name))
            return true;
    char port[2], rest;
    return text_has_word(board->pins, name) ||
           (board->has_ports && sscanf(name, "P%1[A-H]%*2[0-9]%c", port, &rest) == 1 && name[2]);
}

/* Writes each NAME=VALUE of a list between those texts. */
static void write_each(const char *list, const char *before, const char *between, const char *after,
                       struct writer *out)
{
    char name[32], value[32];
    for (int used = 0; sscanf(list, " %31[^=]=%31s%n", name, value, &used) == 2; list += used)
        writer_printf(out, "%s%s%s%s%s", before, name, between, value, after);
}

/* These are system headers, in which a macro may be defined again. */
void sketch_board_write_figures(const struct sketch_board *board, struct writer *out)
{
    writer_puts(out, "#pragma once\n");
    write_each(boards[0].figures, "#define BOARD_", " (", ")\n", out);
    write_each(board->figures, "#define BOARD_", " (", ")\n", out);
    write_each(board->pins, "#define BOARD_", " (", ")\n", out);
    if (board->extras)
        writer_printf(out, "#define BOARD_EXTRAS \"vfdemu/%.*s\"\n",
                      (int)strcspn(board->extras, " "), board->extras);
}

void sketch_board_write_pins(const struct sketch_board *board, struct writer *out)
{
    writer_puts(out, "#pragma once\n");
    for (unsigned pin = 0; board->has_ports && pin < PORT_COUNT * PORT_SIZE; pin++) {
        struct sketch_pin_name name = sketch_board_pin_name(board, pin, false);
        writer_printf(out, "#define %s %u\n#define %.2s_%s %u\n", name.text, pin, name.text,
                      name.text + 2, pin);
    }
    write_each(board->pins, "static const uint8_t ", " = ", ";\n", out);
}

struct sketch_pin_name sketch_board_pin_name(const struct sketch_board *board, unsigned pin,
                                             bool is_analog)
{
    struct sketch_pin_name name;
    for (int channel = 0; is_analog && channel < MAX_ANALOG; channel++) {
        snprintf(name.text, sizeof name.text, "A%d", channel);
        if (text_has_word(board->pins, path_of("%s=%u", name.text, pin).text))
            return name;
    }
    if (board->has_ports && pin < PORT_COUNT * PORT_SIZE)
        snprintf(name.text, sizeof name.text, "P%c%u", 'A' + pin / PORT_SIZE, pin % PORT_SIZE);
    else
        snprintf(name.text, sizeof name.text, "%u", pin);
    return name;
}
