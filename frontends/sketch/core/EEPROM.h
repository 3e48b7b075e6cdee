#ifndef EEPROM_h
#define EEPROM_h

#include "Arduino.h"

#define E2END (BOARD_EEPROM_SIZE - 1)

/* Writes take no time, and need no commit(). Addresses wrap round, as an AVR's do. */
class EEPROMClass
{
  public:
    bool begin(size_t = 0)
    {
        return true;
    }
    bool commit()
    {
        return true;
    }
    bool end()
    {
        return true;
    }
    uint16_t length()
    {
        return BOARD_EEPROM_SIZE;
    }

    uint8_t &operator[](size_t address)
    {
        return sketch_eeprom()[address % BOARD_EEPROM_SIZE];
    }
    uint8_t read(size_t address)
    {
        return (*this)[address];
    }
    void write(size_t address, uint8_t value)
    {
        (*this)[address] = value;
    }
    void update(size_t address, uint8_t value)
    {
        write(address, value);
    }

    template <class T> T &get(size_t address, T &object)
    {
        for (size_t i = 0; i < sizeof object; i++)
            ((uint8_t *)&object)[i] = read(address + i);
        return object;
    }

    template <class T> const T &put(size_t address, const T &object)
    {
        for (size_t i = 0; i < sizeof object; i++)
            write(address + i, ((const uint8_t *)&object)[i]);
        return object;
    }
};

inline EEPROMClass EEPROM;

#endif
