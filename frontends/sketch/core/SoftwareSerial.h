#ifndef SoftwareSerial_h
#define SoftwareSerial_h

#include "Arduino.h"

enum SoftwareSerialConfig { SKETCH_ALL_FORMATS(SWSERIAL_) };

/* A UART with exact timing, whose write() returns only once the byte has gone. */
class SoftwareSerial : public HardwareSerial
{
  public:
    SoftwareSerial(int rx = -1, int tx = -1, bool inverted = false)
        : HardwareSerial("SoftwareSerial", rx, tx, false)
    {
        is_inverted = inverted;
    }

    size_t write(uint8_t value) override
    {
        return HardwareSerial::write(value), flush(), 1;
    }
    using HardwareSerial::write;

    bool listen()
    {
        return false;
    }
    bool stopListening()
    {
        return false;
    }
    bool isListening()
    {
        return true;
    }
    bool overflow()
    {
        return false;
    }
};

#endif
