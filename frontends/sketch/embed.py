"""Writes the C file that carries the core's source inside vfdemu.

Usage: embed.py OUTPUT ROOT FILE...
"""
import sys
from pathlib import Path

CORE = "frontends/sketch/core"

# Headers that sketches include by other names, and the one of ours that each stands for. The
# user's own header of such a name comes first.
ALIASES = {
    "Arduino.h": """arduino.h WProgram.h WString.h WCharacter.h Print.h Printable.h Stream.h
        HardwareSerial.h pins_arduino.h wiring_private.h stdlib_noniso.h esp_attr.h""",
    "vfdemu/avr.h": """pgmspace.h avr/pgmspace.h avr/io.h avr/interrupt.h avr/sfr_defs.h avr/wdt.h
        avr/power.h avr/cpufunc.h avr/dtostrf.h util/atomic.h util/delay.h util/delay_basic.h""",
    "vfdemu/freertos.h": """freertos/FreeRTOS.h freertos/task.h freertos/queue.h freertos/semphr.h
        FreeRTOS.h Arduino_FreeRTOS.h STM32FreeRTOS.h""",
    "vfdemu/esp32.h": "esp_err.h esp_log.h esp_system.h esp_timer.h driver/gpio.h rom/ets_sys.h",
    "vfdemu/network.h": """WiFi.h ESP8266WiFi.h WiFiClient.h WiFiClientSecure.h WiFiUdp.h Udp.h
        Client.h IPAddress.h HTTPClient.h ESP8266HTTPClient.h""",
    "vfdemu/rp2040.h": "pico/stdlib.h hardware/gpio.h hardware/sync.h",
}


def binary_constants() -> str:
    return "".join(f"#define B{value:0{digits}b} {value}\n"
                   for digits in range(1, 9) for value in range(1 << digits))


def c_array(text: str) -> str:
    """ISO C limits the length of a string literal."""
    return "(const char[]){" + ",".join(map(str, text.encode("ascii") + b"\0")) + "}"


def main(output: str, root: str, *paths: str) -> None:
    texts = {Path(path).resolve().relative_to(Path(root).resolve()).as_posix():
             Path(path).read_text(encoding="utf-8") for path in paths}
    texts["include/binary.h"] = binary_constants()
    for header, names in ALIASES.items():
        for name in names.split():
            way_up = "../" * (name.count("/") + 1)
            texts[f"include/{name}"] = f'#include "{way_up}{CORE}/{header}"\n'
    rows = "".join(f'{{"{name}", {c_array(text)}}},\n' for name, text in texts.items())
    Path(output).write_text('#include "frontends/sketch/core_files.h"\n\n'
                            f"const struct core_file core_files[] = {{\n{rows}{{0}}}};\n")


if __name__ == "__main__":
    main(*sys.argv[1:])
