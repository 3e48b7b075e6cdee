#ifndef VFDEMU_SERIAL_H
#define VFDEMU_SERIAL_H

#include "stream.h"

/* One class has the usual calls of all the cores. Its constructors are constexpr, so that Serial is
 * ready before any of the sketch's own objects is made. */
class HardwareSerial : public Stream
{
  public:
    constexpr HardwareSerial(const char *name, int rx, int tx, bool usb)
        : bus{name, tx, -1, rx, nullptr}, is_usb(usb)
    {
    }
    constexpr HardwareSerial(int rx, int tx) : HardwareSerial("HardwareSerial", rx, tx, false)
    {
    }
    constexpr HardwareSerial(int number)
        : HardwareSerial(number == 0   ? "Serial"
                         : number == 1 ? "Serial1"
                         : number == 2 ? "Serial2"
                                       : "Serial3",
                         number == 0   ? BOARD_RX
                         : number == 1 ? BOARD_RX1
                         : number == 2 ? BOARD_RX2
                                       : -1,
                         number == 0   ? BOARD_TX
                         : number == 1 ? BOARD_TX1
                         : number == 2 ? BOARD_TX2
                                       : -1,
                         number == 0 && BOARD_TX < 0)
    {
    }

    void begin(unsigned long baud, uint32_t format = SERIAL_8N1, int rx = -1, int tx = -1,
               bool inverted = false, unsigned long = 0, uint8_t = 0);
    void end()
    {
        sketch_bus_end(&bus);
    }
    void updateBaudRate(unsigned long baud)
    {
        begin(baud, last_format);
    }
    unsigned long baudRate()
    {
        return last_baud;
    }
    operator bool()
    {
        return true;
    }

    bool setPins(int rx, int tx, int = -1, int = -1)
    {
        return setRX(rx) && setTX(tx);
    }
    bool setPinout(int tx, int rx)
    {
        return setPins(rx, tx);
    }
    bool setRX(int pin)
    {
        return bus.input = pin < 0 ? bus.input : pin, true;
    }
    bool setTX(int pin)
    {
        return bus.data = pin < 0 ? bus.data : pin, true;
    }
    void setRx(int pin)
    {
        setRX(pin);
    }
    void setTx(int pin)
    {
        setTX(pin);
    }
    void setInvertTX(bool inverted = true)
    {
        is_inverted = inverted;
    }
    SKETCH_IGNORED(setRxBufferSize)
    SKETCH_IGNORED(setTxBufferSize)
    SKETCH_IGNORED(setFIFOSize)
    SKETCH_IGNORED(setDebugOutput)

    size_t write(uint8_t value) override
    {
        return sketch_uart_write(&bus, value), 1;
    }
    SKETCH_WRITE_INTEGERS
    int availableForWrite() override
    {
        return sketch_uart_room(&bus);
    }
    void flush() override
    {
        sketch_uart_flush(&bus);
    }
    int available() override
    {
        return sketch_uart_available(&bus);
    }
    int peek() override
    {
        return sketch_uart_peek(&bus);
    }
    int read() override
    {
        return sketch_uart_read(&bus);
    }

  protected:
    sketch_bus bus;
    bool is_usb, is_inverted = false;
    unsigned long last_baud = 0;
    uint32_t last_format = SERIAL_8N1;
};

/* A sketch may define any of these itself, as on an STM32. */
extern HardwareSerial Serial;
#define HAVE_HWSERIAL0
#if BOARD_SERIAL_PORTS > 1
extern HardwareSerial Serial1;
#define HAVE_HWSERIAL1
#endif
#if BOARD_SERIAL_PORTS > 2
extern HardwareSerial Serial2, Serial3;
#endif

#endif
