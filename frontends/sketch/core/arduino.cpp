/* Serial, SPI and Wire, and the loop that runs the sketch. */
#include "SPI.h"
#include "Wire.h"

/* A sketch may define any of these itself. */
#define WEAK __attribute__((weak))

WEAK HardwareSerial Serial(0), Serial1(1), Serial2(2), Serial3(3);
WEAK SPIClass SPI, SPI1("SPI1", -1, -1, -1);
WEAK TwoWire Wire(0), Wire1(1);

void HardwareSerial::begin(unsigned long baud, uint32_t format, int rx, int tx, bool inverted,
                           unsigned long, uint8_t)
{
    setPins(rx, tx);
    is_inverted |= inverted;
    last_baud = baud;
    last_format = format;
    if (is_usb)
        sketch_usb_begin(&bus);
    else
        sketch_uart_begin(&bus, (uint32_t)baud, format, is_inverted);
}

/* ---- SPI ---- */

void SPIClass::begin(int sck, int miso, int mosi, int)
{
    if (sck >= 0 || miso >= 0 || mosi >= 0)
        bus = {bus.name, mosi, sck, miso, bus.state};
    begin();
}

/* An AVR has only the rates that halving its clock gives. */
void SPIClass::beginTransaction(SPISettings wanted)
{
    uint32_t hertz = wanted._clock;
#ifdef ARDUINO_ARCH_AVR
    for (hertz = F_CPU / 2; hertz > wanted._clock && hertz > F_CPU / 128;)
        hertz /= 2;
#endif
    settings = wanted;
    sketch_spi_begin(&bus, hertz, settings._dataMode, settings._bitOrder == LSBFIRST);
}

void SPIClass::change(SPISettings wanted)
{
    settings = wanted;
    if (bus.state)
        begin();
}

void SPIClass::transfer(const void *out, void *in, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        uint8_t received = transfer(out ? ((const uint8_t *)out)[i] : (uint8_t)0xFF);
        if (in)
            ((uint8_t *)in)[i] = received;
    }
}

uint32_t SPIClass::transfer_number(uint32_t value, int size)
{
    uint32_t received = 0;
    for (int i = 0; i < size; i++) {
        int shift = 8 * (settings._bitOrder == LSBFIRST ? i : size - 1 - i);
        received |= (uint32_t)transfer((uint8_t)(value >> shift)) << shift;
    }
    return received;
}

/* ---- Wire ---- */

bool TwoWire::begin(int sda, int scl, uint32_t rate)
{
    hertz = rate ? rate : hertz;
    return setPins(sda, scl) && begin();
}

size_t TwoWire::write(uint8_t value)
{
    if (out_count == sizeof out)
        return setWriteError(), 0;
    out[out_count++] = value;
    return 1;
}

uint8_t TwoWire::endTransmission(bool stop)
{
    size_t count = out_count;
    out_count = 0;
    return (uint8_t)sketch_i2c_write(&bus, address, out, count, stop);
}

uint8_t TwoWire::requestFrom(int from, size_t count, bool stop)
{
    in_taken = 0;
    in_count = sketch_i2c_read(&bus, from, in, min(count, sizeof in), stop);
    return (uint8_t)in_count;
}

/* ---- The sketch ---- */

WEAK void serialEvent(), serialEvent1(), setup1(), loop1();
extern "C" WEAK void setup(), loop();

static void run(void (*first)(), void (*again)(), bool has_events)
{
    if (first)
        first();
    while (again) {
        again();
        sketch_poll();
        if (has_events && serialEvent && Serial.available())
            serialEvent();
        if (has_events && serialEvent1 && Serial1.available())
            serialEvent1();
    }
    sketch_task_suspend(nullptr, true);
}

WEAK int main()
{
    if (!setup || !loop) {
        fprintf(stderr, "The sketch has no %s(), and no main().\n", setup ? "loop" : "setup");
        return EXIT_FAILURE;
    }
#ifdef ARDUINO_ARCH_RP2040
    if (setup1 || loop1)
        sketch_task_start([](void *) { run(setup1, loop1, false); }, nullptr);
#endif
    run(setup, loop, true);
}
