/* A firmware file, read and checked, and the board that it runs on. */
#ifndef FRONTENDS_AVR_FIRMWARE_H
#define FRONTENDS_AVR_FIRMWARE_H

#include "app/host/arduino.h"

enum { MAX_FLASH = 256 << 10, MAX_EEPROM = 4 << 10 };

/* It must not move, because a bare chip's board points into it. */
struct firmware {
    const char *path;
    struct board board;
    char chip[24], ports[AVR_PORTS + 1];
    size_t flash_used, eeprom_used;
    uint8_t flash[MAX_FLASH], eeprom[MAX_EEPROM];
};

/* Reads ELF or Intel HEX. `board` is the user's choice of a board or a chip, or NULL. For free().
 */
struct firmware *firmware_load(const char *path, const char *board, struct error *error);

#endif
