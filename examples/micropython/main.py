"""A stopwatch on a NAGP1250's synchronous link, for MicroPython. It knows nothing of the emulator.

    python3 -m vfdemu main.py
"""
import utime
from machine import SPI, Pin

INITIALISE = b"\x1b@"
SET_CURSOR = b"\x1f$"
MAGNIFY = b"\x1f(g\x40"

# The module wants the lowest bit first, which many SPI peripherals cannot send.
REVERSED = bytes(sum((byte >> bit & 1) << 7 - bit for bit in range(8)) for byte in range(256))


class Display:
    def __init__(self, spi: SPI, busy: Pin, reset: Pin) -> None:
        self.spi, self.busy = spi, busy
        reset.off()
        utime.sleep_ms(2)
        reset.on()
        self.send(INITIALISE)

    def send(self, data: bytes) -> None:
        for byte in data:
            while self.busy.value():
                pass
            self.spi.write(REVERSED[byte:byte + 1])
            utime.sleep_us(20)  # BUSY takes a moment to rise

    def write(self, row: int, text: str, size: int = 1) -> None:
        self.send(MAGNIFY + bytes([size, size]) + SET_CURSOR + bytes([0, 0, row, 0]))
        self.send(text.encode())


display = Display(SPI(0, baudrate=250_000, polarity=1, phase=1, sck=Pin(2), mosi=Pin(3)),
                  busy=Pin(4, Pin.IN), reset=Pin(5, Pin.OUT, value=1))
display.write(0, "Running for")
start = utime.ticks_ms()
while True:
    seconds = utime.ticks_diff(utime.ticks_ms(), start) // 1000
    display.write(2, "%02d:%02d:%02d" % (seconds // 3600, seconds // 60 % 60, seconds % 60), size=2)
    utime.sleep_ms(1000 - utime.ticks_diff(utime.ticks_ms(), start) % 1000)
