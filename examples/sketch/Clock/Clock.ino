// A clock for an ESP32, with the module on Serial2: vfdemu sketch --board esp32 Clock

void setup() {
  Serial2.begin(38400, SERIAL_8N1, 16, 17);
  command({0x1B, '@'});                   // initialise
  command({0x1F, '(', 'g', 0x40, 2, 2});  // characters of twice the size
}

void loop() {
  static unsigned long shown = -1;
  unsigned long seconds = millis() / 1000;
  if (seconds == shown)
    return;
  shown = seconds;
  command({0x1F, '$', 14, 0, 1, 0});  // move the cursor
  Serial2.printf("%02lu:%02lu:%02lu", seconds / 3600, seconds / 60 % 60, seconds % 60);
}

void command(std::initializer_list<uint8_t> bytes) {
  Serial2.write(bytes.begin(), bytes.size());
}
