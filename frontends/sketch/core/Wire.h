#ifndef TwoWire_h
#define TwoWire_h

#include "Arduino.h"

#define BUFFER_LENGTH BOARD_WIRE_BUFFER
#define I2C_BUFFER_LENGTH BOARD_WIRE_BUFFER
#define WIRE_HAS_END 1

/* A master only. As on the chip, what does not fit the buffer is not sent. */
class TwoWire : public Stream
{
  public:
    constexpr TwoWire(const char *name, int sda, int scl) : bus{name, sda, scl, -1, nullptr}
    {
    }
    constexpr TwoWire(int sda, int scl) : TwoWire("TwoWire", sda, scl)
    {
    }
    constexpr TwoWire(int number = 0)
        : TwoWire(number ? "Wire1" : "Wire", number ? -1 : BOARD_SDA, number ? -1 : BOARD_SCL)
    {
    }

    bool begin(int = 0)
    {
        return sketch_i2c_begin(&bus, hertz), true;
    }
    bool begin(int sda, int scl, uint32_t rate = 0);
    void end()
    {
        sketch_bus_end(&bus);
    }
    bool setClock(uint32_t rate)
    {
        return hertz = rate, !bus.state || begin();
    }
    uint32_t getClock()
    {
        return hertz;
    }

    bool setSDA(int pin)
    {
        return bus.data = pin < 0 ? bus.data : pin, true;
    }
    bool setSCL(int pin)
    {
        return bus.clock = pin < 0 ? bus.clock : pin, true;
    }
    bool setPins(int sda, int scl)
    {
        return setSDA(sda) && setSCL(scl);
    }
    SKETCH_IGNORED(setWireTimeout)
    SKETCH_IGNORED(setTimeOut)
    SKETCH_IGNORED(setClockStretchLimit)
    SKETCH_IGNORED(onReceive)
    SKETCH_IGNORED(onRequest)

    void beginTransmission(int to)
    {
        address = to, out_count = 0;
    }
    size_t write(uint8_t value) override;
    SKETCH_WRITE_INTEGERS
    uint8_t endTransmission(bool stop = true);

    uint8_t requestFrom(int from, size_t count, bool stop = true);
    int available() override
    {
        return sketch_poll(), (int)(in_count - in_taken);
    }
    int peek() override
    {
        return available() ? in[in_taken] : -1;
    }
    int read() override
    {
        return available() ? in[in_taken++] : -1;
    }

  private:
    sketch_bus bus;
    uint32_t hertz = 100000;
    int address = 0;
    uint8_t out[BUFFER_LENGTH] = {}, in[BUFFER_LENGTH] = {};
    size_t out_count = 0, in_count = 0, in_taken = 0;
};

extern TwoWire Wire, Wire1;

#endif
