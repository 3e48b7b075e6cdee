"""Stands in for CircuitPython's `board`, `busio`, `digitalio` and the libraries around them."""
from __future__ import annotations

import errno
from enum import Enum
from functools import partial
from typing import Any

from . import host as wires
from .host import Closing, Idle, Line, StandIn, host
from .peripherals import EVEN, NO_PARITY, ODD, I2c, Spi, Uart, as_bytes, fill


class Pin(str):
    """Any name is accepted as a pin of the board."""

    def __repr__(self) -> str:
        return f"board.{self}"


class Device(Closing):
    library = "busio"
    _is_released = False

    def deinit(self) -> None:
        if not self._is_released:
            self._release()
        self._is_released = True

    def _require_unreleased(self) -> None:
        if self._is_released:
            raise ValueError("Object has been deinitialized and can no longer be used. "
                             "Create a new object.")

    def __exit__(self, *exception: object) -> None:
        self.deinit()


class AnalogIn(Idle):
    reference_voltage = 3.3

    def __init__(self, pin: object) -> None:
        super().__init__()
        self._line = Line(pin)

    @property
    def value(self) -> int:
        return self._line.read_analog(0xFFFF)


class PWMOut(Idle):
    duty_cycle, frequency = 0, 500


Direction = Enum("Direction", "INPUT OUTPUT")
DriveMode = Enum("DriveMode", "PUSH_PULL OPEN_DRAIN")
Pull = Enum("Pull", "UP DOWN")


class DigitalInOut(Device):
    library = "digitalio"
    _direction: Direction

    def __init__(self, pin: object) -> None:
        self.line = Line(pin)
        self.switch_to_input()

    def _release(self) -> None:
        self.line.drive(wires.FLOATING)

    def switch_to_output(self, value: object = False,
                         drive_mode: DriveMode = DriveMode.PUSH_PULL) -> None:
        self._require_unreleased()
        is_default = self._direction == Direction.INPUT
        self._direction, self._drive_mode, self._value = Direction.OUTPUT, drive_mode, bool(value)
        self.line.drive(wires.FLOATING if value and drive_mode == DriveMode.OPEN_DRAIN
                        else self._value, is_default)
        self.line.host.act()

    def switch_to_input(self, pull: Pull | None = None) -> None:
        self._require_unreleased()
        self._direction, self._pull = Direction.INPUT, pull
        pulls = {Pull.UP: wires.PULLED_UP, Pull.DOWN: wires.PULLED_DOWN, None: wires.FLOATING}
        self.line.drive(pulls[pull])
        self.line.host.act()

    def _require(self, direction: Direction, name: str) -> None:
        if self._direction != direction:
            raise AttributeError(f"Cannot set {name} when direction is "
                                 f"{self._direction.name.lower()}.")

    @property
    def direction(self) -> Direction:
        return self._direction

    @direction.setter
    def direction(self, direction: Direction) -> None:
        if direction == Direction.OUTPUT:
            self.switch_to_output()
        else:
            self.switch_to_input()

    @property
    def value(self) -> bool:
        self._require_unreleased()
        level = self.line.read()
        return self._value if self._direction == Direction.OUTPUT else bool(level)

    @value.setter
    def value(self, value: object) -> None:
        self._require(Direction.OUTPUT, "value")
        self.switch_to_output(value, self._drive_mode)

    @property
    def drive_mode(self) -> DriveMode:
        return self._drive_mode

    @drive_mode.setter
    def drive_mode(self, drive_mode: DriveMode) -> None:
        self._require(Direction.OUTPUT, "drive_mode")
        self.switch_to_output(self._value, drive_mode)

    @property
    def pull(self) -> Pull | None:
        return self._pull

    @pull.setter
    def pull(self, pull: Pull | None) -> None:
        self._require(Direction.INPUT, "pull")
        self.switch_to_input(pull)


class Lockable(Device):
    _locked = False

    def try_lock(self) -> bool:
        self._require_unreleased()
        host().poll()
        was_free, self._locked = not self._locked, True
        return was_free

    def await_lock(self) -> None:
        while not self.try_lock():
            pass

    def unlock(self) -> None:
        self._locked = False

    def _require_lock(self) -> None:
        self._require_unreleased()
        if not self._locked:
            raise RuntimeError("Function requires lock")


class SPI(Lockable):
    def __init__(self, clock: object, MOSI: object = None, MISO: object = None,
                 half_duplex: bool = False) -> None:
        self._spi = Spi(f"SPI({clock})", MOSI, clock, MISO)
        self.frequency = 250_000
        self._spi.configure(self.frequency, 0)

    def _release(self) -> None:
        self._spi.close()

    def configure(self, *, baudrate: int = 100_000, polarity: int = 0, phase: int = 0,
                  bits: int = 8) -> None:
        self._require_lock()
        self._spi.configure(baudrate, 2 * polarity + phase, bits=bits)
        self.frequency = baudrate

    def _transfer(self, data: bytes) -> bytes:
        self._require_lock()
        return self._spi.transfer(data)

    def write(self, buffer: Any, start: int = 0, end: int | None = None) -> None:
        self._transfer(part(buffer, start, end))

    def readinto(self, buffer: Any, start: int = 0, end: int | None = None,
                 write_value: int = 0) -> None:
        fill(buffer, self._transfer(bytes([write_value]) * len(buffer[start:end])), start)

    def write_readinto(self, out_buffer: Any, in_buffer: Any, *, out_start: int = 0,
                       out_end: int | None = None, in_start: int = 0,
                       in_end: int | None = None) -> None:
        if len(out_buffer[out_start:out_end]) != len(in_buffer[in_start:in_end]):
            raise ValueError("buffer slices must be of equal length")
        fill(in_buffer, self._transfer(part(out_buffer, out_start, out_end)), in_start)


