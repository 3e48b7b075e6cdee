#ifndef _SPI_H_INCLUDED
#define _SPI_H_INCLUDED

#include "Arduino.h"

#define SPI_HAS_TRANSACTION 1
#define SPI_INTERFACES_COUNT 1
#define SPI_MODE0 0
#define SPI_MODE1 1
#define SPI_MODE2 2
#define SPI_MODE3 3
#define SPI_LSBFIRST LSBFIRST
#define SPI_MSBFIRST MSBFIRST

/* Every core divides an Uno's 16 MHz by these. */
#define SPI_CLOCK_DIV2 2
#define SPI_CLOCK_DIV4 4
#define SPI_CLOCK_DIV8 8
#define SPI_CLOCK_DIV16 16
#define SPI_CLOCK_DIV32 32
#define SPI_CLOCK_DIV64 64
#define SPI_CLOCK_DIV128 128

class SPISettings
{
  public:
    constexpr SPISettings(uint32_t hertz = BOARD_SPI_HERTZ, int order = MSBFIRST, int mode = 0)
        : _clock(hertz), _bitOrder(order), _dataMode(mode)
    {
    }
    uint32_t _clock;
    int _bitOrder, _dataMode;
};

class SPIClass
{
  public:
    constexpr SPIClass(const char *name, int mosi, int miso, int sck)
        : bus{name, mosi, sck, miso, nullptr}
    {
    }
    constexpr SPIClass(int mosi, int miso, int sck, int = -1)
        : SPIClass("SPIClass", mosi, miso, sck)
    {
    }

    /* The number is an ESP32's: 2 is HSPI, which has pins of its own. */
    constexpr SPIClass(int number = 0)
        : SPIClass(number == 2 ? "HSPI" : "SPI", number == 2 ? 13 : BOARD_MOSI,
                   number == 2 ? 12 : BOARD_MISO, number == 2 ? 14 : BOARD_SCK)
    {
    }

    void begin(bool = false)
    {
        beginTransaction(settings);
    }
    void begin(int sck, int miso, int mosi = -1, int = -1);
    void end()
    {
        sketch_bus_end(&bus);
    }
    void beginTransaction(SPISettings wanted);
    void endTransaction()
    {
    }

    void setBitOrder(int order)
    {
        change({settings._clock, order, settings._dataMode});
    }
    void setDataMode(int mode)
    {
        change({settings._clock, settings._bitOrder, mode});
    }
    void setFrequency(uint32_t hertz)
    {
        change({hertz, settings._bitOrder, settings._dataMode});
    }
    void setClockDivider(uint32_t divider)
    {
        setFrequency(16000000 / max(divider, 1U));
    }

    bool setMOSI(int pin)
    {
        return bus.data = pin, true;
    }
    bool setMISO(int pin)
    {
        return bus.input = pin, true;
    }
    bool setSCK(int pin)
    {
        return bus.clock = pin, true;
    }
    bool setSCLK(int pin)
    {
        return setSCK(pin);
    }
    bool setTX(int pin)
    {
        return setMOSI(pin);
    }
    bool setRX(int pin)
    {
        return setMISO(pin);
    }
    SKETCH_IGNORED(setCS)
    SKETCH_IGNORED(setSSEL)
    SKETCH_IGNORED(setHwCs)
    SKETCH_IGNORED(usingInterrupt)
    SKETCH_IGNORED(notUsingInterrupt)

    uint8_t transfer(uint8_t value)
    {
        return sketch_spi_transfer(&bus, value);
    }
    uint16_t transfer16(uint16_t value)
    {
        return (uint16_t)transfer_number(value, 2);
    }
    uint32_t transfer32(uint32_t value)
    {
        return transfer_number(value, 4);
    }
    void transfer(void *bytes, size_t count)
    {
        transfer(bytes, bytes, count);
    }
    void transfer(const void *out, void *in, size_t count);
    void transferBytes(const void *out, void *in, size_t count)
    {
        transfer(out, in, count);
    }
    void write(uint8_t value)
    {
        transfer(value);
    }
    void write16(uint16_t value)
    {
        transfer16(value);
    }
    void write32(uint32_t value)
    {
        transfer32(value);
    }
    void writeBytes(const void *bytes, size_t count)
    {
        transfer(bytes, nullptr, count);
    }

  private:
    void change(SPISettings wanted);
    uint32_t transfer_number(uint32_t value, int size);

    sketch_bus bus;
    SPISettings settings;
};

extern SPIClass SPI, SPI1;

#endif
