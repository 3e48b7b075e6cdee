// Keeps the module's line full, through Serial or through SoftwareSerial on pin 3.
#include <SoftwareSerial.h>

SoftwareSerial soft(2, 3);

void setup() {
  Serial.begin(38400);
  soft.begin(38400);
}

void loop() {
  for (int i = 0; i < 5; i++) {
    Serial.print("\rMicroseconds: ");
    Serial.print(micros());
  }
  soft.print("\rMicroseconds: ");
  soft.print(micros());
}
