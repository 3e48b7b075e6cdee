"""A thermostat's front panel on a NAGP1250AB. It knows nothing of the emulator."""
import time

import serial

INITIALISE = b"\x1b@"
SET_CURSOR = b"\x1f$"
DRAW_IMAGE = b"\x1f(f\x11"

GAUGE_WIDTH = 140
COLDEST, WARMEST = 5.0, 40.0


def words(*values: int) -> bytes:
    return b"".join(value.to_bytes(2, "little") for value in values)


class Panel:
    """The module's SBUSY line is wired to the port's CTS."""

    def __init__(self, port: str) -> None:
        self.port = serial.serial_for_url(port, baudrate=38400)
        self.send(INITIALISE)

    def close(self) -> None:
        self.port.close()

    def send(self, data: bytes) -> None:
        for byte in data:
            while not self.port.cts:
                time.sleep(0.0001)
            self.port.write(bytes([byte]))
            self.port.flush()  # BUSY cannot tell of a byte that has not left yet

    def write(self, row: int, text: str) -> None:
        self.send(SET_CURSOR + words(0, row) + text.encode("ascii"))

    def draw_gauge(self, row: int, fraction: float) -> None:
        """A frame across the glass, filled from the left. Each byte is a column of 8 dots."""
        filled = round(max(0, min(1, fraction)) * (GAUGE_WIDTH - 2))
        columns = b"\xff" + (b"\xbd" * filled).ljust(GAUGE_WIDTH - 2, b"\x81") + b"\xff"
        self.send(SET_CURSOR + words(0, row))
        self.send(DRAW_IMAGE + words(GAUGE_WIDTH, 1) + b"\x01" + columns)

    def show(self, celsius: float) -> None:
        self.write(0, f"Room {celsius:5.1f} C")
        self.draw_gauge(3, (celsius - COLDEST) / (WARMEST - COLDEST))
