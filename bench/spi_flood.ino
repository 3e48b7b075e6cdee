// Sends over SPI at 1 MHz with no pause, which is far more than the module can take.
#include <SPI.h>

void setup() {
  SPI.begin();
  SPI.beginTransaction(SPISettings(1000000, LSBFIRST, SPI_MODE3));
}

void loop() {
  for (const char *c = "The quick brown fox "; *c; c++)
    SPI.transfer(*c);
}