def part(buffer: Any, start: int, end: int | None) -> bytes:
    """On a Raspberry Pi, these calls take lists too."""
    return (bytes(buffer) if isinstance(buffer, (list, tuple)) else as_bytes(buffer))[start:end]


def no_device() -> OSError:
    return OSError(errno.ENODEV, "No such device")


class I2C(Lockable):
    def __init__(self, scl: object, sda: object, *, frequency: int = 100_000,
                 timeout: int = 255) -> None:
        self._i2c = I2c(f"I2C({scl})", sda, scl)
        self._i2c.configure(frequency)

    def _release(self) -> None:
        self._i2c.close()

    def scan(self) -> list[int]:
        self._require_lock()
        return self._i2c.scan()

    def probe(self, address: int) -> bool:
        self._require_lock()
        return self._i2c.probe(address)

    def writeto(self, address: int, buffer: Any, *, start: int = 0, end: int | None = None,
                stop: bool = True) -> None:
        self._require_lock()
        self._i2c.write(address, part(buffer, start, end), no_device(), stop)

    def readfrom_into(self, address: int, buffer: Any, *, start: int = 0,
                      end: int | None = None) -> None:
        self._require_lock()
        fill(buffer, self._i2c.read(address, len(buffer[start:end]), no_device()), start)

    def writeto_then_readfrom(self, address: int, out_buffer: Any, in_buffer: Any, *,
                              out_start: int = 0, out_end: int | None = None, in_start: int = 0,
                              in_end: int | None = None) -> None:
        self.writeto(address, out_buffer, start=out_start, end=out_end, stop=False)
        self.readfrom_into(address, in_buffer, start=in_start, end=in_end)


Parity = Enum("Parity", {"EVEN": EVEN, "ODD": ODD})


class UART(Device):
    Parity = Parity

    def __init__(self, tx: object = None, rx: object = None, *, rts: object = None,
                 cts: object = None, baudrate: int = 9600, bits: int = 8, parity: Any = None,
                 stop: int = 1, timeout: float = 1, receiver_buffer_size: int = 64) -> None:
        self._uart = Uart(f"UART({tx or rx})", tx, receive=rx)
        self._frame = bits, parity.value if parity else NO_PARITY, stop
        self._handshake = cts is not None
        self.timeout = timeout
        self.baudrate = baudrate

    def _release(self) -> None:
        self._uart.close()

    @property
    def baudrate(self) -> int:
        return self._baudrate

    @baudrate.setter
    def baudrate(self, baudrate: int) -> None:
        self._uart.configure(baudrate, *self._frame, handshake=self._handshake)
        self._baudrate = baudrate

    def write(self, buf: Any) -> int:
        self._require_unreleased()
        count = self._uart.write(as_bytes(buf))
        self._uart.flush()
        return count

    def read(self, nbytes: int | None = None) -> bytes | None:
        return self._uart.read(nbytes, self.timeout, gap=self.timeout) or None

    def readline(self) -> bytes | None:
        return self._uart.read(None, self.timeout, b"\n", self.timeout) or None

    def readinto(self, buf: Any) -> int | None:
        return fill(buf, self.read(len(buf)) or b"") or None

    @property
    def in_waiting(self) -> int:
        return self._uart.waiting()

    def reset_input_buffer(self) -> None:
        self._uart.discard_input()


class SPIDevice(StandIn):
    library = "adafruit_bus_device"

    def __init__(self, spi: SPI, chip_select: DigitalInOut | None = None, *,
                 cs_active_value: bool = False, baudrate: int = 100_000, polarity: int = 0,
                 phase: int = 0, extra_clocks: int = 0) -> None:
        self.spi, self.chip_select, self.cs_active_value = spi, chip_select, cs_active_value
        self.baudrate, self.polarity, self.phase = baudrate, polarity, phase
        self.extra_clocks = extra_clocks
        self._select(False)

    def _select(self, active: bool) -> None:
        if self.chip_select:
            self.chip_select.switch_to_output(active == self.cs_active_value)

    def __enter__(self) -> SPI:
        self.spi.await_lock()
        self.spi.configure(baudrate=self.baudrate, polarity=self.polarity, phase=self.phase)
        self._select(True)
        return self.spi

    def __exit__(self, *exception: object) -> None:
        self._select(False)
        self.spi.write(b"\xff" * ((self.extra_clocks + 7) // 8))
        self.spi.unlock()


class I2CDevice(StandIn):
    library = "adafruit_bus_device"

    def __init__(self, i2c: I2C, device_address: int, probe: bool = True) -> None:
        self.i2c, self.device_address = i2c, device_address
        self.write = partial(i2c.writeto, device_address)
        self.readinto = partial(i2c.readfrom_into, device_address)
        self.write_then_readinto = partial(i2c.writeto_then_readfrom, device_address)
        with self:
            if probe and not i2c.probe(device_address):
                raise ValueError(f"No I2C device at address: {device_address:#x}")

    def __enter__(self) -> I2CDevice:
        self.i2c.await_lock()
        return self

    def __exit__(self, *exception: object) -> None:
        self.i2c.unlock()


def board_bus(kind: type, *pins: str) -> Any:
    """board.SPI() and its like give the same object each time, until it is released."""
    if kind not in host().shared or host().shared[kind]._is_released:
        host().shared[kind] = kind(*map(Pin, pins))
    return host().shared[kind]
